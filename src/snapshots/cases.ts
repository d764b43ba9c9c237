// Tables that say to which parameter values and time each snapshot belongs.
import { type TableColumn, TIME_NAMES } from "../formats/table/headings.js";
import type { Table } from "../formats/table/table.js";
import { freeColumns } from "../model/data/columns.js";
import type { Values } from "../model/scenario.js";
import { brief, listed } from "../wording.js";

export const LABEL_NAME = /^(id|name|scenario|run|step|snapshot)$/i;

export interface Named {
  readonly name: string;
  readonly isLogarithmic: boolean;
}

export interface Case {
  readonly values: Values;
  /** 0 in a steady state. */
  readonly time: number;
}

export interface Times {
  readonly values: readonly number[];
  readonly unit?: string;
}

export interface Cases {
  /** One per snapshot. */
  readonly rows: readonly Case[];
  /** The rows that share their values, in the order of time. */
  readonly runs: readonly (readonly number[])[];
  readonly hasTime: boolean;
  /** Those that the headings give, by parameter and for `time`. Numbers are never converted. */
  readonly units: Readonly<Record<string, string | undefined>>;
  /** The columns of numbers that were not read. */
  readonly unused: readonly TableColumn[];
}

export function timeColumn(table: Table, parameters: readonly Named[] = []): TableColumn | undefined {
  // A parameter T, for transmissivity, is not the time.
  const names = TIME_NAMES.filter((name) => !parameters.some((each) => each.name.toLowerCase() === name));
  return table.find(...names) ?? table.columns.find(({ name }) => name === "t");
}

/** A row is one snapshot if the table has a time, and otherwise a run at all the `times`. */
export function readCases(table: Table, parameters: readonly Named[], times?: Times, defaults: Values = {}): Cases {
  const clock = timeColumn(table, parameters);
  const columns = parameters.flatMap(({ name, isLogarithmic }) => {
    const named = table.columns.filter((column) => column.name === name);
    if (Object.hasOwn(defaults, name) && (table.find(name) ?? clock) === clock) return [];
    const column = named.length === 1 ? named[0] : table.column(name);
    const numbers = table.numbers(column);
    const remedy = `Make it positive, or give ${name} a linear scale.`;
    table.throwIfAny(
      Array.from(numbers).flatMap((value, row) =>
        isLogarithmic && value <= 0 ? table.fault(row, column, `${brief(value)} has no logarithm`, remedy) : [],
      ),
    );
    return { name, column, numbers };
  });
  const stated = clock && table.numbers(clock);
  const taken = [...columns.map(({ column }) => column), ...(clock ? [clock] : [])];
  const unused = freeColumns(table, taken).filter(
    (column) => table.kind(column) === "number" && !LABEL_NAME.test(column.name),
  );
  const rows = table.rows.flatMap(({ line }, row) => {
    const values = { ...defaults, ...Object.fromEntries(columns.map(({ name, numbers }) => [name, numbers[row]])) };
    return (stated ? [stated[row]] : (times?.values ?? [0])).map((time) => ({ values, time, line }));
  });
  const runs = new Map<string, number[]>();
  for (const [row, { values }] of rows.entries()) {
    const key = Object.values(values).join();
    if (!runs.get(key)?.push(row)) runs.set(key, [row]);
  }
  const units = columns.map(({ name, column }) => [name, column.unit]);
  return {
    rows,
    runs: Array.from(runs.values(), (run) => run.sort((a, b) => rows[a].time - rows[b].time)),
    hasTime: clock !== undefined || times !== undefined,
    units: Object.fromEntries([...units, ["time", clock ? clock.unit : times?.unit]]),
    unused,
  };
}

/** Two snapshots of one case mean that something which tells them apart is not among the parameters. */
export function checkDistinct(table: Table, { rows, runs, unused }: Cases): void {
  const lineOf = (row: number): number => table.rows[Math.floor((row * table.rows.length) / rows.length)].line;
  const remedy =
    unused.length > 0
      ? `If ${listed(
          unused.map(({ name }) => name),
          "or",
        )} tells them apart, list it under "parameters".`
      : "Remove one of them, with its snapshots, or add a column that tells them apart.";
  const repeats = runs.flatMap((run) =>
    run.flatMap((row, i) => (i > 0 && rows[row].time === rows[run[i - 1]].time ? [[run[i - 1], row]] : [])),
  );
  table.throwIfAny(
    repeats.slice(0, 1).map(([earlier, row]) => ({
      file: table.file,
      line: lineOf(row),
      cause: `this row has the same parameters and time as line ${lineOf(earlier)}`,
      remedy,
    })),
  );
}
