import { type Content, html, Markup } from "../html.js";

export interface Section {
  id: string;
  title: string;
  content: Content;
}

export interface Table {
  id: string;
  caption: string;
  columns: string[];
  /** The first cell of a row is its heading. */
  rows: Content[][];
  total?: Content[];
  /** Left-aligned cells; otherwise they are numbers and align right. */
  textual?: boolean;
  /** Too wide for a phone, where each row becomes a list. */
  wide?: boolean;
}

export function figure(id: string, caption: Content, content: Content): Markup {
  return html`<figure id="${id}">${content}<figcaption><b class="number">Figure</b> ${caption}</figcaption></figure>`;
}

export function table({ id, caption, columns, rows, total, textual, wide }: Table): Markup {
  const row = ([heading, ...cells]: Content[]): Markup =>
    html`<tr><th scope="row">${heading}</th>${cells.map((cell, i) => html`<td data-column="${columns[i + 1]}">${cell}</td>`)}</tr>`;
  return html`<table id="${id}" class="${textual ? "textual" : "numeric"}${wide && " wide"}">
<caption><b class="number">Table</b> ${caption}</caption>
<thead><tr>${columns.map((column) => html`<th scope="col">${column}</th>`)}</tr></thead>
<tbody>${rows.map(row)}</tbody>${total && html`<tfoot>${row(total)}</tfoot>`}
</table>`;
}

/** A name with a quieter explanation beneath it. */
export function explained(name: string, explanation: string): Markup {
  return html`${name} <small>${explanation}</small>`;
}

export function panel(title: Content, content: Content): Markup {
  return html`<div class="panel"><h4>${title}</h4>${content}</div>`;
}

export function headline(key: string, label: string, value: string, detail: string): Markup {
  return html`<div><dt>${label}</dt><dd data-headline="${key}">${value}</dd><dd class="detail">${detail}</dd></div>`;
}

/** What a report opens with: a few sentences and the main figures. */
export function overview(sentences: (string | undefined)[], headlines: Content[]): Markup {
  return html`<p class="lead">${sentences.filter(Boolean).join(" ")}</p>\n<dl class="headlines">${headlines}</dl>`;
}

export function note(content: Content): Markup {
  return html`<p class="note">${content}</p>`;
}

/** Numbers figures and tables in reading order, once it is known which of them the report has. */
export function numberCaptions(body: Markup): Markup {
  const counts = { Figure: 0, Table: 0 };
  return new Markup(
    body.text.replace(
      /<b class="number">(Figure|Table)/g,
      (opening, kind: keyof typeof counts) => `${opening} ${++counts[kind]}.`,
    ),
  );
}
