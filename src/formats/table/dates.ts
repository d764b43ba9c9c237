// Calendar dates as milliseconds since 1970. One without a zone counts as UTC, so no clock ever changes.
import type { CellFault, DateOrder, Spelling } from "./settings.js";

const MONTHS = "january february march april may june july august september october november december".split(" ");
export const CLOCK =
  /\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[AaPp][Mm])?(?: ?(?:Z|UTC|GMT)| ?[-+]\d\d:\d\d|[-+]\d\d(?:\d\d)?)?/;
const DATE_AND_CLOCK = new RegExp(`^(.*?)(?:(?:T|,? +)(${CLOCK.source}))?$`, "i");
const CLOCK_PARTS = /^(\d+):(\d+)(?::([\d.,]+))? ?([ap]m)? ?(?:([-+])(\d\d):?(\d\d)?)?/i;
const ONLY_CLOCK = new RegExp(`^${CLOCK.source}$`);

interface WrittenDate {
  readonly year: string;
  readonly month: number;
  readonly day: number;
  /** Day and month may be the other way round. */
  readonly isOpen?: boolean;
  readonly clock?: string;
}

export function isDate(text: string): boolean {
  return splitDate(text) !== undefined;
}

export function isClock(text: string): boolean {
  return ONLY_CLOCK.test(text);
}

/** The order that a day above 12 shows. */
export function evidentOrder(cells: Iterable<string>): DateOrder | undefined {
  let lead = 0;
  for (const cell of cells) {
    const date = splitDate(cell);
    if (date?.isOpen) lead += Number(date.day > 12) - Number(date.month > 12);
  }
  return lead === 0 ? undefined : lead > 0 ? "day-first" : "month-first";
}

export function readDate(cell: string, order: DateOrder | undefined, spell: Spelling): number | CellFault {
  const date = splitDate(cell.replace(/^(\d{4})(\d\d)(\d\d)(?=$|[T ])/, "$1-$2-$3"));
  const remedy = "Write it as 2020-04-03 or 2020-04-03 14:30.";
  if (!date) return { cause: `"${cell}" is not a date`, remedy };
  if (date.year.length < 4) return { cause: `"${cell}" is ambiguous: its year has no century`, remedy };
  if (date.isOpen && !order && date.day !== date.month && Math.max(date.day, date.month) <= 12)
    return {
      cause: `"${cell}" is ambiguous: the day or the month may come first`,
      remedy: `State ${spell("dateOrder", "day-first")} or ${spell("dateOrder", "month-first")}.`,
    };
  const isSwapped = date.isOpen && (order ? order === "month-first" : date.month > 12);
  const [month, day] = isSwapped ? [date.day, date.month] : [date.month, date.day];
  const midnight = new Date(0);
  midnight.setUTCFullYear(Number(date.year), month - 1, day);
  const instant = midnight.getTime() + (date.clock ? sinceMidnight(date.clock) : 0);
  if (midnight.getUTCMonth() === month - 1 && midnight.getUTCDate() === day && !Number.isNaN(instant)) return instant;
  return { cause: `"${cell}" is not in the calendar${date.isOpen && order ? `, read ${order}` : ""}`, remedy };
}

function splitDate(text: string): WrittenDate | undefined {
  if (text.length > 60) return undefined;
  const [, date = "", clock] = DATE_AND_CLOCK.exec(text) ?? [];
  const yearFirst = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/.exec(date) ?? /^(\d{4})(-)(\d\d)$/.exec(date);
  if (yearFirst) return { year: yearFirst[1], month: Number(yearFirst[3]), day: Number(yearFirst[4] ?? 1), clock };
  const yearLast = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)$/.exec(date);
  if (yearLast) return { year: yearLast[4], month: Number(yearLast[3]), day: Number(yearLast[1]), isOpen: true, clock };
  const named =
    /^(?<day>\d\d?)\.?[- /]?(?<name>[a-z]{3,9})[.,]?[- /]?(?<year>\d{4}|\d\d)$/i.exec(date) ??
    /^(?<name>[a-z]{3,9})\.?[- ](?<day>\d\d?),?[- ](?<year>\d{4})$/i.exec(date);
  if (!named?.groups) return undefined;
  const { day, name, year } = named.groups;
  const month = MONTHS.findIndex((full) => full.startsWith(name.toLowerCase())) + 1;
  return month > 0 ? { year, month, day: Number(day), clock } : undefined;
}

function sinceMidnight(clock: string): number {
  const [, hour, minute, second = "0", half, sign, zoneHour = "0", zoneMinute = "0"] = CLOCK_PARTS.exec(clock) ?? [];
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  const seconds = Number(second.replace(",", "."));
  const local = 3600 * hours + 60 * Number(minute) + seconds;
  if ((half && Number(hour) > 12) || Number(minute) > 59 || seconds >= 61 || local > 86400) return Number.NaN;
  return 1000 * (local - (sign === "-" ? -60 : 60) * (60 * Number(zoneHour) + Number(zoneMinute)));
}
