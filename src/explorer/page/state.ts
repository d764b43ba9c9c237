import type { Axis, Point } from "../../../fullorder/mesh/mesh.js";
import type { Values } from "../../model/scenario.js";
import type { Outline } from "../outline.js";
import type { Cut } from "../worker/plates.js";

export const CHOICES = {
  compare: ["beside", "difference"],
  plan: ["slice", "top", "bottom"],
  /** The axis that the section crosses. */
  section: ["y", "x"],
  arrows: ["on", "off"],
  isolines: ["on", "off"],
  /** The colours span the picture, and not all scenarios. */
  fitted: ["on", "off"],
} as const;
export type Choices = { readonly [Key in keyof typeof CHOICES]: (typeof CHOICES)[Key][number] };

/** All that the reader has chosen. `x`, `y` and `z` are where a 3D mesh is sliced. */
export interface State extends Choices, Readonly<Record<Axis, number>> {
  readonly values: Values;
  readonly pinned?: Values;
  /** A place in the clock's lists. */
  readonly frame: number;
  readonly field: string;
  readonly point?: Point;
}

export function openingState({ dials, clock, fields, volume }: Outline): State {
  return {
    values: Object.fromEntries(dials.map(({ name, value }) => [name, value])),
    pinned: undefined,
    point: undefined,
    frame: clock.steps.length - 1,
    field: fields[0].name,
    compare: "beside",
    plan: "slice",
    section: "y",
    arrows: "on",
    isolines: "on",
    fitted: "off",
    x: volume?.x.at ?? 0,
    y: volume?.y.at ?? 0,
    z: volume?.z.at ?? 0,
  };
}

/** The present scenario, and then the pinned one if there is one. */
export function scenariosOf({ values, pinned }: State): Values[] {
  return pinned ? [values, pinned] : [values];
}

export function cutsOf({ volume }: Outline, state: State): Cut[] {
  if (!volume) return ["whole"];
  const { plan, section } = state;
  return [plan === "slice" ? { normal: "z", at: state.z } : plan, { normal: section, at: state[section] }];
}

export class Store {
  private readonly listeners: ((state: State) => void)[] = [];

  constructor(public state: State) {}

  update(changes: Partial<State>): void {
    this.state = { ...this.state, ...changes };
    for (const listener of this.listeners) listener(this.state);
  }

  /** Calls `listener` now, and after every change. */
  follow(listener: (state: State) => void): void {
    this.listeners.push(listener);
    listener(this.state);
  }
}
