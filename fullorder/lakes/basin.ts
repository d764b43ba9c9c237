import { lastAtOrBelow } from "../geostatistics/interpolation.js";

// The area never falls below this share of the largest, so that a level is defined in an empty basin.
const LEAST_AREA = 1e-4;
// Losses die away over this last share of the depth.
const FILM = 1e-3;
const MOST_LEVELS = 64;

/** A stage–volume curve: cubic between its points, so that the area, which is its slope, is continuous. */
export class Basin {
  /** The lowest level that losses can bring about. */
  readonly bottom: number;
  /** The depth over which they die away. */
  readonly film: number;
  /** A typical volume. */
  readonly capacity: number;

  /** Beyond the first and the last point the banks are upright. `depth` is a typical one. */
  private constructor(
    private readonly levels: Float64Array,
    private readonly volumes: Float64Array,
    private readonly areas: Float64Array,
    depth: number,
  ) {
    [this.bottom] = levels;
    this.film = FILM * depth;
    this.capacity = this.volume(this.bottom + depth);
  }

  static upright(bottom: number, area: number, depth: number): Basin {
    return new Basin(Float64Array.of(bottom), Float64Array.of(0), Float64Array.of(area), depth);
  }

  /**
   * Through two or more rising points. Each has the slope of the parabola through it and its neighbours, but at most
   * 2.5 times that of either chord. Below 3 the cubics cannot turn back (Fritsch and Carlson).
   */
  static through(levels: Float64Array, volumes: Float64Array, depth: number, topArea?: number): Basin {
    const last = levels.length - 1;
    const chords = Array.from({ length: last }, (_, i) => (volumes[i + 1] - volumes[i]) / (levels[i + 1] - levels[i]));
    const least = LEAST_AREA * chords.reduce((largest, chord) => Math.max(largest, chord));
    const areas = levels.map((level, point) => {
      const i = Math.max(0, Math.min(last - 2, point - 1));
      const bend = last > 1 ? (chords[i + 1] - chords[i]) / (levels[i + 2] - levels[i]) : 0;
      const slope = (point === last && topArea) || chords[i] + bend * (2 * level - levels[i] - levels[i + 1]);
      const chord = Math.min(chords[Math.max(0, point - 1)], chords[Math.min(last - 1, point)]);
      return Math.min(2.5 * chord, Math.max(least, slope));
    });
    return new Basin(levels, volumes, areas, depth);
  }

  /** The basin over patches of ground with these elevations and areas. */
  static over(elevations: Float64Array, areas: Float64Array, depth: number): Basin {
    const sorted = elevations.toSorted();
    const [lowest, highest] = [sorted[0], sorted[sorted.length - 1]];
    const total = areas.reduce((sum, area) => sum + area);
    if (highest - lowest <= FILM * depth) return Basin.upright(lowest, total, depth);
    const spacing = (highest - lowest) / MOST_LEVELS;
    const kept = [lowest];
    for (const level of sorted)
      if (Math.min(level - kept[kept.length - 1], highest - level) >= spacing) kept.push(level);
    // One more point keeps the whole area above the highest ground, however steeply the last of it rises.
    const levels = Float64Array.from([...kept, highest, highest + spacing]);
    const volumes = levels.map((level) =>
      areas.reduce((sum, area, i) => sum + area * Math.max(0, level - elevations[i]), 0),
    );
    return Basin.through(levels, volumes, depth, total);
  }

  volume(level: number): number {
    return this.derivative(0, level);
  }

  area(level: number): number {
    return this.derivative(1, level);
  }

  /** The derivative of the area by the level. */
  widening(level: number): number {
    return this.derivative(2, level);
  }

  private derivative(order: 0 | 1 | 2, level: number): number {
    const { levels, volumes, areas } = this;
    const point = lastAtOrBelow(levels, level);
    const above = point + 1;
    const rise = level - levels[point];
    let [square, cube] = [0, 0];
    if (rise >= 0 && above < levels.length) {
      const span = levels[above] - levels[point];
      const chord = (volumes[above] - volumes[point]) / span;
      square = (3 * chord - 2 * areas[point] - areas[above]) / span;
      cube = (areas[point] + areas[above] - 2 * chord) / (span * span);
    }
    if (order === 0) return volumes[point] + rise * (areas[point] + rise * (square + rise * cube));
    return order === 1 ? areas[point] + rise * (2 * square + 3 * rise * cube) : 2 * square + 6 * rise * cube;
  }
}
