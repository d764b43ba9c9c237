/** What a reader without JavaScript sees. */
export function visibleText(page: string) {
  const markup = page.replace(/<(script|style|template)\b.*?<\/\1>/gs, "");
  return markup.replace(/<[^>]+>/g, " ").replace(/\s+/g, " ");
}
