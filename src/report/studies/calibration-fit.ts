// The simulated against the measured.
import { mean } from "d3-array";
import { unitLabel } from "../../model/units.js";
import type { Calibrated } from "../../studies/calibration/tables.js";
import { timeUnitOf } from "../collect/written-units.js";
import type { Chart, Series } from "../drawing/chart.js";
import { FULL_MODEL_STYLE, MUTED_COLOUR, seriesColour } from "../drawing/palette.js";
import { formatNumber, titleWithUnit, withUnit } from "../format.js";
import { html, type Markup } from "../html.js";
import { finiteRange, isFlat, type Range, spanOf } from "../range.js";
import { explained, figure, note, panel, type Section, table } from "../sections/blocks.js";
import { chart } from "../sections/charts.js";

const MOST_PANELS = 24;
const MOST_COLOURS = 6;
// Measurements that crowd this much towards the start, as in a pumping test, get a logarithmic axis.
const CROWDED = 0.1;

interface Compared {
  readonly index: number;
  readonly name: string;
  readonly label: string;
  readonly unit: string;
  readonly times: Float64Array;
  readonly measured: Float64Array;
  readonly simulated: Float64Array;
  readonly residuals: Float64Array;
}

function comparedOf({ setup, misfit, fit }: Calibrated): Compared[] {
  const { measurements } = misfit.plan;
  const simulated = misfit.simulated(fit.best.observed);
  const { scale } = timeUnitOf(setup);
  return setup.observations.flatMap(({ name, label, dimension }, index) => {
    const own = [...measurements.keys()].filter((i) => measurements[i].observation === index);
    const column = (of: (i: number) => number): Float64Array => Float64Array.from(own, of);
    return own.length === 0
      ? []
      : {
          index,
          name,
          label,
          unit: unitLabel(setup.units, dimension),
          times: column((i) => measurements[i].time / scale),
          measured: column((i) => measurements[i].value),
          simulated: column((i) => simulated[i]),
          residuals: column((i) => measurements[i].value - simulated[i]),
        };
  });
}

/** Undefined where all was measured at one time. */
function timeAxisOf(
  { setup }: Calibrated,
  compared: readonly Compared[],
): Pick<Chart, "xTitle" | "xRange" | "xLogarithmic"> | undefined {
  const times = Float64Array.from(compared.flatMap((each) => [...each.times])).sort();
  const [first, last] = [times[0], times[times.length - 1]];
  if (first === last) return undefined;
  const xTitle = titleWithUnit("Time", timeUnitOf(setup).unit);
  return times[times.length >> 1] < CROWDED * last
    ? { xTitle, xRange: [first / 1.3, last * 1.3], xLogarithmic: true }
    : { xTitle, xRange: [0, 1.02 * last] };
}

export function fitSection(calibrated: Calibrated): Section {
  const { setup, fit, summary } = calibrated;
  const compared = comparedOf(calibrated);
  const axis = timeAxisOf(calibrated, compared);
  const times = setup.schedule.times.map((time) => time / timeUnitOf(setup).scale);
  const histories = compared.slice(0, MOST_PANELS).flatMap(({ index, name, label, unit, ...own }) => {
    if (!axis) return [];
    const isShown = (_: number, step: number): boolean =>
      times[step] >= axis.xRange[0] && times[step] <= axis.xRange[1];
    const x = times.filter(isShown);
    const series: Series[] = [
      {
        label: "Starting values",
        colour: MUTED_COLOUR,
        mark: "dashed",
        x,
        y: fit.start.observed[index].filter(isShown),
      },
      { ...FULL_MODEL_STYLE, label: "Calibrated", x, y: fit.best.observed[index].filter(isShown) },
      { label: "Measured", colour: seriesColour(1), mark: "rings", x: own.times, y: own.measured },
    ];
    // A poor start must not flatten the fit.
    const yRange = finiteRange([series[1].y, own.measured]);
    return panel(name, chart({ ...axis, yTitle: titleWithUnit(label, unit), yRange, series }));
  });
  return {
    id: "fit",
    title: "The fit",
    content: [
      histories.length > 0 &&
        figure("fit-figure", "Measured and simulated against time.", html`<div class="panels">${histories}</div>`),
      axis &&
        compared.length > MOST_PANELS &&
        note(`Only the first ${MOST_PANELS} are drawn. residuals.csv has them all.`),
      table({
        id: "fit-table",
        caption: "Residuals, measured less simulated.",
        wide: true,
        columns: ["Observation", "Measurements", "Mean", "Root mean square"],
        rows: compared.map(({ name, label, unit, residuals }) => [
          explained(name, label),
          formatNumber(residuals.length),
          withUnit(formatNumber(mean(residuals) ?? 0, 2), unit),
          withUnit(formatNumber(summary.rmseByObservation[name]), unit),
        ]),
      }),
    ],
  };
}

export function residualSection(calibrated: Calibrated): Section {
  const compared = comparedOf(calibrated);
  const axis = timeAxisOf(calibrated, compared);
  const panels = [...new Set(compared.map(({ unit }) => unit))].flatMap((unit): Markup[] => {
    const alike = compared.filter((each) => each.unit === unit);
    const dots = (x: "times" | "simulated", y: "measured" | "residuals"): Series[] => {
      const groups = alike.length <= MOST_COLOURS ? alike.map((each) => [each]) : [alike];
      return groups.map((group, i) => {
        const [across, up] = [x, y].map((key) => Float64Array.from(group.flatMap((each) => [...each[key]])));
        const label = group.length > 1 ? "All observations" : group[0].name;
        return { label, colour: seriesColour(i), mark: "dots", x: across, y: up };
      });
    };
    const xRange = padded(finiteRange(alike.flatMap(({ measured, simulated }) => [measured, simulated])) ?? [0, 1]);
    const ends = Float64Array.from(xRange);
    const against = { xTitle: titleWithUnit("Simulated", unit), xRange };
    const equal: Series = { label: "1:1", colour: MUTED_COLOUR, mark: "solid", x: ends, y: ends };
    const residual = { yTitle: titleWithUnit("Residual", unit), rule: { y: 0, label: "No residual" } };
    return [
      panel(
        "Measured against simulated",
        chart({
          ...against,
          yTitle: titleWithUnit("Measured", unit),
          series: [equal, ...dots("simulated", "measured")],
        }),
      ),
      axis
        ? panel("Residuals against time", chart({ ...axis, ...residual, series: dots("times", "residuals") }))
        : panel(
            "Residuals against simulated",
            chart({ ...against, ...residual, series: dots("simulated", "residuals") }),
          ),
    ];
  });
  return {
    id: "residuals",
    title: "Residuals",
    content: [
      html`<p>The intervals assume that residuals are independent. A trend or a long run on one side of zero is a sign that the
model lacks something, and that they are too narrow.</p>`,
      figure("residual-figure", "Residuals, for each kind of quantity.", html`<div class="panels">${panels}</div>`),
    ],
  };
}

function padded(range: Range): Range {
  const margin = isFlat(range) ? Math.abs(range[0]) / 10 || 1 : spanOf(range) / 30;
  return [range[0] - margin, range[1] + margin];
}
