export const DELIMITERS = ["comma", "semicolon", "tab", "bar", "spaces"] as const;
export const DECIMAL_MARKS = ["point", "comma"] as const;
export const DATE_ORDERS = ["day-first", "month-first"] as const;

export type Delimiter = (typeof DELIMITERS)[number];
export type DecimalMark = (typeof DECIMAL_MARKS)[number];
export type DateOrder = (typeof DATE_ORDERS)[number];

/** What a file may leave open. Each is told from the file where it is not stated. */
export interface TableSettings {
  readonly delimiter?: Delimiter;
  readonly decimal?: DecimalMark;
  readonly dateOrder?: DateOrder;
  /** The line that names the columns; 0 where there is none. */
  readonly headerLine?: number;
  /** How a message spells a setting. The default is a model file's `key: value`. */
  readonly spell?: Spelling;
}

export type Spelling = (key: string, value: string) => string;

export const spellAsKey: Spelling = (key, value) => `"${key}: ${value}"`;

/** Why a cell cannot be read. */
export interface CellFault {
  readonly cause: string;
  readonly remedy?: string;
}
