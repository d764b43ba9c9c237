import { listAt, sortedUnion } from "../../numerics/index-lists.js";
import type { Connection, Materials } from "../aquifer.js";
import { type Grid, isotropic, scaled } from "../grid/grid.js";
import type { Locator } from "../mesh/locator.js";
import { cellCount, extent, type Interval, type Point } from "../mesh/mesh.js";
import { outlineFaces, outwardNormal } from "../mesh/outline.js";
import { transect } from "../mesh/transect.js";
import { EquivalentRadii, type LineSource } from "./equivalent-radius.js";

// The least of ln(equivalent radius / radius) + skin, which keeps the index positive and finite.
const LEAST_RESISTANCE = 1e-3;
// Peaceman's equivalent radius of a square cell, over its side.
const PEACEMAN = 0.2;

export interface Bore {
  readonly at: Point;
  /** The whole depth of the mesh, if not given. */
  readonly screen?: Interval;
  readonly radius: number;
  readonly skin: number;
}

export interface Screened {
  readonly connections: Connection[];
  readonly screen: Interval;
  /** Why the head in the well is less exact than usual. */
  readonly caveat?: "on the outline" | "cells too small";
}

interface Level extends LineSource {
  readonly z: number;
  /** Its length within the screen, and that length's transmissivity. */
  readonly screened: number;
  readonly cells: Connection["cells"];
}

/** Ties wells to a grid, with Thiem's index 2π·T / (ln(equivalent radius / radius) + skin). */
export class WellConnector {
  private radii: EquivalentRadii | undefined;

  constructor(
    private readonly grid: Grid,
    private readonly locator: Locator,
    private readonly materials: Materials,
  ) {}

  /** There are no connections if the screen misses the mesh. */
  connect(bore: Bore): Screened {
    const { levels, cell } = this.grid.mesh.geometry === "plan" ? this.planLevel(bore) : this.levels(bore);
    if (!levels.some(({ screened }) => screened > 0)) return { connections: [], screen: [0, 0] };
    const exact = this.logRatios(bore, cell, levels);
    const ratios = exact ?? levels.map(() => Math.log((PEACEMAN * this.widthOf(cell)) / bore.radius));
    const connections = levels.flatMap(({ sites, weights, z, screened, cells }, k) => {
      const transmissivity = cells.reduce((sum, part) => sum + part.transmissivity, 0);
      const index = (2 * Math.PI * transmissivity) / Math.max(LEAST_RESISTANCE, ratios[k] + bore.skin);
      return screened > 0 ? { sites, weights, z, length: screened, index, cells } : [];
    });
    const [low, high] = extent(levels.map(({ z }) => z));
    const screen: Interval = [Math.max(low, bore.screen?.[0] ?? low), Math.min(high, bore.screen?.[1] ?? high)];
    const isTooFine = levels.some(({ screened }, k) => screened > 0 && ratios[k] + bore.skin < -10 * LEAST_RESISTANCE);
    return { connections, screen, caveat: exact ? (isTooFine ? "cells too small" : undefined) : "on the outline" };
  }

  private horizontal(cell: number): number {
    const tensor = this.materials.conductivity.subarray(6 * cell);
    const { geometry } = this.grid.mesh;
    return geometry === "plan" || geometry === "volume" ? Math.sqrt(tensor[0] * tensor[1] - tensor[3] ** 2) : tensor[0];
  }

  private widthOf(cell: number): number {
    const { mesh } = this.grid;
    const [low, high] = extent(Array.from(listAt(mesh.cells, cell), (node) => mesh.x[node]));
    return high - low;
  }

  private planLevel({ at }: Bore): { levels: Level[]; cell: number } {
    const location = this.locator.locate(at);
    if (!location) return { levels: [], cell: -1 };
    const around = this.locator.candidates(at).filter((cell) => this.locator.weightsIn(cell, at));
    const share = (cell: number): number => this.materials.thickness[cell] / around.length;
    const level = {
      ...this.grid.intake(location),
      z: 0,
      length: 1,
      screened: around.reduce((sum, cell) => sum + share(cell), 0),
      cells: around.map((cell) => ({ cell, transmissivity: share(cell) * this.horizontal(cell) })),
    };
    return { levels: [level], cell: location.cell };
  }

  /** One where the well passes from cell to cell. Each takes the stretches beside it by its shape function. */
  private levels({ at, screen = [-Infinity, Infinity] }: Bore): { levels: Level[]; cell: number } {
    const crossings = transect(this.grid.mesh, "z", at);
    const sums = crossings.map(() => ({ length: 0, screened: 0, cells: [] as Connection["cells"][number][] }));
    let screenedCell = -1;
    for (let k = 1; k < crossings.length; k++) {
      const [bottom, top] = [crossings[k - 1].position, crossings[k].position];
      const cell = this.locator.locate([at[0], at[1], (bottom + top) / 2])?.cell;
      if (cell === undefined) continue;
      const [low, high] = [Math.max(bottom, screen[0]), Math.min(top, screen[1])];
      const screened = high - low > 1e-9 * (top - bottom) ? high - low : 0;
      const upper = screened && ((low + high) / 2 - bottom) / (top - bottom);
      if (screened > 0) screenedCell = cell;
      for (const [end, share] of [1 - upper, upper].entries()) {
        sums[k - 1 + end].length += (top - bottom) / 2;
        sums[k - 1 + end].screened += share * screened;
        sums[k - 1 + end].cells.push({ cell, transmissivity: share * screened * this.horizontal(cell) });
      }
    }
    const levels = crossings.map((crossing, k) => ({
      ...this.grid.intake({ ...crossing, cell: screenedCell }),
      ...sums[k],
      z: crossing.position,
    }));
    return { levels, cell: screenedCell };
  }

  private logRatios({ at, radius }: Bore, cell: number, levels: readonly Level[]): number[] | undefined {
    const { mesh } = this.grid;
    // In a section a well is a trench of unit length, with the aquifer's own head.
    if (mesh.geometry === "section") return levels.map(() => 0);
    if (mesh.geometry === "axisymmetric" && at[0] > 0) return levels.map(() => Math.log(at[0] / radius));
    this.radii ??= this.prepareRadii();
    return this.radii.logRatios(at, cell, radius, levels);
  }

  private prepareRadii(): EquivalentRadii {
    const { grid } = this;
    const { mesh } = grid;
    const outline = outlineFaces(mesh);
    const faces = Array.from(outline.cells, (_, face) => listAt(outline, face));
    const isRadial = mesh.geometry === "axisymmetric";
    const isSide = (nodes: Int32Array): boolean =>
      Math.abs(outwardNormal(mesh, nodes)[2]) < 0.5 && !(isRadial && nodes.every((node) => mesh.x[node] === 0));
    const isRim = new Uint8Array(grid.positions.x.length);
    for (const site of grid.sitesAt(sortedUnion(faces.filter(isSide)))) isRim[site] = 1;
    const { thickness } = this.materials;
    if (isRadial) return new EquivalentRadii(grid, isotropic(thickness.map(() => 1)), isRim, isotropic(thickness));
    const reciprocals = new Float64Array(cellCount(mesh)).map((_, cell) => 1 / this.horizontal(cell));
    return new EquivalentRadii(grid, scaled(this.materials.conductivity, reciprocals), isRim);
  }
}
