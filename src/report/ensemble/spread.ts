// How the observations spread, and how likely they are to cross their thresholds.
import type { Digest } from "../../../numerics/sampling/digest.js";
import type { Threshold } from "../../model/ensemble/thresholds.js";
import { unitLabel } from "../../model/units.js";
import type { Findings } from "../../studies/ensemble/findings.js";
import type { Statistics } from "../../studies/ensemble/results.js";
import type { Series } from "../drawing/chart.js";
import { FULL_MODEL_STYLE, seriesColour } from "../drawing/palette.js";
import { formatNumber, formatPercent, formatResolved, titleWithUnit, withUnit } from "../format.js";
import { type Content, html, type Markup } from "../html.js";
import { isFlat } from "../range.js";
import { explained, figure, note, panel, type Section, table } from "../sections/blocks.js";
import { chart } from "../sections/charts.js";
import { area, condition, endLabel, hasHistory, interval, timeline } from "./shared.js";

/** From the outermost band inwards. */
const BAND_COLOURS = ["#e6eff6", "#b9d5e9", "#7fb3d8", "#5a9bcb"];
const CURVE_POINTS = 200;

export function riskSection(findings: Findings): Section | undefined {
  const { setup, plan, result } = findings;
  const watched = plan.thresholds.filter(({ kind }) => kind === "observation");
  if (watched.length === 0) return undefined;
  const whens = hasHistory(findings) ? (["atAnyTime", "atEnd"] as const) : (["atEnd"] as const);
  const titles = { atAnyTime: "At any time", atEnd: `At ${endLabel(findings)}` };
  const rows = watched.map((threshold) => [
    explained(threshold.name, condition(setup, threshold)),
    ...whens.flatMap((when) => {
      const found = result.summary.exceedance[threshold.name][when];
      return [formatPercent(found.probability), interval(found)];
    }),
  ]);
  const columns = ["Threshold", ...whens.flatMap((when) => [titles[when], "95% interval"])];
  const panels = watched.map((threshold) => panel(threshold.name, riskChart(findings, threshold)));
  return {
    id: "exceedance",
    title: "Exceedance",
    content: [
      table({
        id: "exceedance-table",
        caption: "The probability of crossing each threshold.",
        columns,
        rows,
        wide: true,
      }),
      hasHistory(findings) &&
        figure("exceedance-figure", "The probabilities against time.", html`<div class="panels">${panels}</div>`),
      note(`An interval allows for the error of sampling, which more members would narrow, and for the surrogate's, as its checks measure it. It does not cover an error in
the model or in its distributions.`),
    ],
  };
}

function riskChart(findings: Findings, { name }: Threshold): Markup {
  const { x, axis } = timeline(findings);
  const percent = (when: "atTime" | "byThen", key: "probability" | "low" | "high"): number[] =>
    findings.result.exceedance[name].map((each) => 100 * each[when][key]);
  const line = (when: "atTime" | "byThen"): Pick<Series, "x" | "y"> => ({
    x,
    y: Float64Array.from(percent(when, "probability")),
  });
  const differs = `${percent("atTime", "probability")}` !== `${percent("byThen", "probability")}`;
  const series: Series[] = [
    area("95% interval", BAND_COLOURS[1], x, percent("byThen", "low"), percent("byThen", "high")),
    { ...FULL_MODEL_STYLE, label: "Crossed by then", ...line("byThen") },
  ];
  if (differs) series.push({ label: "Beyond it then", colour: seriesColour(1), mark: "dashed", ...line("atTime") });
  return chart({ ...axis, yTitle: "Probability (%)", series });
}

export function spreadSection(findings: Findings): Section | undefined {
  const { setup, result, finals } = findings;
  const observed = setup.observations.flatMap(({ name, label, dimension }, k) => {
    const title = titleWithUnit(label, unitLabel(setup.units, dimension));
    return result.statistics[name].some(({ members }) => members > 0) ? { name, title, final: finals[k] } : [];
  });
  if (observed.length === 0) return undefined;
  const bands = observed.map(({ name, title }) => panel(name, bandChart(findings, name, title)));
  const curves = observed
    .filter(({ final }) => final.count > 1 && !isFlat([final.minimum, final.maximum]))
    .map(({ name, title, final }) => panel(name, cumulativeChart(final, title)));
  return {
    id: "observations",
    title: "Observations",
    content: [
      hasHistory(findings) &&
        figure("band-figure", "Quantiles of the members against time.", html`<div class="panels">${bands}</div>`),
      table({
        id: "observation-table",
        caption: `Statistics at ${endLabel(findings)}.`,
        columns: [
          "Observation",
          "Mean",
          "Deviation",
          ...findings.plan.quantiles.map((share) => formatPercent(share, 6)),
        ],
        rows: observed.map(({ name, title }) => [explained(name, title), ...cells(result.summary.statistics[name])]),
        wide: true,
      }),
      curves.length > 0 &&
        figure(
          "cumulative-figure",
          `The share of the members below each value, at ${endLabel(findings)}.`,
          html`<div class="panels">${curves}</div>`,
        ),
    ],
  };
}

function cells({ mean, deviation, quantiles }: Statistics): Content[] {
  const resolved = (value: number): string => formatResolved(value, Math.max(deviation / 100, Math.abs(mean) / 1e6));
  return [resolved(mean), formatNumber(deviation), ...Object.values(quantiles).map(resolved)];
}

/** The quantiles pair off from the outside. One that is left over is a line. */
function bandChart(findings: Findings, name: string, yTitle: string): Markup {
  const { setup, plan, result } = findings;
  const { x, axis } = timeline(findings);
  const shares = plan.quantiles;
  const along = (figure: (each: Statistics) => number): number[] => result.statistics[name].map(figure);
  const quantile = (share: number): number[] => along(({ quantiles }) => quantiles[share]);
  const [least, most] = [along(({ minimum }) => minimum), along(({ maximum }) => maximum)];
  const series = [area("All members", BAND_COLOURS[0], x, least, most)];
  for (let i = 0; 2 * i + 1 < shares.length && i + 1 < BAND_COLOURS.length; i++) {
    const [low, high] = [shares[i], shares[shares.length - 1 - i]];
    const label = `${formatNumber(100 * low, 6)} to ${formatPercent(high, 6)}`;
    series.push(area(label, BAND_COLOURS[i + 1], x, quantile(low), quantile(high)));
  }
  const middle = shares[(shares.length - 1) / 2];
  const label = middle === undefined ? "Mean" : middle === 0.5 ? "Median" : formatPercent(middle, 6);
  const y = Float64Array.from(middle === undefined ? along(({ mean }) => mean) : quantile(middle));
  series.push({ ...FULL_MODEL_STYLE, label, x, y });
  const threshold = plan.thresholds.find(({ kind, subject }) => kind === "observation" && subject === name);
  return chart({
    ...axis,
    yTitle,
    series,
    rule: threshold && { y: threshold.level, label: condition(setup, threshold) },
  });
}

function cumulativeChart(digest: Digest, xTitle: string): Markup {
  const shares = Array.from({ length: CURVE_POINTS + 1 }, (_, i) => i / CURVE_POINTS);
  const [x, y] = [Float64Array.from(digest.quantiles(shares)), Float64Array.from(shares, (share) => 100 * share)];
  return chart({
    xTitle,
    xRange: [digest.minimum, digest.maximum],
    yTitle: "Members below (%)",
    yRange: [0, 100],
    series: [{ ...FULL_MODEL_STYLE, label: "Cumulative distribution", x, y }],
  });
}

export function spreadSentence(findings: Findings, observation: number): string | undefined {
  const { name, dimension } = findings.setup.observations[observation];
  const final = findings.finals[observation];
  if (final.count < 2) return undefined;
  const [low, high] = final.quantiles([0.05, 0.95]).map((value) => formatResolved(value, final.deviation / 30));
  const unit = unitLabel(findings.setup.units, dimension);
  return `At ${endLabel(findings)}, ${name} lies between ${low} and ${withUnit(high, unit)} in nine members out of ten.`;
}
