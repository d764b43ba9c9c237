const ROWS_PER_CHUNK = 4096;

export interface Column {
  readonly name: string;
  readonly values: ArrayLike<number | string>;
}

export function columnsOf(table: Readonly<Record<string, Column["values"]>>): Column[] {
  return Object.entries(table).map(([name, values]) => ({ name, values }));
}

/** RFC 4180, in pieces. Numbers keep every digit; a missing one (NaN) is an empty cell. */
export function* csvChunks(columns: readonly Column[]): Generator<string> {
  yield `${columns.map(({ name }) => textCell(name)).join(",")}\n`;
  const rows = columns[0].values.length;
  for (let first = 0; first < rows; first += ROWS_PER_CHUNK) {
    let chunk = "";
    for (let row = first; row < Math.min(rows, first + ROWS_PER_CHUNK); row++) {
      chunk += `${columns.map(({ values }) => cell(values[row])).join(",")}\n`;
    }
    yield chunk;
  }
}

function cell(value: number | string): number | string {
  return typeof value === "string" ? textCell(value) : Number.isNaN(value) ? "" : value;
}

/** A leading apostrophe stops a spreadsheet from running the text as a formula. */
function textCell(text: string): string {
  const inert = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
