import { nice } from "d3-array";
import { linearTicks, type Tick } from "../../report/drawing/axes.js";
import { divergingScale, sequentialScale } from "../../report/drawing/colour-scale.js";
import { describePoint, isolineLevels } from "../../report/drawing/field-key.js";
import type { Picture } from "../../report/drawing/field-map.js";
import { FULL_MODEL_STYLE } from "../../report/drawing/palette.js";
import type { Surface } from "../../report/drawing/surface.js";
import { capitalise, formatNumber, titleWithUnit, withUnit } from "../../report/format.js";
import { finiteRange, largestMagnitude, type Range, spanOf } from "../../report/range.js";
import type { FieldScale } from "../../report/views/frames.js";
import type { Outline } from "../outline.js";
import type { Plate } from "../worker/plates.js";
import type { Layer } from "../worker/service.js";
import type { State } from "./state.js";
import { readingText, SCENARIO_STYLES } from "./wording.js";

const ISOLINES = 8;
/** Relief below this share of the colour scale is noise, and gets no isolines. */
const LEAST_RELIEF = 1e-3;
/** The share of the map's area in which no arrow is cut to the longest. */
const UNCUT_AREA = 0.9;
const SAMPLED_TRIANGLES = 1500;
/** A slice marks the chosen point within this share of the mesh's extent across it. */
const NEAR_SLICE = 0.01;

/** A column of the figure, with a picture for each plate. */
export interface Pane {
  readonly title: string;
  readonly pictures: Picture[];
}

/** `layers` has a list for each of the state's scenarios, with a layer for each plate. */
export function panesOf(outline: Outline, state: State, plates: readonly Plate[], layers: readonly Layer[][]): Pane[] {
  const field = fieldOf(outline, state);
  const isDifference = showsDifference(state);
  const drawn = isDifference ? [layers[0].map((layer, i) => difference(layer, layers[1][i]))] : layers;
  const reached = finiteRange(drawn.flat().map(({ values }) => values)) ?? [0, 0];
  const limit = nice(0, largestMagnitude(reached), 2)[1];
  const scale = isDifference
    ? divergingScale(limit)
    : state.fitted === "on"
      ? sequentialScale(reached)
      : sequentialScale(widened(field, reached), field.core);
  const levels = state.isolines === "on" ? levelsOf(field, reached, state) : [];
  const reference = Math.max(...drawn.flatMap((list) => list.map((layer, i) => typicalFlux(layer, plates[i].surface))));
  const description = titleWithUnit(isDifference ? `Change in ${field.name}` : capitalise(field.name), field.unit);
  const panes = drawn.map((list, pane) => ({
    title: isDifference ? "This scenario minus the pinned one" : state.pinned ? SCENARIO_STYLES[pane].label : "",
    pictures: list.map(({ values, flux }, i): Picture => {
      const { axes, surface } = plates[i];
      const readOut: Picture["readOut"] = ({ point, sample, triangle }) => {
        const readings = layers.map((each) => sample(each[i].values));
        const names = state.pinned ? SCENARIO_STYLES.map(({ label }) => label) : [capitalise(field.name)];
        const speed = flux && formatNumber(Math.hypot(flux[2 * triangle], flux[2 * triangle + 1]), 2);
        return [
          describePoint(point, axes, surface, outline.lengthUnit),
          ...readings.map((value, k) => `${names[k]}: ${readingText(value, field.unit, field.core ?? field.range)}`),
          ...(isDifference ? [`Change: ${readingText(sample(values), field.unit, scale.range)}`] : []),
          ...(speed ? [`${fluxName(outline, state)}: ${withUnit(speed, outline.fluxUnit)}`] : []),
        ];
      };
      return {
        values,
        scale,
        description,
        readOut,
        isolines: { levels, over: scale, fields: [{ style: { ...FULL_MODEL_STYLE, label: field.name }, values }] },
        flow: flux && reference > 0 ? { vectors: flux, reference } : undefined,
        marker: markerOn(plates[i], outline, state),
      };
    }),
  }));
  return panes.reverse();
}

export function fieldOf({ fields }: Outline, { field }: State): FieldScale {
  return fields.find(({ name }) => name === field) ?? fields[0];
}

export function showsDifference({ pinned, compare }: State): boolean {
  return pinned !== undefined && compare === "difference";
}

/** Whether the colours span this picture alone. */
export function isFitted(state: State): boolean {
  return state.fitted === "on" || showsDifference(state);
}

export function fluxName({ volume }: Outline, state: State): string {
  return `${showsDifference(state) ? "Change in " : ""}Darcy flux${volume ? " along the map" : ""}`;
}

function difference(present: Layer, pinned: Layer): Layer {
  const { flux } = pinned;
  return {
    values: present.values.map((value, i) => value - pinned.values[i]),
    flux: flux && present.flux?.map((part, i) => part - flux[i]),
  };
}

/** The scale was fitted to a few scenarios, and another may go beyond it. */
function widened({ range, isPhysical }: FieldScale, reached: Range): Range {
  const isBlank = reached[0] === 0 && reached[1] === 0;
  return isPhysical || isBlank ? range : [Math.min(range[0], reached[0]), Math.max(range[1], reached[1])];
}

/** The colours hold for all scenarios, but isolines are fitted to the picture, or a mild scenario would have none. */
function levelsOf(field: FieldScale, reached: Range, state: State): Tick[] {
  if (field.isPhysical && !isFitted(state)) return isolineLevels(field);
  const isDifference = showsDifference(state);
  const core = field.core ?? field.range;
  const range: Range = isFitted(state) ? reached : [Math.max(core[0], reached[0]), Math.min(core[1], reached[1])];
  if (!(spanOf(range) > LEAST_RELIEF * spanOf(core))) return [];
  const margin = spanOf(range) / 100;
  const levels = linearTicks(range, ISOLINES).filter(({ value }) => !isDifference || value !== 0);
  return levels.filter(({ value }) => value > range[0] + margin && value < range[1] - margin);
}

/** Rounded up to 1, 2 or 5. Triangles count by area, because meshes are finest where the flow is fastest. */
function typicalFlux({ flux }: Layer, { x, y, triangles }: Surface): number {
  if (!flux) return 0;
  const count = Math.min(SAMPLED_TRIANGLES, flux.length / 2);
  const samples = Array.from({ length: count }, (_, sample) => {
    const triangle = Math.floor((sample * flux.length) / 2 / count);
    const [a, b, c] = triangles.subarray(3 * triangle, 3 * triangle + 3);
    const area = Math.abs((x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a]));
    return { area, size: Math.hypot(flux[2 * triangle], flux[2 * triangle + 1]) };
  })
    .filter(({ size }) => size > 0)
    .sort((a, b) => a.size - b.size);
  let left = UNCUT_AREA * samples.reduce((sum, { area }) => sum + area, 0);
  for (const { area, size } of samples) {
    left -= area;
    const decade = 10 ** Math.floor(Math.log10(size));
    if (left <= 0) return decade * ([1, 2, 5].find((factor) => factor * decade >= size) ?? 10);
  }
  return 0;
}

/** Plans mark the point at any depth. */
function markerOn({ axes, at }: Plate, { volume }: Outline, { point }: State): Picture["marker"] {
  if (!point) return undefined;
  const [across, up, out] = axes.map((axis) => point["xyz".indexOf(axis)]);
  const isSection = volume && at !== undefined && axes[2] !== "z";
  return isSection && Math.abs(out - at) > NEAR_SLICE * spanOf(volume[axes[2]].range) ? undefined : [across, up];
}
