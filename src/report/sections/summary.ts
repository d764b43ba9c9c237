import type { ReportData } from "../data.js";
import { breakEvenRuns, concentrationFirst, isPrediction, speedUpText, worstField } from "../findings.js";
import { formatCount, formatDuration, formatNumber, formatPercent, formatTime } from "../format.js";
import { type Content, html, type Markup } from "../html.js";

export function reportKind(data: ReportData): string {
  if (isPrediction(data)) return "Surrogate prediction";
  return data.surrogate ? "Surrogate verification" : "Groundwater simulation";
}

export function summary(data: ReportData): Markup {
  const sentences = [runSentence(data), surrogateSentence(data), errorSentence(data), speedSentence(data)];
  return html`<section id="summary"><h2>Summary</h2>
${failureNotice(data)}
<p class="lead">${sentences.filter(Boolean).join(" ")}</p>
<dl class="headlines">${headlines(data)}</dl>
${[unverifiedNotice(data), toleranceNotice(data), warningNotice(data)]}
</section>`;
}

function runSentence(data: ReportData): string {
  const { times, timeUnit, steady, failure, mesh } = data;
  const model = isPrediction(data) ? "The surrogate" : "The full finite-element model";
  const size = `on a mesh of ${formatCount(mesh.x.length, "node")}`;
  if (times.length === 0 || (steady && failure !== undefined)) {
    return `The run ${size} stopped before it ${steady ? "reached the steady state" : "completed a step"}.`;
  }
  if (steady) return `${model} solved the steady state ${size}.`;
  const reach = `to t = ${formatTime(times[times.length - 1], timeUnit)} in ${formatCount(times.length, "step")}`;
  return `${model} ran ${reach} ${size}${failure === undefined ? "" : " before the run stopped"}.`;
}

function surrogateSentence({ surrogate, steady, times, timeUnit }: ReportData): string | undefined {
  if (!surrogate) return undefined;
  const origin = `The surrogate was built from ${formatCount(surrogate.snapshots, "snapshot")} of the full model`;
  const forecasts = !steady && times[times.length - 1] > surrogate.trainedUntil * (1 + 1e-9);
  if (!forecasts) return `${origin}.`;
  return `${origin} up to t = ${formatTime(surrogate.trainedUntil, timeUnit)}; its later results are a forecast.`;
}

function errorSentence(data: ReportData): string | undefined {
  const worst = worstField(data);
  if (!worst) return undefined;
  const { nrmse } = worst.error;
  if (nrmse === 0) return "It reproduces the full model exactly.";
  if (!Number.isFinite(nrmse)) return `It gave no usable values of ${worst.name}.`;
  return `Its largest root-mean-square error is ${formatPercent(nrmse)} of the range of ${worst.name}.`;
}

function speedSentence(data: ReportData): string | undefined {
  const runs = breakEvenRuns(data);
  if (runs === undefined) return undefined;
  if (runs === Infinity) return "It is no faster than the full model, so its training is never repaid.";
  return `The time it saves repays its training after ${formatCount(runs, "run")}.`;
}

function headline(key: string, label: string, value: string, detail: string): Markup {
  return html`<div><dt>${label}</dt><dd data-headline="${key}">${value}</dd><dd class="detail">${detail}</dd></div>`;
}

function headlines(data: ReportData): Content[] {
  return [errorHeadline(data), speedHeadline(data), closureHeadline(data), sizeHeadline(data)];
}

function errorHeadline(data: ReportData): Content {
  if (isPrediction(data)) return headline("error", "Surrogate error", "Unverified", "no full run to compare with");
  const worst = worstField(data);
  return worst && headline("error", "Surrogate error", formatPercent(worst.error.nrmse), `NRMSE of ${worst.name}`);
}

function speedHeadline(data: ReportData): Content {
  const { full, reduced } = data.seconds;
  const speedUp = speedUpText(data);
  if (full && reduced && speedUp) {
    return headline("speed-up", "Speed-up", speedUp, `${formatDuration(reduced)} against ${formatDuration(full)}`);
  }
  const seconds = full ?? reduced;
  if (seconds === undefined) return undefined;
  return headline("run-time", "Run time", formatDuration(seconds), full === undefined ? "surrogate" : "full model");
}

function closureHeadline({ budgets, times }: ReportData): Content {
  if (budgets.length === 0 || times.length === 0) return undefined;
  const closure = Math.max(...budgets.map((budget) => budget.closure));
  const detail = `${budgets.length > 1 ? "worse of " : ""}${budgets.map((budget) => budget.name).join(" and ")}`;
  return headline("closure", "Budget closure error", formatNumber(closure, 2), `of the flow; ${detail}`);
}

function sizeHeadline({ surrogate, mesh }: ReportData): Content {
  if (!surrogate) return headline("nodes", "Mesh", formatNumber(mesh.x.length), "nodes");
  const bases = concentrationFirst(surrogate.bases, (basis) => basis.field);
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
  return html`<p id="unverified" class="notice caution"><strong>This prediction is unverified.</strong>
The full model was not run, so the error is unknown. <code>halocline verify</code> measures it.</p>`;
}

function toleranceNotice(data: ReportData): Content {
  const tolerance = data.surrogate?.tolerance;
  if (tolerance === undefined) return undefined;
  const notice = (verdict: string, tone: string, detail: string): Markup =>
    html`<p id="tolerance" class="notice ${tone}" data-verdict="${verdict}"><strong>Tolerance ${verdict}.</strong>
The model file allows an NRMSE of ${formatPercent(tolerance)}; ${detail}.</p>`;
  const nrmse = worstField(data)?.error.nrmse;
  if (nrmse === undefined) return notice("not checked", "", "this run measured none");
  const largest = `the largest is ${formatPercent(nrmse)}`;
  if (!Number.isFinite(nrmse)) return notice("not met", "bad", "the surrogate gave no usable values");
  if (nrmse > tolerance) return notice("not met", "bad", largest);
  if (data.failure !== undefined) return notice("not checked", "", `until the failure ${largest}`);
  return notice("met", "good", largest);
}

function warningNotice({ warnings }: ReportData): Content {
  if (warnings.length === 0) return undefined;
  return html`<div id="warnings" class="notice caution"><strong>${formatCount(warnings.length, "warning")}</strong>
<ul>${warnings.map((warning) => html`<li>${warning}</li>`)}</ul></div>`;
}
