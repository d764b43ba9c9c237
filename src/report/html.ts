/** Text that is safe to write into a page as it is. */
export class Markup {
  constructor(readonly text: string) {}
}

/** Strings and numbers are escaped; `false` and `undefined` leave nothing, for optional parts. */
export type Content = Markup | string | number | false | undefined | Content[];

function serialise(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(serialise).join("");
  if (content === false || content === undefined) return "";
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template tag that escapes whatever is not already markup, so a user's name can only ever be text. */
export function html(literals: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(literals.map((literal, i) => literal + serialise(contents[i])).join(""));
}

/** Data for the page script. Without a literal "<", nothing in it can end the element or open a comment. */
export function embedJson(value: unknown): Markup {
  return html`<script type="application/json">${new Markup(JSON.stringify(value).replaceAll("<", "\\u003c"))}</script>`;
}
