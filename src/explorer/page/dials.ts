import { groups } from "d3-array";
import { element } from "../../report/drawing/dom.js";
import { formatUnit, titleWithUnit } from "../../report/format.js";
import type { Dial, Outline } from "../outline.js";
import { openingState, type Store } from "./state.js";
import { button, rangeInput } from "./widgets.js";
import { cleaned, dialText } from "./wording.js";

/** Dragging gives round numbers, about this many of them over the range. */
const STOPS = 200;

/** A slider for each parameter, and the buttons that pin and reset the scenario. */
export function scenarioControls(outline: Outline, store: Store): HTMLElement[] {
  if (outline.dials.length === 0) return [element("p", "note", "This surrogate was trained for one scenario only.")];
  const lists = groups(outline.dials, ({ group }) => group).map(([group, dials]) => {
    const rows = element("div", "dials", ...dials.map((dial) => dialRow(dial, store)));
    return group ? element("details", "", element("summary", "", `${group} (${dials.length})`), rows) : rows;
  });
  const pin = button("", () => store.update({ pinned: store.state.pinned ? undefined : store.state.values }));
  const swap = button("Swap", () => store.update({ values: store.state.pinned, pinned: store.state.values }));
  const reset = button("Reset", () => store.update({ values: openingState(outline).values }));
  pin.classList.add("primary");
  swap.title = "Exchange this scenario and the pinned one";
  store.follow(({ pinned }) => {
    pin.textContent = pinned ? "Unpin" : "Pin to compare";
    swap.hidden = !pinned;
  });
  return [...lists, element("div", "buttons", pin, swap, reset)];
}

function dialRow(dial: Dial, store: Store): HTMLElement {
  const { name, label, unit, scale, range, isLogarithmic } = dial;
  const shown = (value: number): number => cleaned(value / scale);
  const positionOf = (value: number): number => (isLogarithmic ? Math.log10(shown(value)) : shown(value));
  const [low, high] = range.map(positionOf);
  const slider = Object.assign(rangeInput(label, [low, high], "any"), { name });
  const box = Object.assign(element("input", ""), { type: "number", step: "any", id: `value-${name}` });
  Object.assign(box, { min: shown(range[0]), max: shown(range[1]), ariaLabel: titleWithUnit(label, unit) });
  const pinnedText = element("span", "pinned");

  const set = (amount: number): void => {
    const value = Math.max(range[0], Math.min(range[1], amount * scale));
    store.update({ values: { ...store.state.values, [name]: value } });
  };
  slider.addEventListener("input", () => {
    const position = slider.valueAsNumber;
    const amount = isLogarithmic ? 10 ** position : position;
    const spacing = ((high - low) / STOPS) * (isLogarithmic ? amount * Math.LN10 : 1);
    const step = 10 ** Math.floor(Math.log10(spacing));
    const rounded = cleaned(Math.round(amount / step) * step);
    const margin = (high - low) / STOPS / 10;
    set(position < low + margin ? -Infinity : position > high - margin ? Infinity : rounded);
  });
  box.addEventListener("change", () => {
    if (Number.isFinite(box.valueAsNumber)) set(box.valueAsNumber);
    box.value = `${shown(store.state.values[name])}`;
  });

  let displayed: number | undefined;
  store.follow(({ values, pinned }) => {
    pinnedText.textContent = pinned ? `pinned ${dialText(dial, pinned[name])}` : "";
    // Playing updates the store too, and must not wipe what is being typed.
    if (values[name] === displayed) return;
    displayed = values[name];
    box.value = `${shown(displayed)}`;
    slider.valueAsNumber = positionOf(displayed);
    slider.ariaValueText = dialText(dial, displayed);
  });
  const [from, to] = range.map((end) => element("span", "", dialText(dial, end)));
  const caption = Object.assign(element("label", "", label), { htmlFor: box.id });
  return element(
    "div",
    "dial",
    element("div", "dial-head", caption, box, element("span", "unit", formatUnit(unit))),
    slider,
    element("div", "dial-ends", from, pinnedText, to),
  );
}
