import type { Setup } from "../model/setup.js";
import { headingOf } from "../report/collect/origins.js";
import { labelOf, parameterUnitOf } from "../report/collect/written-units.js";
import { securityPolicy } from "../report/document.js";
import { capitalise, formatCount, formatNumber, formatPercent, withUnit } from "../report/format.js";
import { type Content, embedJson, html, Markup } from "../report/html.js";
import { byField, type Trained } from "../studies/trained.js";
import { listed } from "../wording.js";
import type { Cargo } from "./cargo.js";
import type { Outline } from "./outline.js";
import { EXPLORER_LICENCES, EXPLORER_SCRIPT, EXPLORER_STYLE, EXPLORER_WORKER } from "./page.generated.js";

/** Beyond a report's: a worker made from the page's own text, WebAssembly, and the images that make up a PNG. */
const ALLOWED = "worker-src blob:; img-src data:";

/** The script comes before the surrogate, so the sliders are there while a large file is still being read. */
export function renderExplorer(trained: Trained, outline: Outline, cargo: Cargo, cautions: readonly string[]): string {
  const { title, description, version, modelFile } = headingOf(trained.setup);
  return html`<!doctype html>
<html lang="en-GB" data-state="loading">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${securityPolicy(EXPLORER_SCRIPT, " 'wasm-unsafe-eval'")}; ${ALLOWED}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} – Halocline explorer</title>
<link rel="icon" href="data:,">
<style>${new Markup(EXPLORER_STYLE)}</style>
</head>
<body>
<header>
<div><p class="kind">Groundwater explorer</p><h1>${title}</h1></div>
<button id="theme" type="button" hidden></button>
${description && html`<p class="description">${description}</p>`}
</header>
<noscript><p class="notice">This page computes as you go, and needs JavaScript. If you see it in a preview, save the file and open it in a web browser.</p></noscript>
<div id="status" role="status"></div>
${cautions.map((caution) => html`<p class="notice">${caution}</p>`)}
<main>
<div id="side">
<section id="scenario" class="card"><h2>Scenario</h2></section>
<section id="downloads" class="card"><h2>Download</h2></section>
</div>
<section id="maps" class="card" aria-label="Map"></section>
<section id="charts" aria-label="Observations"></section>
<section id="about" class="card"><h2>About this page</h2>
${about(trained)}
</section>
</main>
<footer>Made with Halocline ${version} from ${modelFile}. Nothing leaves this device.</footer>
<div id="outline" hidden>${embedJson(outline)}</div>
<div id="solver" hidden>${embedJson(EXPLORER_WORKER)}</div>
<script>${new Markup(EXPLORER_SCRIPT)}</script>
<div id="cargo" hidden>${embedJson(cargo)}</div>
<template id="licences">${EXPLORER_LICENCES}</template>
</body>
</html>
`.text;
}

function about({ setup, reduction, fullRuns, validation }: Trained): Content {
  const method = reduction.kind === "neural" ? "runs a neural network" : "solves the flow equations in a reduced form";
  const errors = Object.entries(byField(setup, validation?.errors ?? [])).map(
    ([field, error]) => `${formatPercent(error, 2)} in ${field}`,
  );
  return html`<p>Each move of a slider ${method}, here in your browser. This surrogate was trained on
${formatCount(fullRuns, "run")} of a full model with ${formatCount(setup.site.mesh.x.length, "node")}.
${validation && `On ${formatCount(validation.runs, "run")} that it had not seen, its largest error was ${listed(errors)}.`}</p>
<p>The <strong>estimated error</strong> is the typical gap between the surrogate and that full model at the worst time,
as a share of the field’s range. It is no bound, and it does not tell how well the full model matches the real aquifer.</p>
${setup.model.aquifer.buoyancy !== 0 && html`<p>Head is equivalent freshwater head, which in salty water stands above the water level.</p>`}
${constants(setup)}`;
}

function constants(setup: Setup): Content {
  const fixed = setup.parameters.filter(({ name }) => !setup.varied.some((each) => each.name === name));
  const entries = fixed.map(({ name, value }) => {
    const { unit, scale } = parameterUnitOf(setup, name);
    const text = typeof value === "number" ? withUnit(formatNumber(value / scale, 4), unit) : value;
    return html`<div class="constant"><dt>${labelOf(setup, name)}</dt><dd>${text}</dd></div>`;
  });
  const summary = capitalise(`${formatCount(fixed.length, "parameter")} without a slider`);
  return fixed.length > 0 && html`<details><summary>${summary}</summary><dl>${entries}</dl></details>`;
}
