// Tells a table's title, header and row of units from its data.
import { AXIS_NAMES, columnOf, isNamed, isUnitsRow, type TableColumn, TIME_NAMES } from "./headings.js";
import { COMMENT_MARK, commonest, filledWidth, isValue, type Records, type Row, splitLine } from "./records.js";

export interface Layout {
  readonly columns: readonly TableColumn[];
  readonly headerLine?: number;
  readonly rows: readonly Row[];
}

const SAMPLED_ROWS = 200;
const FAMILIAR_NAMES: readonly string[] = [...TIME_NAMES, ...Object.values(AXIS_NAMES).flat()];
const DAMAGED_VALUE = /^(?:[-+.<>]?\d[^\p{L}]*\p{L}?[^\p{L}]*|n\/?a|nan|null|none|#.+|[-?*]+)$/iu;

export function findLayout(records: Records, statedLine?: number): Layout {
  const { rows, lines } = records;
  const sample = rows.slice(-SAMPLED_ROWS);
  const withValues = sample.filter(({ cells }) => cells.some(isValue));
  const usual = withValues.length > 0 ? withValues : sample;
  const width = commonest(usual.map(({ cells }) => filledWidth(cells)));
  const valueColumns = Array.from({ length: width }, (_, index) => index).filter(
    (index) => 2 * withValues.filter(({ cells }) => isValue(cells[index] ?? "")).length > withValues.length,
  );
  const hasValue = ({ cells }: Row): boolean => valueColumns.some((index) => isValue(cells[index] ?? ""));
  const headings = (row: Row): Row =>
    records.delimiter === "spaces" ? (fitted(records, row.line, width) ?? row) : row;

  let header: Row | undefined;
  if (statedLine) {
    const row = rows.find(({ line }) => line === statedLine);
    header = row ? headings(row) : fitted(records, statedLine, width);
  } else if (valueColumns.length === 0) {
    if (statedLine === undefined) header = rows.find(({ cells }) => filledWidth(cells) >= width);
  } else if (statedLine === undefined) {
    const firstClean = rows.findIndex(({ cells }) => valueColumns.every((index) => isValue(cells[index] ?? "")));
    const above = rows.slice(0, firstClean < 0 ? SAMPLED_ROWS : firstClean).map(headings);
    header = chooseHeader(above, width, hasValue);
  }
  // With no header, rows that could be damaged data stay, so that they are reported and not taken for a title.
  const mayBeData = (row: Row): boolean =>
    hasValue(row) || valueColumns.length === 0 || DAMAGED_VALUE.test(row.cells[valueColumns[0]] ?? "");
  const afterLine = header?.line ?? (rows.find(mayBeData)?.line ?? 1) - 1;
  let data = rows.filter(({ line }) => line > afterLine);
  let units: Row | undefined;
  if (header && data.length > 0 && !hasValue(data[0]) && isUnitsRow(data[0].cells))
    [units, data] = [data[0], data.slice(1)];
  if (!header && statedLine === undefined && data.length > 0) {
    const comments = lines
      .slice(0, data[0].line - 1)
      .flatMap((text, index) => (COMMENT_MARK.test(text) ? (fitted(records, index + 1, width) ?? []) : []));
    header = chooseHeader(comments, width, hasValue);
    units = comments.find(({ line, cells }) => line - 1 === header?.line && isUnitsRow(cells));
  }
  const count = header ? Math.max(filledWidth(header.cells), Math.min(header.cells.length, width)) : width;
  const columns = Array.from({ length: count }, (_, index) =>
    columnOf(index, header?.cells[index] ?? "", units?.cells[index]),
  );
  return { columns, headerLine: header?.line, rows: data };
}

/** The last row of names above the data. One with a familiar name wins, so that a bad first row is no header. */
function chooseHeader(above: readonly Row[], width: number, hasValue: (row: Row) => boolean): Row | undefined {
  const wide = above.filter(({ cells }) => filledWidth(cells) >= Math.min(width, 2));
  const isFamiliar = ({ cells }: Row): boolean => cells.some((cell) => isNamed(columnOf(0, cell), FAMILIAR_NAMES));
  const named = wide.filter(
    (row) => !hasValue(row) && !row.cells.every((cell) => cell === "" || DAMAGED_VALUE.test(cell)),
  );
  const candidates = named.filter((row, index) => index === 0 || !isUnitsRow(row.cells));
  const fitting = candidates.filter(({ cells }) => filledWidth(cells) === width);
  return (
    fitting.findLast(isFamiliar) ??
    fitting.at(-1) ??
    // A short row of text above the data is a header only if it says so; a title may hold a delimiter too.
    candidates.findLast((row) => isFamiliar(row) || (row === above.at(-1) && row.cells.length > width)) ??
    // Columns may be named by numbers, as wells often are, though not the first.
    wide.findLast((row) => isFamiliar(row) && !isValue(row.cells[0]))
  );
}

/** A line split into `width` headings. A comment or a header over spaced data often has a delimiter of its own. */
function fitted({ lines, delimiter }: Records, line: number, width: number): Row | undefined {
  const text = (lines[line - 1] ?? "").replace(COMMENT_MARK, "").trim();
  const cells = [
    ...(["semicolon", "comma", "tab"] as const).map((other) => splitLine(text, other)),
    text.split(/\s{2,}/),
    splitLine(text, delimiter),
    splitLine(text, "spaces"),
    text.split(/(?<=[)\]])\s+/),
  ].find((split) => filledWidth(split) === width);
  return cells && { line, cells };
}
