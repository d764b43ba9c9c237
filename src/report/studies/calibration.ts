import { unitLabel } from "../../model/units.js";
import { MIXED } from "../../studies/calibration/summary.js";
import type { Calibrated } from "../../studies/calibration/tables.js";
import { headingOf } from "../collect/origins.js";
import { renderDocument } from "../document.js";
import { FULL_MODEL_STYLE, MUTED_COLOUR } from "../drawing/palette.js";
import { formatCount, formatNumber, withUnit } from "../format.js";
import { type Content, html } from "../html.js";
import { figure, headline, overview, type Section } from "../sections/blocks.js";
import { chart } from "../sections/charts.js";
import { correlationSection, estimateSection, posteriorSection } from "./calibration-estimates.js";
import { fitSection, residualSection } from "./calibration-fit.js";
import { effortHeadline, effortTable, warningNotices } from "./effort.js";

export function calibrationReport(calibrated: Calibrated): string {
  const sections = [estimateSection, fitSection, residualSection, correlationSection, posteriorSection, searchSection];
  return renderDocument(headingOf(calibrated.setup), {
    kind: "Calibration",
    summary: summaryOf(calibrated),
    sections: sections.flatMap((section) => section(calibrated) ?? []),
  });
}

function summaryOf({ setup, misfit, fit, summary }: Calibrated): Content {
  const { parameters, measurements } = misfit.plan;
  const units = new Set(
    measurements.map(({ observation }) => unitLabel(setup.units, setup.observations[observation].dimension)),
  );
  const [first, best] = [fit.start, fit.best].map((point) => formatNumber(misfit.squares(point).data));
  const verdict = summary.converged
    ? html`<p id="verdict" class="notice good"><strong>Converged.</strong> Every residual here is the full model's.</p>`
    : html`<p id="verdict" class="notice bad"><strong>Not converged.</strong> ${
        fit.isConverged ? `The chains disagree: R̂ exceeds ${MIXED}.` : "These are the best values that were found."
      }</p>`;
  const sentences = [
    `${formatCount(parameters.length, "parameter")} fitted to ${formatCount(measurements.length, "measurement")} of ${formatCount(Object.keys(summary.rmseByObservation).length, "observation")}.`,
    `The weighted sum of squares went from ${first} to ${best}.`,
  ];
  const identified = `${formatNumber(parameters.length - summary.unidentified.length)} of ${formatNumber(parameters.length)}`;
  const headlines = [
    units.size === 1
      ? headline("error", "Misfit", withUnit(formatNumber(summary.rmse), [...units][0]), "root mean square")
      : headline(
          "error",
          "Misfit",
          formatNumber(fit.uncertainty.standardError),
          "standard error of weighted residuals",
        ),
    headline("identified", "Parameters", identified, "are identified by the data"),
    effortHeadline(summary),
  ];
  return [verdict, overview(sentences, headlines), warningNotices(summary.warnings)];
}

function searchSection({ misfit, fit, summary }: Calibrated): Section {
  const least = misfit.merit(fit.best);
  const x = Float64Array.from(fit.rounds, (_, index) => index + 1);
  const excess = (isAccepted: boolean): Float64Array =>
    Float64Array.from(fit.rounds, (round) => (round.isAccepted === isAccepted ? 1 + round.merit - least : Number.NaN));
  const course = chart({
    xTitle: "Candidate",
    xRange: [0, Math.max(10, x.length + 1)],
    yTitle: "Merit, with the best at 1 (–)",
    logarithmic: true,
    series: [
      { ...FULL_MODEL_STYLE, label: "Accepted", mark: "dots" as const, x, y: excess(true) },
      { label: "Rejected", colour: MUTED_COLOUR, mark: "rings" as const, x, y: excess(false) },
    ].filter(({ y }) => y.some(Number.isFinite)),
  });
  const method = fit.surrogate
    ? "A surrogate gave the sensitivities and proposed each candidate. The full model judged it, and the surrogate learnt from that run."
    : "Levenberg–Marquardt ran on the full model alone, with sensitivities from finite differences.";
  return {
    id: "search",
    title: "The search",
    content: [
      html`<p>${method} The merit is −2 ln of the posterior density: a rise of 1 is a move of one standard deviation.</p>`,
      figure("search-figure", "The full model's merit at each candidate.", course),
      effortTable(summary),
    ],
  };
}
