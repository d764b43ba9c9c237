import type { Axis } from "../../../fullorder/mesh/mesh.js";
import { element } from "../../report/drawing/dom.js";
import { capitalise, formatResolved, withUnit } from "../../report/format.js";
import { connectPlayer } from "../../report/page/controls.js";
import { spanOf } from "../../report/range.js";
import type { Outline } from "../outline.js";
import { showsDifference } from "./pictures.js";
import type { State, Store } from "./state.js";
import { choice, rangeInput, toggle } from "./widgets.js";
import { timeText } from "./wording.js";

/** A run plays in about this many pictures, this far apart. */
const [PLAYED_FRAMES, FRAME_MILLISECONDS] = [120, 60];
const SLOWEST_MILLISECONDS = 300;

/** What stands above the maps: the field, the layers and the time. */
export function mapControls(outline: Outline, store: Store): HTMLElement[] {
  const { fields, clock } = outline;
  const names = fields.map(({ name }) => [name, capitalise(name)] as const);
  const compare = choice(store, "compare", "Comparison", [
    ["beside", "Side by side"],
    ["difference", "Difference"],
  ]);
  const fit = toggle(store, "fitted", "Fit colours");
  fit.title = "Spread the colours over this picture, and not over all scenarios";
  store.follow((state) => {
    compare.hidden = !state.pinned;
    fit.hidden = showsDifference(state);
  });
  const layers = element(
    "div",
    "layer-toggles",
    toggle(store, "arrows", "Flow"),
    toggle(store, "isolines", "Isolines"),
    fit,
  );
  return [
    element("div", "toolbar", fields.length > 1 ? choice(store, "field", "Field", names) : "", compare, layers),
    ...(clock.isSteady ? [] : [player(outline, store)]),
  ];
}

function player({ clock }: Outline, store: Store): HTMLElement {
  const last = clock.steps.length - 1;
  const slider = Object.assign(rangeInput("Time", [0, last], 1), { id: "time" });
  const play = Object.assign(element("button", "", "Play"), { type: "button", id: "play" });
  const label = element("span", "reading");
  const stride = Math.ceil(last / PLAYED_FRAMES);
  const milliseconds = Math.min(SLOWEST_MILLISECONDS, (FRAME_MILLISECONDS * PLAYED_FRAMES * stride) / last);
  connectPlayer(slider, play, () => store.update({ frame: slider.valueAsNumber }), { stride, milliseconds });
  store.follow(({ frame }) => {
    slider.valueAsNumber = frame;
    slider.ariaValueText = timeText(clock, clock.times[frame]);
    label.textContent = slider.ariaValueText;
  });
  return element("div", "scrubber", play, slider, label);
}

/** In 3D, what chooses the plan, and what chooses the section. */
export function slicers({ lengthUnit, volume }: Outline, store: Store): HTMLElement[] {
  if (!volume) return [];
  const position = (axis: Axis, isInUse: (state: State) => boolean): HTMLElement => {
    const { range } = volume[axis];
    const slider = rangeInput(`Slice at ${axis}`, range, "any");
    const label = element("span", "reading");
    const row = element("div", "scrubber", slider, label);
    slider.addEventListener("input", () => store.update({ [axis]: slider.valueAsNumber }));
    store.follow((state) => {
      row.hidden = !isInUse(state);
      slider.valueAsNumber = state[axis];
      slider.ariaValueText = withUnit(formatResolved(state[axis], spanOf(range) / 1000), lengthUnit);
      label.textContent = `${axis} = ${slider.ariaValueText}`;
    });
    return row;
  };
  const plans = choice(store, "plan", "Plan", [
    ["slice", "Slice"],
    ["top", "Top"],
    ["bottom", "Bottom"],
  ]);
  const sections = choice(store, "section", "Section", [
    ["y", "Along x"],
    ["x", "Along y"],
  ]);
  const across = (["y", "x"] as const).map((axis) => position(axis, ({ section }) => section === axis));
  const depth = position("z", ({ plan }) => plan === "slice");
  return [
    element("div", "slicer", element("span", "name", "Plan"), plans, depth),
    element("div", "slicer", element("span", "name", "Section"), sections, ...across),
  ];
}
