// The state as the end of the page's address: #K=900&Q=5&pin.K=864&view.time=0.2. No parameter's name has a point.
import { least } from "d3-array";
import type { Values } from "../../model/scenario.js";
import type { Outline } from "../outline.js";
import { CHOICES, openingState, type State, type Store } from "./state.js";

/** Safari refuses more than three changes of address a second. */
const WRITE_MILLISECONDS = 350;
const PLANES = ["x", "y", "z"] as const;
const CHOICE_KEYS = Object.keys(CHOICES) as (keyof typeof CHOICES)[];

/** Numbers are in model units, as for `--set`. The view is written only where it is not the opening one. */
export function fragmentOf(outline: Outline, state: State): string {
  const opening = openingState(outline);
  const entries = [
    ...Object.entries(state.values),
    ...Object.entries(state.pinned ?? {}).map(([name, value]) => [`pin.${name}`, value]),
    ...(state.frame === opening.frame ? [] : [["view.time", outline.clock.times[state.frame]]]),
    ...(["field", "point", ...CHOICE_KEYS, ...PLANES] as const)
      .filter((key) => state[key] !== opening[key])
      .map((key) => [`view.${key}`, state[key]]),
  ];
  return entries.map((entry) => entry.map((part) => encodeURI(String(part))).join("=")).join("&");
}

/** What cannot be used keeps its opening value, or the nearest that can. `faults` names those of the scenarios. */
export function readFragment(outline: Outline, fragment: string): { state: State; faults: string[] } {
  const { dials, clock, fields, volume } = outline;
  const given = new URLSearchParams(fragment.replace(/^#/, "").replace(/(?<=\de)\+/gi, "%2B"));
  const opening = openingState(outline);
  const number = (key: string): number => Number(given.get(key)?.trim() || Number.NaN);
  const within = (key: string, [low, high]: readonly number[], otherwise: number): number =>
    Number.isFinite(number(key)) ? Math.max(low, Math.min(high, number(key))) : otherwise;
  const scenario = (prefix: string): Values =>
    Object.fromEntries(dials.map(({ name, range, value }) => [name, within(prefix + name, range, value)]));
  const [values, pinned] = [scenario(""), scenario("pin.")];
  const keys = [...given.keys()];
  const point = given.get("view.point")?.split(",").map(Number) ?? [];
  const state: State = {
    ...opening,
    ...Object.fromEntries(
      CHOICE_KEYS.map((key) => [key, CHOICES[key].find((each) => each === given.get(`view.${key}`)) ?? opening[key]]),
    ),
    ...(volume &&
      Object.fromEntries(PLANES.map((axis) => [axis, within(`view.${axis}`, volume[axis].range, opening[axis])]))),
    values,
    pinned: dials.length > 0 && keys.some((key) => key.startsWith("pin.")) ? pinned : undefined,
    frame: least(clock.times.keys(), (frame) => Math.abs(clock.times[frame] - number("view.time"))) ?? opening.frame,
    field: fields.find(({ name }) => name === given.get("view.field"))?.name ?? opening.field,
    point: point.length === 3 && point.every(Number.isFinite) ? [point[0], point[1], point[2]] : undefined,
  };
  const used = (key: string): number => (key.startsWith("pin.") ? pinned[key.slice(4)] : values[key]);
  return { state, faults: keys.filter((key) => !key.startsWith("view.") && used(key) !== number(key)) };
}

/** Keeps the address and the store in step, in both directions. */
export function followAddress(outline: Outline, store: Store, report: (faults: readonly string[]) => void): void {
  let timer: number | undefined;
  let addressed: State | undefined;
  const read = (): void => {
    const { state, faults } = readFragment(outline, location.hash);
    clearTimeout(timer);
    timer = undefined;
    store.update(state);
    addressed = store.state;
    report(faults);
  };
  const write = (): void => {
    timer = undefined;
    if (addressed === store.state) return;
    addressed = store.state;
    report([]);
    try {
      history.replaceState(null, "", `#${fragmentOf(outline, addressed)}`);
      timer = window.setTimeout(write, WRITE_MILLISECONDS);
    } catch {
      // A mail program's sandbox may allow no address, and the page works without one.
    }
  };
  read();
  addEventListener("hashchange", read);
  store.follow(() => {
    timer ??= window.setTimeout(write);
  });
}
