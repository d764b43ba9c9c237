// The one reader of tables. Cells stay text until a column is asked for, so unused columns may hold anything.
import { type Diagnostic, InputError } from "../../errors.js";
import { counted, listed, nearest } from "../../wording.js";
import { decodeText } from "../text.js";
import { evidentOrder, isClock, isDate, readDate } from "./dates.js";
import { isNamed, plainName, type TableColumn } from "./headings.js";
import { findLayout, type Layout } from "./layout.js";
import { evidentMark, isNumber, parseNumber, readNumber } from "./numbers.js";
import { filledWidth, type Row, readRecords } from "./records.js";
import { type CellFault, type DecimalMark, type Spelling, spellAsKey, type TableSettings } from "./settings.js";

const MOST_FAULTS = 10;
const SAMPLED_ROWS = 200;

/** A name, or a number counted from 1. */
export type ColumnKey = string | number;

/** `file` is its name in messages. This and every method of a Table throw an InputError. */
export function readTable(bytes: Uint8Array, file: string, settings: TableSettings = {}): Table {
  return parseTable(decodeText(bytes, file), file, settings);
}

export function parseTable(text: string, file: string, settings: TableSettings = {}): Table {
  const records = readRecords(text, file, settings.delimiter);
  const layout = findLayout(records, settings.headerLine);
  const table = new Table(file, settings, layout, layout.rows);
  if (settings.headerLine && !layout.headerLine)
    throw new InputError([{ file, line: settings.headerLine, cause: "this line names no columns" }]);
  if (layout.rows.length === 0) throw table.error("there are no rows of data");
  const width = layout.columns.length;
  const remedy = {
    comma: "Put quotes around a cell that holds a comma, or write decimals with a point.",
    spaces: "Fill every cell, and put quotes around one that holds a space.",
  }[records.delimiter as string];
  table.throwIfAny(
    layout.rows.flatMap(({ line, cells }) => {
      const found = filledWidth(cells);
      // Between spaces an empty cell leaves no trace, and those after it would slide into the wrong columns.
      if (found === width || (found < width && records.delimiter !== "spaces")) return [];
      return {
        file,
        line,
        cause: `this row has ${counted(found, "cell")}, and the table has ${counted(width, "column")}`,
        remedy,
      };
    }),
  );
  return table;
}

export class Table {
  readonly columns: readonly TableColumn[];
  readonly hasHeader: boolean;
  readonly spell: Spelling;

  constructor(
    readonly file: string,
    private readonly settings: TableSettings,
    private readonly layout: Layout,
    readonly rows: readonly Row[],
  ) {
    this.columns = layout.columns;
    this.hasHeader = layout.headerLine !== undefined;
    this.spell = settings.spell ?? spellAsKey;
  }

  /** The column with the first of these whole names that the table has, in any letter case. */
  find(...names: readonly string[]): TableColumn | undefined {
    for (const name of names) {
      const plain = plainName(name);
      const matches = [
        this.columns.filter(({ heading }) => heading === name),
        this.columns.filter((column) => plainName(column.heading) === plain || plainName(column.name) === plain),
        this.columns.filter((column) => isNamed(column, [plain])),
      ].find((found) => found.length > 0);
      if (matches?.length === 1) return matches[0];
      if (matches)
        throw this.error(
          `columns ${listed(matches.map(({ index }) => `${index + 1}`))} are each named "${name}"`,
          "Rename one, or give the column's number.",
        );
    }
    return undefined;
  }

  column(key: ColumnKey): TableColumn {
    const found = (typeof key === "string" ? this.find(key) : undefined) ?? this.columns[Number(key) - 1];
    if (found) return found;
    const names = this.columns.map(({ name }) => name).filter((name) => name);
    const guess = nearest(String(key), names);
    const choices = this.hasHeader
      ? `The columns are ${listed(names)}.`
      : `Give a number from 1 to ${this.columns.length}.`;
    throw this.error(`there is no column "${key}"`, guess ? `Did you mean "${guess}"?` : choices);
  }

  /** What most of its filled cells are. */
  kind(column: TableColumn): "number" | "date" | "clock" | "text" {
    const cells = this.cells(column, this.layout.rows)
      .filter((cell) => cell !== "")
      .slice(0, SAMPLED_ROWS);
    const isUsual = (test: (cell: string) => boolean): boolean =>
      cells.length > 0 && 2 * cells.filter(test).length >= cells.length;
    return isUsual(isNumber) ? "number" : isUsual(isDate) ? "date" : isUsual(isClock) ? "clock" : "text";
  }

  filter(keep: (row: Row) => boolean): Table {
    return new Table(this.file, this.settings, this.layout, this.rows.filter(keep));
  }

  /** The rows whose cell is this whole text in any letter case, or this number. */
  where(column: TableColumn, wanted: string | number): Table {
    return this.filter(({ cells }) => isSame(cells[column.index] ?? "", wanted));
  }

  /** Without the rows that have an empty cell, or one of the `markers`, in one of the `columns`. */
  withoutMissing(columns: readonly TableColumn[], markers: readonly (string | number)[]): Table {
    const isMissing = (cell: string = ""): boolean =>
      cell === "" ||
      markers.some(
        (marker) => isSame(cell, isNumber(`${marker}`) ? parseNumber(`${marker}`) : marker) || cell === marker,
      );
    return this.filter(({ cells }) => !columns.some(({ index }) => isMissing(cells[index])));
  }

  texts(column: TableColumn): string[] {
    return this.read(column, this.cells(column), (cell) => cell);
  }

  /** As written: see `src/model/data/columns.ts` for model units. */
  numbers(column: TableColumn): Float64Array {
    const all = this.layout.rows;
    const mark = this.settings.decimal ?? evidentMark(this.cells(column, all));
    let nearby: { mark?: DecimalMark } | undefined;
    const markNearby = (): DecimalMark | undefined => {
      nearby ??= { mark: evidentMark(all.flatMap(({ cells }) => cells)) };
      return nearby.mark;
    };
    return Float64Array.from(
      this.read(column, this.cells(column), (cell) => readNumber(cell, mark, markNearby, this.spell)),
    );
  }

  /** In milliseconds since 1970. A column of clock times that follows is part of the dates. */
  dates(column: TableColumn): Float64Array {
    const order = this.settings.dateOrder ?? evidentOrder(this.cells(column, this.layout.rows));
    const next = this.columns[column.index + 1];
    const clocks = next && this.kind(next) === "clock" ? this.texts(next) : undefined;
    const cells = this.cells(column).map((cell, row) => (clocks && cell ? `${cell} ${clocks[row]}` : cell));
    return Float64Array.from(this.read(column, cells, (cell) => readDate(cell, order, this.spell)));
  }

  /** `row` indexes `rows`. */
  fault(row: number, column: TableColumn, cause: string, remedy?: string): Diagnostic {
    return { file: this.file, line: this.rows[row].line, setting: label(column), cause, remedy };
  }

  /** For a fault of the whole table, or of a whole column. */
  error(cause: string, remedy?: string, column?: TableColumn): InputError {
    const line = this.layout.headerLine ?? this.layout.rows[0]?.line;
    return new InputError([{ file: this.file, line, setting: column && label(column), cause, remedy }]);
  }

  /** Lists the first few, and counts the rest. */
  throwIfAny(faults: readonly Diagnostic[]): void {
    if (faults.length === 0) return;
    const rest = faults.slice(MOST_FAULTS);
    const more = rest
      .slice(0, 1)
      .map(({ file, line }) => ({ file, line, cause: `${counted(rest.length, "more fault")} from here on` }));
    throw new InputError([...faults.slice(0, MOST_FAULTS), ...more]);
  }

  private cells({ index }: TableColumn, rows: readonly Row[] = this.rows): string[] {
    return rows.map(({ cells }) => cells[index] ?? "");
  }

  private read<Result extends string | number>(
    column: TableColumn,
    cells: readonly string[],
    convert: (cell: string) => Result | CellFault,
  ): Result[] {
    const empty = {
      cause: "the cell is empty",
      remedy: `Fill it, or skip such rows with ${this.spell("missing", "empty")}.`,
    };
    const results = cells.map((cell) => (cell === "" ? empty : convert(cell)));
    const faults = results.flatMap((result, row) =>
      typeof result === "object" ? this.fault(row, column, result.cause, result.remedy) : [],
    );
    // One setting resolves all of a column's ambiguous cells, so the first stands for them.
    const firstAmbiguous = faults.find(({ cause }) => cause.includes("is ambiguous"));
    this.throwIfAny(faults.filter((fault) => fault === firstAmbiguous || !fault.cause.includes("is ambiguous")));
    return results as Result[];
  }
}

function label({ index, name }: TableColumn): string {
  return name ? `column ${index + 1} (${name})` : `column ${index + 1}`;
}

function isSame(cell: string, wanted: string | number): boolean {
  if (typeof wanted === "string") return cell.toLowerCase() === wanted.toLowerCase();
  return parseNumber(cell) === wanted || parseNumber(cell, "comma") === wanted;
}
