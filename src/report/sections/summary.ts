import type { ReportData } from "../data.js";
import {
  concentrationFirst,
  forecasts,
  isPrediction,
  reducedName,
  timingOf,
  toleranceOf,
  worstEstimate,
  worstField,
} from "../findings.js";
import { formatCount, formatNumber, formatPercent, formatTime } from "../format.js";
import { type Content, html, type Markup } from "../html.js";
import { breakEvenSentence } from "../timing.js";
import { headline, overview } from "./blocks.js";
import { courseSentence } from "./course.js";
import { speedHeadline } from "./speed.js";

export function reportKind(data: ReportData): string {
  if (data.course) return "Adaptive run";
  if (isPrediction(data)) return "Surrogate prediction";
  return data.surrogate ? "Surrogate verification" : "Groundwater simulation";
}

export function summary(data: ReportData): Content {
  const timing = timingOf(data);
  return [
    failureNotice(data),
    overview(
      [
        runSentence(data),
        courseSentence(data),
        surrogateSentence(data),
        errorSentence(data),
        breakEvenSentence(timing),
      ],
      [errorHeadline(data), speedHeadline(timing, reducedName(data)), closureHeadline(data), sizeHeadline(data)],
    ),
    [unverifiedNotice(data), toleranceNotice(data), warningNotice(data)],
  ];
}

function runSentence(data: ReportData): string {
  const { times, timeUnit, steady, failure, mesh } = data;
  const model = data.course ? "The adaptive model" : isPrediction(data) ? "The surrogate" : "The full model";
  const size = `on a mesh of ${formatCount(mesh.x.length, "node")}`;
  if (times.length === 0 || (steady && failure !== undefined)) {
    return `The run ${size} stopped before it ${steady ? "reached the steady state" : "completed a step"}.`;
  }
  if (steady) return `${model} solved the steady state ${size}.`;
  const reach = `to t = ${formatTime(times[times.length - 1], timeUnit)} in ${formatCount(times.length, "step")}`;
  return `${model} ran ${reach} ${size}${failure === undefined ? "" : " before the run stopped"}.`;
}

function surrogateSentence(data: ReportData): string | undefined {
  if (!data.surrogate) return undefined;
  const { snapshots, fullRuns, trainedUntil } = data.surrogate;
  const origin = `The surrogate was built from ${formatCount(snapshots, "snapshot")} in ${formatCount(fullRuns, "run")} of the full model`;
  if (!forecasts(data)) return `${origin}.`;
  return `${origin} up to t = ${formatTime(trainedUntil, data.timeUnit)}; its later results are a forecast.`;
}

function errorSentence(data: ReportData): string | undefined {
  const worst = worstField(data);
  if (!worst) return undefined;
  const { nrmse } = worst.error;
  if (nrmse === 0) return "It reproduces the full model exactly.";
  if (!Number.isFinite(nrmse)) return `It gave no usable values of ${worst.name}.`;
  return `Its largest root-mean-square error is ${formatPercent(nrmse)} of the range of ${worst.name}.`;
}

function errorHeadline(data: ReportData): Content {
  const worst = worstField(data);
  if (worst) {
    const estimate = Number.isFinite(worst.estimate) ? `; estimated ${formatPercent(Number(worst.estimate), 2)}` : "";
    return headline(
      "error",
      data.course ? "Error" : "Surrogate error",
      formatPercent(worst.error.nrmse),
      `NRMSE of ${worst.name}${estimate}`,
    );
  }
  if (!isPrediction(data)) return undefined;
  const judged = worstEstimate(data);
  return judged && Number.isFinite(judged.estimate)
    ? headline("error", "Estimated error", formatPercent(judged.estimate, 2), `NRMSE of ${judged.name}; unverified`)
    : headline("error", "Surrogate error", "Unverified", "no full run to compare with");
}

function closureHeadline({ budgets, times }: ReportData): Content {
  if (budgets.length === 0 || times.length === 0) return undefined;
  const closure = Math.max(...budgets.map((budget) => budget.closure));
  const detail =
    budgets.length > 2
      ? `worst of ${budgets.length} budgets`
      : `${budgets.length > 1 ? "worse of " : ""}${budgets.map((budget) => budget.name).join(" and ")}`;
  return headline("closure", "Budget closure error", formatNumber(closure, 2), `of the flow; ${detail}`);
}

function sizeHeadline({ surrogate, course, mesh }: ReportData): Content {
  const learnt = course?.updateTimes.length
    ? course.fields.map(({ name, modes }) => ({ field: name, modes: modes.at(-1) }))
    : undefined;
  const sizes: { field: string; modes?: number }[] | undefined = surrogate?.bases ?? learnt;
  if (!sizes) return headline("nodes", "Mesh", formatNumber(mesh.x.length), "nodes");
  const bases = concentrationFirst(sizes, (basis) => basis.field);
  const counts = bases.map((basis) => basis.modes).join(" + ");
  return bases.length > 0 && headline("modes", "Modes", counts, bases.map((basis) => basis.field).join(" + "));
}

function failureNotice({ failure, times }: ReportData): Content {
  if (failure === undefined) return undefined;
  const scope = times.length > 0 && html`<p>The results below cover only the steps before the failure.</p>`;
  return html`<div id="failure" class="notice bad" role="alert"><strong>The run failed</strong><p>${failure}</p>${scope}</div>`;
}

function unverifiedNotice(data: ReportData): Content {
  if (!isPrediction(data)) return undefined;
  const knowledge = Number.isFinite(worstEstimate(data)?.estimate) ? "only estimated" : "unknown";
  return html`<p id="unverified" class="notice caution"><strong>This ${data.course ? "run" : "prediction"} is unverified.</strong>
The full model was not run${data.course && " alongside"}, so the error is ${knowledge}. <code>halocline ${data.course ? "adapt --verify" : "verify"}</code> measures it.</p>`;
}

function toleranceNotice(data: ReportData): Content {
  const tolerance = toleranceOf(data);
  if (tolerance === undefined) return undefined;
  const notice = (verdict: string, tone: string, detail: string): Markup =>
    html`<p id="tolerance" class="notice ${tone}" data-verdict="${verdict}"><strong>Tolerance ${verdict}.</strong>
The model file allows an NRMSE of ${formatPercent(tolerance)}; ${detail}.</p>`;
  const nrmse = worstField(data)?.error.nrmse;
  if (nrmse === undefined) {
    const estimate = worstEstimate(data)?.estimate;
    if (estimate === undefined) return notice("not checked", "", "this run measured none");
    if (!Number.isFinite(estimate)) return notice("in doubt", "bad", "the error could not be estimated");
    const judged = `the estimate is ${formatPercent(estimate, 2)}`;
    return estimate > tolerance ? notice("in doubt", "bad", judged) : notice("not checked", "", judged);
  }
  const largest = `the largest is ${formatPercent(nrmse)}`;
  if (!Number.isFinite(nrmse)) return notice("not met", "bad", "the surrogate gave no usable values");
  if (nrmse > tolerance) return notice("not met", "bad", largest);
  if (data.failure !== undefined) return notice("not checked", "", `until the failure ${largest}`);
  const unseen = Math.max(...Object.values((data.surrogate?.isNew && data.surrogate.validation?.nrmse) || {}));
  if (!(unseen <= tolerance)) {
    const outcome = Number.isFinite(unseen) ? `it reached ${formatPercent(unseen)}` : "the surrogate failed";
    return notice("not met", "bad", `here ${largest}, but on unseen scenarios in training ${outcome}`);
  }
  return notice("met", "good", largest);
}

function warningNotice({ warnings }: ReportData): Content {
  if (warnings.length === 0) return undefined;
  return html`<div id="warnings" class="notice caution"><strong>${formatCount(warnings.length, "warning")}</strong>
<ul>${warnings.map((warning) => html`<li>${warning}</li>`)}</ul></div>`;
}
