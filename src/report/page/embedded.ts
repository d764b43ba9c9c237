/** The data that the renderer left inside an element. */
export function embeddedData<Payload>(host: Element): Payload {
  return JSON.parse(host.querySelector(":scope > script")?.textContent ?? "");
}

export function allElements(selector: string, within: ParentNode = document): HTMLElement[] {
  return [...within.querySelectorAll<HTMLElement>(selector)];
}
