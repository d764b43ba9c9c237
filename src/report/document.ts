import { createHash } from "node:crypto";
import type { ReportHeading } from "./data.js";
import { type Content, html, Markup } from "./html.js";
import { PAGE_LICENCES, PAGE_SCRIPT, PAGE_STYLE } from "./page.generated.js";
import { numberCaptions, type Section } from "./sections/blocks.js";

interface Parts {
  kind: string;
  summary: Content;
  sections: Section[];
  /** Data that several figures share. */
  payload?: Content;
}

/** One self-contained HTML file. Text and tables are static; the page script draws only the figures. */
export function renderDocument(heading: ReportHeading, { kind, summary, sections, payload }: Parts): string {
  const body = html`${sections.map(
    ({ id, title, content }, i) =>
      html`<section id="${id}"><h2><span>${i + 1}</span> ${title}</h2>${content}</section>\n`,
  )}`;
  return html`<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${securityPolicy(PAGE_SCRIPT)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${heading.title} – Halocline report</title>
<style>${new Markup(PAGE_STYLE)}</style>
</head>
<body>
${header(heading, kind)}
<main>
<section id="summary"><h2>Summary</h2>
${summary}
</section>
<nav aria-label="Contents">${sections.map(({ id, title }, i) => html`<a href="#${id}"><span>${i + 1}</span> ${title}</a>`)}</nav>
<noscript><p class="notice">The figures need JavaScript. The text and tables are complete without it.</p></noscript>
${numberCaptions(body)}
</main>
<footer>Computed with Halocline ${heading.version} from ${heading.modelFile}.</footer>
${payload}
<template id="licences">${PAGE_LICENCES}</template>
<script>${new Markup(PAGE_SCRIPT)}</script>
</body>
</html>
`.text;
}

/** Nothing may be loaded, and no script but the page's own may run. */
export function securityPolicy(script: string, scriptRights: string = ""): Markup {
  const hash = createHash("sha256").update(script).digest("base64");
  return new Markup(
    `default-src 'none'; script-src 'sha256-${hash}'${scriptRights}; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'`,
  );
}

function header(heading: ReportHeading, kind: string): Markup {
  const created = new Date(heading.created).toLocaleString("en-GB", {
    dateStyle: "long",
    timeStyle: "short",
    timeZone: "UTC",
  });
  return html`<header>
<p class="kind">${kind}</p>
<h1>${heading.title}</h1>
${heading.description && html`<p class="description">${heading.description}</p>`}
<p class="provenance"><span>${heading.modelFile}</span> <time datetime="${heading.created}">${created} UTC</time> <span>Halocline ${heading.version}</span></p>
</header>`;
}
