import { isFlat, type Range, spanOf } from "../range.js";
import type { View } from "./views.js";

const BINS = 2000;
/** The share of the pictures' area that counts as a peak, at each end of the range. */
const PEAK_AREA = 0.015;
/** A peak is compressed when it takes more than this share of the range. */
const STEEP_PEAK = 0.3;
/** With less of the range than this outside the peaks, they are all that there is to see. */
const LEAST_CORE = 0.02;

/**
 * What is left of `range` without its narrow peaks, such as the centres of drawdown cones; undefined when it has
 * none. Values count by area, because meshes are finest just there. Each frame holds all the views, end to end.
 */
export function coreRange(views: readonly View[], frames: readonly Float64Array[], range: Range): Range | undefined {
  if (isFlat(range)) return undefined;
  const areas = views.flatMap((view) => vertexAreas(view).map((area) => area / views.length));
  let [lowest, highest] = [BINS, 0];
  for (const values of frames) {
    const histogram = new Float64Array(BINS);
    for (let i = 0; i < values.length; i++) {
      histogram[Math.min(BINS - 1, Math.floor((BINS * (values[i] - range[0])) / spanOf(range)))] += areas[i];
    }
    lowest = Math.min(lowest, peakBins(histogram));
    highest = Math.max(highest, BINS - peakBins(histogram.reverse()));
  }
  const [below, above] = [lowest, BINS - highest].map((bins) => (bins > STEEP_PEAK * BINS ? bins / BINS : 0));
  if (below + above === 0 || below + above > 1 - LEAST_CORE) return undefined;
  return [range[0] + below * spanOf(range), range[1] - above * spanOf(range)];
}

function peakBins(histogram: Float64Array): number {
  let [bins, area] = [0, histogram[0]];
  while (bins < BINS && area < PEAK_AREA) area += histogram[++bins];
  return bins;
}

/** They sum to 1. */
function vertexAreas({ x, y, slice: { triangles } }: View): number[] {
  const areas = new Array<number>(x.length).fill(0);
  let total = 0;
  for (let i = 0; i < triangles.length; i += 3) {
    const [a, b, c] = triangles.subarray(i, i + 3);
    const area = Math.abs((x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a]));
    for (const vertex of [a, b, c]) areas[vertex] += area;
    total += 3 * area;
  }
  return areas.map((area) => area / total);
}
