// A field's snapshots, from a .npy file or a table.
import { InputError } from "../errors.js";
import { NpyFile } from "../formats/npy-file.js";
import type { Table } from "../formats/table/table.js";
import { freeColumns } from "../model/data/columns.js";
import { brief, counted } from "../wording.js";
import { type Cases, LABEL_NAME, timeColumn } from "./cases.js";

// Simulators mark dry and inactive cells with values such as 1e30, which would make every error look small.
const MARKER = 1e29;
const LEAVE_OUT = "Leave dry and inactive cells out of every snapshot.";

export interface FieldFile {
  readonly file: string;
  readonly nodes: number;
  /** Each with the number of its case, in any order. The values are lent until the next. */
  snapshots(): Iterable<[number, Float64Array]>;
}

export function npyField(file: string, { rows, runs }: Cases): FieldFile {
  const array = new NpyFile(file);
  const { shape } = array;
  const fault = (cause: string, remedy: string): InputError => new InputError([{ file, cause, remedy }]);
  const nodes = shape[shape.length - 1];
  const count = shape.slice(0, -1).reduce((a, b) => a * b, 1);
  if (shape.length < 2 || shape.length > 3 || count !== rows.length || nodes === 0)
    throw fault(
      `its shape is (${shape.join(", ")}), and the table describes ${counted(rows.length, "snapshot")}`,
      shape.length === 2 && nodes === rows.length
        ? "Transpose it: a row is a snapshot."
        : "Give it the shape (snapshots, nodes) or (runs, times, nodes).",
    );
  const perRun = shape.length === 3 ? shape[1] : 1;
  const isBlock = (run: readonly number[]): boolean =>
    run.length === perRun && run.every((row) => Math.floor(row / perRun) === Math.floor(run[0] / perRun));
  if (shape.length === 3 && !runs.every(isBlock))
    throw fault(
      `its shape is (${shape.join(", ")}), and the table does not list runs of ${counted(perRun, "time")} each`,
      "Order its axes as runs, times, nodes, and list the table run after run.",
    );
  return {
    file,
    nodes,
    *snapshots(): Generator<[number, Float64Array]> {
      for (const [row, values] of array.rows()) {
        const node = values.findIndex(isUnusable);
        const place = shape.length === 3 ? [Math.floor(row / perRun), row % perRun, node] : [row, node];
        if (node >= 0) throw fault(`the value at [${place.join(", ")}] is ${brief(values[node])}`, LEAVE_OUT);
        yield [row, values];
      }
    },
  };
}

/** `reread` gives the same table with its header on a stated line. */
export function tableField(given: Table, cases: Cases, reread: (headerLine: number) => Table): FieldFile {
  const count = cases.rows.length;
  const table = given.rows.length === count + 1 && numbersTheNodes(given) ? reread(given.rows[0].line) : given;
  if (table.rows.length !== count)
    throw table.error(
      `it has ${counted(table.rows.length, "row")}, and the table of runs describes ${counted(count, "snapshot")}`,
      "Give it a row for each snapshot, and a column for each node.",
    );
  const clock = timeColumn(table);
  const isNode = ({ name }: { name: string }): boolean =>
    !LABEL_NAME.test(name) && !Object.hasOwn(cases.rows[0].values, name);
  const columns = freeColumns(table, clock ? [clock] : [])
    .filter(isNode)
    .map((column) => {
      const numbers = table.numbers(column);
      const row = numbers.findIndex(isUnusable);
      if (row >= 0) table.throwIfAny([table.fault(row, column, `the value is ${brief(numbers[row])}`, LEAVE_OUT)]);
      return numbers;
    });
  if (columns.length === 0) throw table.error("there is no column of values", "Add one for each node.");
  return {
    file: table.file,
    nodes: columns.length,
    *snapshots(): Generator<[number, Float64Array]> {
      for (let row = 0; row < count; row++) yield [row, Float64Array.from(columns, (column) => column[row])];
    },
  };
}

function isUnusable(value: number): boolean {
  return !(Math.abs(value) < MARKER);
}

/** Whether the first row counts upwards, as the header that pandas writes does. */
function numbersTheNodes({ rows: [{ cells }] }: Table): boolean {
  const filled = cells.filter((cell) => cell !== "");
  return filled.every((cell, i) => /^\d+$/.test(cell) && Number(cell) === Number(filled[0]) + i);
}
