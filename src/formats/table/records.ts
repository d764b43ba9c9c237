// From text to rows of cells: line ends, comments, the delimiter and quotes.
import { CsvError, parse } from "csv-parse/sync";
import { InputError } from "../../errors.js";
import { CLOCK, isClock, isDate } from "./dates.js";
import { isNumber } from "./numbers.js";
import type { Delimiter } from "./settings.js";

export interface Row {
  /** Counted from 1. */
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Records {
  readonly delimiter: Delimiter;
  /** Without blank rows and comments. */
  readonly rows: readonly Row[];
  /** The file's lines, comments included. */
  readonly lines: readonly string[];
}

const CHARACTERS = { comma: ",", semicolon: ";", tab: "\t", bar: "|" } as const;
const SAMPLED_LINES = 200;
// A spreadsheet's #N/A, #DIV/0! or ##### is a bad cell, not a comment.
export const COMMENT_MARK = /^\s*(?!#(?:N\/A|NV\b|[A-Z/0]+[!?])|#+[,;\t])(?:#+|%+|!+|\/\/|```)/;
// A quoted text, a date with its clock, a unit in brackets, or a name with its unit.
const SPACED_CELL = new RegExp(
  `"(?:[^"]|"")*"|\\d+[-/.]\\w+[-/.]\\d+ +${CLOCK.source}(?!\\S)|[([][^)\\]]*[)\\]]|[^\\s([]+(?: ?[([][^)\\]]*[)\\]])?(?!\\S)|\\S+`,
  "g",
);

export function isValue(cell: string): boolean {
  return isNumber(cell) || isDate(cell) || isClock(cell);
}

/** The count of cells up to the last one that holds something. */
export function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

/** The commonest count; the later one where two are as common. */
export function commonest(counts: readonly number[]): number {
  const tally = new Map<number, number>();
  let best = 0;
  for (const count of counts) {
    tally.set(count, (tally.get(count) ?? 0) + 1);
    if ((tally.get(count) ?? 0) >= (tally.get(best) ?? 0)) best = count;
  }
  return best;
}

export function readRecords(text: string, file: string, stated?: Delimiter): Records {
  const lines = text
    .replace(/[\u00a0\u2009\u202f]/g, " ")
    .replace(/[\ufeff\u200b]/g, "")
    .replaceAll("\x1a", "")
    .split(/\r\n|\r|\n/);
  const declared = /^"?sep=(.)"?[,;\t]*$/i.exec(lines[0])?.[1];
  if (declared) lines[0] = "";
  const content = lines.map((line) => (COMMENT_MARK.test(line) ? "" : line.replace(/(?<=\d)\s+# [^"]*$/, "")));
  const delimiter =
    stated ??
    (Object.entries(CHARACTERS).find(([, character]) => character === declared)?.[0] as Delimiter | undefined) ??
    evidentDelimiter(content.filter((line) => /[^\s,;]/.test(line)).slice(-SAMPLED_LINES));
  const split =
    delimiter === "spaces" || !content.some((line) => line.includes('"'))
      ? content.map((line, index) => ({ line: index + 1, cells: splitLine(line, delimiter) }))
      : quotedRows(content, file, CHARACTERS[delimiter]);
  const rows = split.filter(({ cells }) => filledWidth(cells) > 0);
  return { delimiter, rows: delimiter === "tab" ? withoutAligningTabs(rows) : rows, lines };
}

export function splitLine(line: string, delimiter: Delimiter): string[] {
  const cells = delimiter === "spaces" ? (line.match(SPACED_CELL) ?? []) : line.split(CHARACTERS[delimiter]);
  return cells.map((cell) => cell.trim().replace(/^"(.*)"$/, (_, inner: string) => inner.replaceAll('""', '"').trim()));
}

function quotedRows(lines: readonly string[], file: string, delimiter: string): Row[] {
  const rows: Row[] = [];
  let line = 1;
  try {
    parse(lines.map((text) => text.replace(/" +(?=$|[,;\t|])/g, '"')).join("\n"), {
      delimiter,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== "\t",
      on_record: (cells: string[]) => {
        rows.push({ line, cells: cells.map((cell) => cell.replaceAll("\n", " ").trim()) });
        line += cells.join("").split("\n").length;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError([{ file, line, cause: "a quote is not closed", remedy: 'Close it, or remove the ".' }]);
  }
  return rows;
}

/** Semicolons, bars and tabs seldom occur by chance. Commas and spaces do, so the reading with more values wins. */
function evidentDelimiter(sample: readonly string[]): Delimiter {
  const bare = sample.map((line) => line.replace(/"[^"]*"/g, (quoted) => (/\d/.test(quoted) ? "0" : "a")));
  const numbered = bare.filter((line) => /\d/.test(line));
  const lines = numbered.length > 0 ? numbered : bare;
  const isUsual = (pattern: RegExp): boolean => 2 * lines.filter((line) => pattern.test(line)).length > lines.length;
  if (isUsual(/;/)) return "semicolon";
  if (isUsual(/\|/)) return "bar";
  const isRunOfValues = (cell: string): boolean =>
    !isValue(cell) && /\s/.test(cell) && cell.split(/\s+/).every(isValue);
  if (isUsual(/\S *\t/) && !isUsual(/,\t/))
    return lines.some((line) => splitLine(line, "tab").some(isRunOfValues)) ? "spaces" : "tab";
  const score = (delimiter: Delimiter): number => {
    const rows = lines.map((line) => splitLine(line, delimiter));
    const width = commonest(rows.map((cells) => cells.length));
    const cells = rows.flat().filter((cell) => cell !== "");
    const fitting = bare.filter((line) => splitLine(line, delimiter).length === width).length;
    return width < 2 ? 0 : ((1 + cells.filter(isValue).length) / (1 + cells.length)) * fitting;
  };
  return score("spaces") > score("comma") ? "spaces" : "comma";
}

/** Runs of tabs only line the columns up, if every row has as many cells without them. */
function withoutAligningTabs(rows: Row[]): Row[] {
  const closed = rows.map(({ line, cells }) => ({ line, cells: cells.filter((cell) => cell !== "") }));
  const widths = new Set(closed.map(({ cells }) => cells.length).filter((width) => width > 1));
  const hasLoneValue = closed.some(({ cells }) => cells.length === 1 && isValue(cells[0]));
  return widths.size === 1 && !hasLoneValue ? closed : rows;
}
