// The estimates, and how sure they are.
import { bin } from "d3-array";
import { drawsOf } from "../../studies/calibration/summary.js";
import type { Calibrated } from "../../studies/calibration/tables.js";
import { parameterUnitOf } from "../collect/written-units.js";
import { seriesColour } from "../drawing/palette.js";
import { formatCount, formatNumber, formatPercent, formatResolved, titleWithUnit, withUnit } from "../format.js";
import { html } from "../html.js";
import { finiteRange, isFlat } from "../range.js";
import { explained, figure, note, panel, type Section, table } from "../sections/blocks.js";
import { chart } from "../sections/charts.js";

const MOST_PAIRS = 10;
const MOST_PLOTTED = 12;
const BINS = 30;
const STRONG = 0.95;

export function estimateSection({ setup, misfit, fit, summary }: Calibrated): Section {
  const rows = misfit.plan.parameters.map(({ name, value, range, isLogarithmic }, axis) => {
    const { unit, scale } = parameterUnitOf(setup, name);
    const [low, high] = summary.intervals[name].map((end) => end / scale);
    const estimate = Number(summary.parameters[name]) / scale;
    const shown = (amount: number): string =>
      formatResolved(amount, Math.min(Math.abs(amount) / 100, (high - low) / 10));
    const { isIdentified, isSensitive } = fit.uncertainty;
    return [
      explained(
        name,
        `${range.map((end) => formatNumber(end / scale)).join(" to ")}${isLogarithmic ? ", logarithmic" : ""}`,
      ),
      withUnit(formatNumber(value / scale, 4), unit),
      html`<strong>${withUnit(shown(estimate), unit)}</strong>`,
      withUnit(`${shown(low)} to ${shown(high)}`, unit),
      isIdentified[axis] ? "Yes" : isSensitive[axis] ? "No: others make up for it" : "No: too little effect",
    ];
  });
  const source = summary.posterior
    ? "Intervals hold the middle 95% of the posterior."
    : "Intervals are those of the model made linear at the estimates, on each parameter's own scale, and are cut at its range.";
  const noise = misfit.plan.isNoiseKnown
    ? "The noise is as stated"
    : "The size of the noise is estimated from the residuals";
  return {
    id: "estimates",
    title: "Estimates",
    content: [
      table({
        id: "estimate-table",
        caption: "The calibrated parameters.",
        wide: true,
        columns: ["Parameter and range", "Start", "Estimate", "95% interval", "Identified by the data"],
        rows,
      }),
      note(`${source} ${noise}. No interval allows for errors in the model's structure.`),
    ],
  };
}

export function correlationSection({ summary: { correlations } }: Calibrated): Section | undefined {
  const names = Object.keys(correlations);
  const pairs = names
    .flatMap((name, i) => names.slice(i + 1).map((other) => ({ name, other, value: correlations[name][other] })))
    .sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  if (pairs.length === 0) return undefined;
  return {
    id: "correlations",
    title: "Correlations",
    content: [
      html`<p>Beyond ±${STRONG}, the data say much more about a blend of two parameters than about either.</p>`,
      table({
        id: "correlation-table",
        caption:
          pairs.length > MOST_PAIRS
            ? "The strongest correlations. correlations.csv has them all."
            : "Correlations of the estimates.",
        columns: ["Parameters", "Correlation"],
        rows: pairs.slice(0, MOST_PAIRS).map(({ name, other, value }) => {
          const shown = formatResolved(value, 1e-3);
          return [`${name} and ${other}`, Math.abs(value) > STRONG ? html`<strong>${shown}</strong>` : shown];
        }),
      }),
    ],
  };
}

export function posteriorSection({ setup, misfit, fit, summary }: Calibrated): Section | undefined {
  const { posterior } = fit;
  if (!posterior || !summary.posterior) return undefined;
  const { samples, acceptance, likelihoodError, parameters } = summary.posterior;
  const panels = misfit.plan.parameters.slice(0, MOST_PLOTTED).flatMap(({ name }, axis) => {
    const { unit, scale } = parameterUnitOf(setup, name);
    const chains = drawsOf(misfit, posterior, axis).map((chain) => Float64Array.from(chain, (value) => value / scale));
    const xRange = finiteRange(chains);
    if (!xRange || isFlat(xRange)) return [];
    const width = (xRange[1] - xRange[0]) / BINS;
    const edges = Array.from({ length: BINS + 1 }, (_, i) => xRange[0] + i * width);
    const bins = bin().domain(xRange).thresholds(edges.slice(1, -1))(chains.flatMap((chain) => [...chain]));
    const outline = {
      x: Float64Array.from(edges.flatMap((edge) => [edge, edge])),
      y: Float64Array.from([0, ...bins.flatMap(({ length }) => Array(2).fill((100 * length) / samples)), 0]),
    };
    const title = titleWithUnit(name, unit);
    const steps = chains[0].map((_, i) => i + 1);
    const traces = chains.map((y, i) => ({
      label: `Chain ${i + 1}`,
      colour: seriesColour(i),
      mark: "solid" as const,
      x: steps,
      y,
    }));
    const histogram = { label: "Posterior", colour: seriesColour(0), mark: "solid" as const, ...outline };
    return [
      panel(
        `Distribution of ${name}`,
        chart({ xTitle: title, xRange, yTitle: "Share of draws (%)", series: [histogram] }),
      ),
      panel(`Chains of ${name}`, chart({ xTitle: "Step", xRange: [0, steps.length], yTitle: title, series: traces })),
    ];
  });
  const check =
    likelihoodError !== undefined &&
    ` At the last draw of each chain, the surrogate's ln likelihood is within ${formatNumber(likelihoodError, 2)} of the full model's.`;
  return {
    id: "posterior",
    title: "Posterior",
    content: [
      html`<p>${formatCount(posterior.chains.length, "Markov chain")} gave ${formatCount(samples, "draw")} after their warm-up, and accepted
${formatPercent(acceptance, 2)} of their proposals.${check}</p>`,
      table({
        id: "posterior-table",
        caption: "The draws. R̂ tends to 1 as the chains come to agree.",
        wide: true,
        columns: ["Parameter", "Median", "Mean", "Standard deviation", "R̂", "Effective samples"],
        rows: Object.entries(parameters).map(([name, { median, mean, deviation, rhat, effectiveSamples }]) => {
          const { unit, scale } = parameterUnitOf(setup, name);
          const amounts = [median, mean, deviation].map((amount) => withUnit(formatNumber(amount / scale), unit));
          return [name, ...amounts, rhat.toFixed(3), formatNumber(effectiveSamples, 2)];
        }),
      }),
      figure(
        "posterior-figure",
        "Marginal distributions, and the chains that they come from.",
        html`<div class="panels">${panels}</div>`,
      ),
    ],
  };
}
