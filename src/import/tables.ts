import { columnsOf, csvChunks } from "../formats/csv.js";

/** A value of the model file: a number, or a column of a table. */
export type Setting = number | string | { readonly file: string; readonly column: string; readonly factor?: string };

/** Twelve digits hide the round-off of a conversion. */
export function tidy(value: number): number {
  return Number(value.toPrecision(12));
}

/** A table beside the model file, which gains a column for each setting that is not the same in all its rows. */
export class SideTable {
  private readonly columns: Record<string, readonly number[]>;

  constructor(
    readonly file: string,
    keys: Readonly<Record<string, readonly number[]>>,
  ) {
    this.columns = { ...keys };
  }

  /** `factor` names a parameter that scales it. */
  setting(column: string, values: readonly number[], factor?: string): Setting {
    const tidied = values.map(tidy);
    if (tidied.every((value) => value === tidied[0])) return factor ? `${tidied[0]} * ${factor}` : tidied[0];
    this.columns[column] = tidied;
    return { file: this.file, column, factor };
  }

  /** Nothing where all are 0. */
  unlessZero(column: string, values: readonly number[]): Setting | undefined {
    return values.some((value) => value) ? this.setting(column, values) : undefined;
  }

  text(): string {
    return [...csvChunks(columnsOf(this.columns))].join("");
  }
}
