import { createHash } from "node:crypto";
import type { ReportData } from "./data.js";
import { html, Markup } from "./html.js";
import { PAGE_LICENCES, PAGE_SCRIPT, PAGE_STYLE } from "./page.generated.js";
import { accuracySection } from "./sections/accuracy.js";
import { basisSection } from "./sections/basis.js";
import { numberCaptions, type Section } from "./sections/blocks.js";
import { budgetSection } from "./sections/budgets.js";
import { fieldSection } from "./sections/fields.js";
import { meshData } from "./sections/mesh.js";
import { observationSection } from "./sections/observations.js";
import { setupSection } from "./sections/setup.js";
import { speedSection } from "./sections/speed.js";
import { reportKind, summary } from "./sections/summary.js";
import { type View, viewsOf } from "./views/views.js";

const SECTIONS: ((data: ReportData, views: readonly View[]) => Section | undefined)[] = [
  fieldSection,
  accuracySection,
  observationSection,
  budgetSection,
  basisSection,
  speedSection,
  setupSection,
];

/** One self-contained HTML file. Text and tables are static; the page script draws only the figures. */
export function renderReport(data: ReportData): string {
  const views = viewsOf(data);
  const sections = SECTIONS.flatMap((section) => section(data, views) ?? []);
  const body = html`${sections.map(
    ({ id, title, content }, i) =>
      html`<section id="${id}"><h2><span>${i + 1}</span> ${title}</h2>${content}</section>\n`,
  )}`;
  return html`<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${securityPolicy()}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${data.title} – Halocline report</title>
<style>${new Markup(PAGE_STYLE)}</style>
</head>
<body>
${header(data)}
<main>
${summary(data)}
<nav aria-label="Contents">${sections.map(({ id, title }, i) => html`<a href="#${id}"><span>${i + 1}</span> ${title}</a>`)}</nav>
<noscript><p class="notice">The figures need JavaScript. The text and tables are complete without it.</p></noscript>
${numberCaptions(body)}
</main>
<footer>Computed with Halocline ${data.version} from ${data.modelFile}.</footer>
${meshData(data, views)}
<template id="licences">${PAGE_LICENCES}</template>
<script>${new Markup(PAGE_SCRIPT)}</script>
</body>
</html>
`.text;
}

/** Nothing may be loaded, and no script but the report's own may run. */
function securityPolicy(): Markup {
  const hash = createHash("sha256").update(PAGE_SCRIPT).digest("base64");
  return new Markup(
    `default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'`,
  );
}

function header(data: ReportData): Markup {
  const created = new Date(data.created).toLocaleString("en-GB", {
    dateStyle: "long",
    timeStyle: "short",
    timeZone: "UTC",
  });
  return html`<header>
<p class="kind">${reportKind(data)}</p>
<h1>${data.title}</h1>
${data.description && html`<p class="description">${data.description}</p>`}
<p class="provenance"><span>${data.modelFile}</span> <time datetime="${data.created}">${created} UTC</time> <span>Halocline ${data.version}</span></p>
</header>`;
}
