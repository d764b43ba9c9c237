// The tables that are written as the members come.
import { appendFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Column, csvChunks } from "../../formats/csv.js";
import { causeOf, WriteError } from "../../formats/files.js";
import type { Setup } from "../../model/setup.js";
import { finiteRange } from "../../report/range.js";
import type { Member } from "./members.js";
import type { FailedMember } from "./results.js";

const FLUSH_MILLISECONDS = 500;
const LISTED_FAILURES = 100;

export type Row = readonly (readonly [heading: string, cell: number | string])[];

/** It grows as NAME.partial.csv, so that the table of an earlier study stands until this one is whole. */
class GrowingTable {
  private readonly partial: string;
  private waiting: Row[] = [];
  private hasBegun = false;
  private lastFlush = 0;

  constructor(private readonly path: string) {
    this.partial = path.replace(/csv$/, "partial.csv");
  }

  add(row: Row): void {
    this.waiting.push(row);
    if (performance.now() - this.lastFlush > FLUSH_MILLISECONDS) this.flush();
  }

  flush(): void {
    const rows = this.waiting.splice(0);
    if (rows.length === 0) return;
    const [header, ...body] = csvChunks(columnsOfRows(rows));
    this.writing(() => {
      if (!this.hasBegun) writeFileSync(this.partial, header);
      appendFileSync(this.partial, body.join(""));
    });
    [this.hasBegun, this.lastFlush] = [true, performance.now()];
  }

  /** A table without rows is left out. */
  finish(): void {
    this.flush();
    this.writing(() => {
      if (this.hasBegun) renameSync(this.partial, this.path);
      else for (const path of [this.partial, this.path]) rmSync(path, { force: true });
    });
  }

  private writing(write: () => void): void {
    try {
      write();
    } catch (error) {
      throw new WriteError(`${this.path} could not be written: ${causeOf(error)}`, { cause: error });
    }
  }
}

export function columnsOfRows(rows: readonly Row[]): Column[] {
  return rows[0].map(([name], column) => ({ name, values: rows.map((row) => row[column][1]) }));
}

/** Lists every member, and apart from that every failure. */
export class MemberLog {
  /** The first few. */
  readonly failures: FailedMember[] = [];
  readonly failed: Record<FailedMember["design"], number> = { members: 0, sensitivity: 0 };
  private readonly tables: { members: GrowingTable; failures: GrowingTable } | undefined;

  constructor(
    private readonly setup: Setup,
    folder: string | undefined,
  ) {
    if (folder === undefined) return;
    const [members, failures] = ["members.csv", "failures.csv"].map((file) => new GrowingTable(join(folder, file)));
    this.tables = { members, failures };
  }

  add(member: Member): void {
    const { index, values, observations, estimate, status, note = "" } = member;
    const { model, schedule } = this.setup;
    if (status === "failed") this.addFailure(member, "members");
    this.tables?.members.add([
      ["member", index + 1],
      ...Object.entries(values),
      ...this.setup.observations.flatMap(({ name }, k): Row => {
        const last = observations[k]?.at(-1) ?? Number.NaN;
        // A parameter may have the same name.
        const heading = Object.hasOwn(values, name) ? `${name}.final` : name;
        if (schedule.times.length === 1) return [[heading, last]];
        const [least, most] = finiteRange([observations[k] ?? []]) ?? [Number.NaN, Number.NaN];
        return [
          [heading, last],
          [`${name}.minimum`, least],
          [`${name}.maximum`, most],
        ];
      }),
      ...model.problem.fields.map(({ name }, field) => [`estimate.${name}`, estimate?.[field] ?? Number.NaN] as const),
      ["status", status],
      ["note", note],
    ]);
  }

  addFailure({ index, values, note: cause = "" }: Member, design: FailedMember["design"]): void {
    this.failed[design]++;
    if (this.failures.length < LISTED_FAILURES)
      this.failures.push({ member: index + 1, design, parameters: values, cause });
    this.tables?.failures.add([["member", index + 1], ["design", design], ...Object.entries(values), ["cause", cause]]);
  }

  flush(): void {
    for (const table of Object.values(this.tables ?? {})) table.flush();
  }

  finish(): void {
    for (const table of Object.values(this.tables ?? {})) table.finish();
  }
}
