// Plain form controls, which bring their own keyboard use.
import { element } from "../../report/drawing/dom.js";
import type { Choices, State, Store } from "./state.js";

export function byId(id: string): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

export function button(label: string, act: () => unknown): HTMLButtonElement {
  const node = Object.assign(element("button", "", label), { type: "button" });
  node.addEventListener("click", act);
  return node;
}

export function rangeInput(label: string, [min, max]: readonly number[], step: number | "any"): HTMLInputElement {
  const attributes = { type: "range", ariaLabel: label, min: `${min}`, max: `${max}`, step: `${step}` };
  return Object.assign(element("input", ""), attributes, { autocomplete: "off" });
}

/** A row of radio buttons for one key of the state. */
export function choice<Key extends keyof Choices | "field">(
  store: Store,
  key: Key,
  label: string,
  options: readonly (readonly [value: State[Key], label: string])[],
): HTMLElement {
  const items = options.map(([value, text]) => {
    const input = Object.assign(element("input", ""), { type: "radio", name: `view.${key}`, value });
    input.addEventListener("change", () => store.update({ [key]: value }));
    store.follow((state) => {
      input.checked = state[key] === value;
    });
    return element("label", "", input, element("span", "", text));
  });
  return Object.assign(element("div", "choice", ...items), { role: "radiogroup", ariaLabel: label });
}

export function toggle(store: Store, key: "arrows" | "isolines" | "fitted", label: string): HTMLElement {
  const input = Object.assign(element("input", ""), { type: "checkbox" });
  input.addEventListener("change", () => store.update({ [key]: input.checked ? "on" : "off" }));
  store.follow((state) => {
    input.checked = state[key] === "on";
  });
  return element("label", "toggle", input, label);
}

/** Lets the browser paint and take input. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}
