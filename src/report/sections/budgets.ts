import { listed } from "../../wording.js";
import type { ReportBudget, ReportBudgetLine, ReportData } from "../data.js";
import { SERIES_COLOURS, seriesColour } from "../drawing/palette.js";
import { hasHistory, isPrediction } from "../findings.js";
import { capitalise, formatNumber, formatPercent, formatResolved, titleWithUnit, withUnit } from "../format.js";
import { type Content, html, type Markup } from "../html.js";
import { finiteRange, largestMagnitude, type Range, spanOf } from "../range.js";
import { figure, note, type Section, table } from "./blocks.js";
import { chart, timeAxis } from "./charts.js";

type Rates = Pick<ReportBudgetLine, "name" | "netRate">;

/** The share of the run, at its start, whose rates may leave the chart. */
const START_UP_SHARE = 0.02;
/** The axis is cut only when the start-up would stretch it by more than this. */
const TOLERABLE_STRETCH = 3;
/** Net rates below this share of the gross flow are round-off. */
const ROUND_OFF = 1e-9;

export function budgetSection(data: ReportData): Section | undefined {
  const bounds = boundsTable(data);
  if (data.times.length === 0 || (data.budgets.length === 0 && !bounds)) return undefined;
  const introduction = html`<p>${isPrediction(data) ? "These budgets come from the surrogate’s fields" : "These are the full model’s budgets"}.
${!data.steady && "As in MODFLOW, what storage releases counts as inflow, and what it takes up as outflow."}
The closure error is the difference between total inflow and outflow, over their mean.</p>`;
  const budgets = data.budgets.map((budget) => {
    const external = { ...budget, lines: budget.lines.filter((line) => !line.internal) };
    return [
      html`<h3>${capitalise(budget.name)}</h3>`,
      budgetTable(external, data.steady),
      internalTable(budget, data.steady),
      hasHistory(data) && hasNetFlow(budget, data) && rateFigure(external, data),
    ];
  });
  return { id: "budgets", title: "Budgets", content: [budgets.length > 0 && introduction, budgets, bounds] };
}

function idOf(name: string): string {
  return name.replace(/\s+/g, "-");
}

/** The rows of a table share a notation, which `magnitude` decides. */
function amountRow({ name, totalIn, totalOut }: Omit<ReportBudgetLine, "netRate">, magnitude: number): string[] {
  const net = Math.abs(totalIn - totalOut) > ROUND_OFF * (totalIn + totalOut) ? totalIn - totalOut : 0;
  return [
    name,
    ...[totalIn, totalOut, net].map((amount) => formatNumber(amount, 4, Math.abs(amount) < 1e-3 ? amount : magnitude)),
  ];
}

function amountTitles(titles: string[], { amountUnit, rateUnit }: ReportBudget, steady: boolean): string[] {
  return titles.map((title) => titleWithUnit(title, steady ? rateUnit : amountUnit));
}

function budgetTable(budget: ReportBudget, steady: boolean): Markup {
  const { name, lines, closure } = budget;
  const totalIn = lines.reduce((sum, line) => sum + line.totalIn, 0);
  const totalOut = lines.reduce((sum, line) => sum + line.totalOut, 0);
  const period = steady ? "at steady state" : "over the run";
  return table({
    id: `${idOf(name)}-budget`,
    caption: `Budget of ${name} ${period}; closure error ${formatNumber(closure, 2)}.`,
    columns: ["Line", ...amountTitles(["In", "Out", "Net"], budget, steady)],
    rows: lines.map((line) => amountRow(line, totalIn)),
    total: amountRow({ name: "Total", totalIn, totalOut }, totalIn),
  });
}

function internalTable(budget: ReportBudget, steady: boolean): Content {
  const rows = budget.lines
    .filter((line) => line.internal)
    .map((line) => amountRow(line, line.totalIn + line.totalOut));
  if (rows.length === 0) return undefined;
  return table({
    id: `${idOf(budget.name)}-internal`,
    caption: `${capitalise(budget.name)} passing through barrier walls. It stays in the model, so the totals leave it out.`,
    columns: ["Wall", ...amountTitles(["One way", "Other way", "Net"], budget, steady)],
    rows,
  });
}

/** False when each line takes out what it brings in, at every step, as in a closed convection cell. */
function hasNetFlow({ lines }: ReportBudget, { times, timeScale }: ReportData): boolean {
  const grossRate =
    lines.reduce((sum, line) => sum + line.totalIn + line.totalOut, 0) / (times[times.length - 1] * timeScale);
  return lines.some((line) => !line.internal && largestMagnitude(line.netRate) > ROUND_OFF * grossRate);
}

function rateFigure({ name, lines, rateUnit }: ReportBudget, data: ReportData): Content {
  const shown = distinguishableLines(lines);
  // A line keeps its colour from one budget to the next, unless two would then share one.
  const own = shown.map(({ netRate }) => seriesColour(lines.findIndex((line) => line.netRate === netRate)));
  const colours = new Set(own).size === shown.length && own.every(Boolean) ? own : shown.map((_, i) => seriesColour(i));
  const rates = shown.map((line) => line.netRate);
  const yRange = settledRange(data.times, rates);
  const history = chart({
    ...timeAxis(data),
    yTitle: titleWithUnit("Net inflow", rateUnit),
    yRange,
    series: shown.map((line, i) => ({
      label: line.name,
      colour: colours[i],
      mark: "solid",
      x: data.times,
      y: line.netRate,
    })),
  });
  const extremes = finiteRange(rates)?.map((rate) => withUnit(formatNumber(rate), rateUnit));
  const cut = yRange && note(`The axis is cut: with the first steps, the rates run from ${extremes?.join(" to ")}.`);
  return figure(`${idOf(name)}-rates`, `Net inflow of ${name} through each budget line.`, [history, cut]);
}

/** Leaves out idle lines, and sums the smallest into one when there are more lines than colours. */
function distinguishableLines(all: ReportBudgetLine[]): Rates[] {
  const lines = all.filter(({ totalIn, totalOut }) => totalIn + totalOut > 0);
  if (lines.length <= SERIES_COLOURS.length) return withoutOverlaps(lines);
  const bySize = lines.toSorted((a, b) => b.totalIn + b.totalOut - a.totalIn - a.totalOut);
  const rest = bySize.splice(SERIES_COLOURS.length - 1);
  const netRate = rest[0].netRate.map((_, step) => rest.reduce((sum, line) => sum + line.netRate[step], 0));
  return [...bySize, { name: `${rest.length} smaller lines together`, netRate }];
}

/** Lines that would hide each other are drawn once, under all their names. */
function withoutOverlaps(lines: Rates[]): Rates[] {
  const coincide = ({ netRate }: Rates, other: Rates): boolean =>
    netRate.every((rate, step) => Math.abs(rate - other.netRate[step]) <= 1e-6 * Math.abs(rate));
  return lines.flatMap((line) => {
    const twins = lines.filter((other) => other === line || coincide(line, other));
    if (twins[0] !== line) return [];
    return twins.length === 1 ? line : { ...line, name: `${listed(twins.map(({ name }) => name))}, each` };
  });
}

/** The range of the rates after the start-up, if the start-up would otherwise flatten them. */
function settledRange(times: Float64Array, rates: Float64Array[]): Range | undefined {
  const firstSettled = Math.max(
    1,
    times.findIndex((time) => time > START_UP_SHARE * times[times.length - 1]),
  );
  const whole = finiteRange(rates);
  const settled = finiteRange(rates.map((rate) => rate.subarray(firstSettled)));
  if (!whole || !settled || spanOf(settled) <= 1e-8 * largestMagnitude(whole)) return undefined;
  return spanOf(whole) > TOLERABLE_STRETCH * spanOf(settled) ? settled : undefined;
}

function boundsTable({ fields }: ReportData): Content {
  const rows = fields.flatMap(({ name, unit, bounds }) => {
    if (!bounds) return [];
    const { minimum, maximum, undershoot, overshoot } = bounds;
    const ends = [minimum, maximum].map((end) => formatResolved(end, (maximum - minimum) / 1000));
    return [
      [capitalise(name), withUnit(ends.join(" to "), unit), formatPercent(undershoot, 2), formatPercent(overshoot, 2)],
    ];
  });
  if (rows.length === 0) return undefined;
  return [
    html`<h3>Overshoot and undershoot</h3>`,
    table({
      id: "bounds-table",
      caption: "Largest excursions beyond the physical range, as a share of that range.",
      columns: ["Field", "Physical range", "Undershoot", "Overshoot"],
      rows,
    }),
  ];
}
