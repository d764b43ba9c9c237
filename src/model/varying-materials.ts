import type { Aquifer } from "../../fullorder/aquifer.js";
import { FiniteElements } from "../../fullorder/grid/finite-elements.js";
import { axesOf, cellCount, centre } from "../../fullorder/mesh/mesh.js";
import { onDemand, type Piece, type Property, type Varying } from "../../fullorder/varying.js";
import { range } from "../../numerics/index-lists.js";
import { statesComponents } from "./conductivity.js";
import { scalesAsAWhole } from "./expression.js";
import { isReadLive } from "./processes/media.js";
import { PROCESS_SETTINGS } from "./processes/properties.js";
import type { ValueReader } from "./reader.js";
import type { Scenario } from "./scenario.js";
import type { MaterialEntry, ModelFile } from "./schema.js";
import type { Site } from "./site.js";
import type { Path } from "./source.js";
import type { Value } from "./value.js";
import { Selection } from "./where.js";

const DISPERSIVITIES = ["longitudinal", "transverse", "vertical"] as const;
const SCALARS = ["porosity", "diffusion", "specificStorage", "specificYield"] as const;

/** A setting that depends on the scenario, and the entries of a property that it multiplies or divides. */
interface Use {
  readonly path: Path;
  readonly value: Value;
  readonly entries: Int32Array;
  readonly power: 1 | -1;
}

/**
 * Makes the materials follow the parameters that have a range, as ratios to the values that they were read with.
 * A setting that cannot follow stays among the reader's frozen ones, and its parameters are then not varied.
 */
export function varyingMaterials(
  reader: ValueReader,
  site: Site,
  scenario: Scenario,
  aquifer: Aquifer,
  { materials: entries = [], mesh: meshEntry }: ModelFile,
): Varying | undefined {
  if (![...reader.frozen.values()].some(({ path }) => path[0] === "materials")) return undefined;
  for (const [key, { path }] of reader.frozen) if (isReadLive(path, aquifer.isStabilized)) reader.frozen.delete(key);
  const { mesh } = site;
  const isRectangular = meshEntry?.box !== undefined && meshEntry.layers === undefined;
  const zones = entries.map((entry, index) =>
    entry?.where
      ? new Selection(reader, site, ["materials", index, "where"], entry.where).cells()
      : range(0, cellCount(mesh)),
  );
  /** The uses of one setting, in the cells where no later material has replaced it. */
  const usesOf = (
    keys: Path,
    states: (entry: MaterialEntry) => unknown,
    places: (cell: number) => number[],
    power: 1 | -1 = 1,
    isLeft: (cell: number) => boolean = () => true,
  ): Use[] => {
    const owners = new Int32Array(cellCount(mesh)).fill(-1);
    for (const [index, entry] of entries.entries())
      if (entry && states(entry) !== undefined) for (const cell of zones[index]) owners[cell] = index;
    return zones.flatMap((cells, index) => {
      const setting = reader.frozen.get(["materials", index, ...keys].join());
      return setting
        ? {
            ...setting,
            power,
            entries: Int32Array.from(
              [...cells].filter((cell) => owners[cell] === index && isLeft(cell)).flatMap(places),
            ),
          }
        : [];
    });
  };
  const axes = axesOf(mesh.geometry);
  const anisotropy = ({ anisotropy: ratio, conductivity }: MaterialEntry): unknown =>
    ratio ?? ((conductivity && statesComponents(conductivity)) || undefined);
  const isUpright = ({ path }: Use): boolean =>
    Object.keys(entries[Number(path[1])]?.conductivity ?? {})
      .sort()
      .join() === axes.join();
  const components = axes.flatMap((axis, k) =>
    // A well's equivalent radius holds only while the two horizontal components keep their ratio.
    aquifer.wells.length > 0 && axis !== "z" && axes.includes("y")
      ? []
      : usesOf(
          ["conductivity", axis],
          (entry) => entry.conductivity,
          (cell) => [6 * cell + k],
        ),
  );
  // The correction for eddies in skewed cells is proportional to a whole tensor, but not to its components.
  const keepsShape = aquifer.buoyancy !== 0 && !isRectangular;
  const verticalIsStated = new Set(
    entries.flatMap((entry, index) => (entry?.dispersivity?.vertical === undefined ? [] : [...zones[index]])),
  );
  const uses: Partial<Record<Property, Use[]>> = {
    conductivity: [
      ...usesOf(
        ["conductivity"],
        (entry) => entry.conductivity,
        (cell) => [...range(6 * cell, 6 * cell + 3)],
      ),
      ...(keepsShape
        ? []
        : [
            ...components.filter(isUpright),
            ...usesOf(["anisotropy"], anisotropy, (cell) => [6 * cell + axes.indexOf("z")], -1),
          ]),
    ],
  };
  for (const key of SCALARS)
    uses[key] = usesOf(
      [key],
      (entry) => entry[key],
      (cell) => [cell],
    );
  for (const key of DISPERSIVITIES)
    uses[key] = usesOf(
      ["dispersivity", key],
      (entry) => entry.dispersivity?.[key],
      (cell) => [cell],
    );
  for (const [property, { keys, states }] of Object.entries(PROCESS_SETTINGS))
    uses[property as Property] = usesOf(keys, states, (cell) => [cell]);
  uses.vertical?.push(
    ...usesOf(
      ["dispersivity", "transverse"],
      (entry) => entry.dispersivity?.transverse,
      (cell) => [cell],
      1,
      (cell) => !verticalIsStated.has(cell),
    ),
  );

  const pieces: Varying["pieces"] = {};
  const followers: ((cell: number) => void)[] = [];
  for (const [property, list] of Object.entries(uses) as [Property, Use[]][]) {
    const values = aquifer.materials[property];
    if (!values) continue;
    const follower = new Follower(site, scenario, values, list);
    const found = list.length > 0 && follower.isSound ? follower.pieces() : undefined;
    if (!found || !canFollow(aquifer, property, found)) continue;
    pieces[property] = found;
    followers.push((cell) => follower.follow(cell));
    for (const { path } of list) reader.frozen.delete(path.join());
  }
  const follow = (cell: number): void => {
    for (const follower of followers) follower(cell);
  };
  return { clock: scenario, pieces, follow: onDemand(scenario, cellCount(mesh), follow) };
}

function canFollow(
  { grid, barriers, physics, isStabilized }: Aquifer,
  property: Property,
  pieces: Piece[] | "inseparable",
): boolean {
  if (property === "conductivity") {
    // The share that a leaky wall lets through, and the harmonic means of finite volumes, are not linear in it.
    if (barriers.some(({ resistance }) => resistance < Infinity)) return false;
    return grid instanceof FiniteElements || (pieces !== "inseparable" && pieces.length === 1);
  }
  if (isStabilized && ["porosity", "diffusion", "longitudinal", "solidThermalConductivity"].includes(property))
    return false;
  if (property === "porosity" && physics === "transport") return false;
  return pieces !== "inseparable" || DISPERSIVITIES.some((name) => name === property);
}

/** Keeps one property up to date. */
class Follower {
  /** False if a ratio is undefined, since the model was read with a value of 0. */
  readonly isSound: boolean;
  private readonly first: Float64Array;
  private readonly width: number;
  /** For each entry, the use that multiplies it and the one that divides it, or −1. */
  private readonly owners: Int32Array[];
  /** For each use and cell, its value as read. */
  private readonly firstValues: Map<number, number>[];
  private readonly last: { readonly isWhole: boolean; cell: number; now: number; ratio: number }[];

  constructor(
    private readonly site: Site,
    private readonly clock: Varying["clock"],
    private readonly values: Float64Array,
    private readonly uses: readonly Use[],
  ) {
    this.first = values.slice();
    this.width = values.length / cellCount(site.mesh);
    this.owners = [1, -1].map(() => new Int32Array(values.length).fill(-1));
    this.firstValues = uses.map(({ entries, power }, index) => {
      for (const entry of entries) this.owners[power > 0 ? 0 : 1][entry] = index;
      return new Map(
        Array.from(new Set(entries.map((entry) => entry / this.width)), (cell) => [cell, this.valueAt(index, cell)]),
      );
    });
    this.last = uses.map(({ value, entries }) => ({
      isWhole: scalesAsAWhole(value),
      cell: Math.floor(entries[0] / this.width),
      now: -1,
      ratio: 1,
    }));
    this.isSound = this.firstValues.every((byCell) => ![...byCell.values()].includes(0));
  }

  follow(cell: number): void {
    for (let entry = cell * this.width; entry < (cell + 1) * this.width; entry++)
      this.values[entry] = this.first[entry] * this.ratio(entry);
  }

  pieces(): Piece[] | "inseparable" {
    if (!this.last.every(({ isWhole }) => isWhole)) return "inseparable";
    const pieces = new Map<string, Piece>();
    for (const [entry, value] of this.first.entries()) {
      if (value === 0) continue;
      const key = `${this.owners[0][entry]} ${this.owners[1][entry]}`;
      const piece = pieces.get(key) ?? {
        values: new Float64Array(this.first.length),
        factor: key === "-1 -1" ? undefined : this.factorAt(entry),
      };
      piece.values[entry] = value;
      pieces.set(key, piece);
    }
    return [...pieces.values()];
  }

  private factorAt(entry: number): Piece["factor"] {
    let ratio = 1;
    const update = onDemand(this.clock, 1, () => {
      ratio = this.ratio(entry);
    });
    return {
      get value(): number {
        update(0);
        return ratio;
      },
    };
  }

  private ratio(entry: number): number {
    const cell = Math.floor(entry / this.width);
    return this.ratioOfUse(this.owners[0][entry], cell) / this.ratioOfUse(this.owners[1][entry], cell);
  }

  /** One that scales as a whole is read at its first cell. The components of a tensor share the last result. */
  private ratioOfUse(use: number, cell: number): number {
    if (use < 0) return 1;
    const last = this.last[use];
    const place = last.isWhole ? last.cell : cell;
    if (last.now !== this.clock.now || last.cell !== place) {
      last.ratio = this.valueAt(use, place) / (this.firstValues[use].get(place) ?? 1);
      last.now = this.clock.now;
      last.cell = place;
    }
    return last.ratio;
  }

  private valueAt(use: number, cell: number): number {
    return this.uses[use].value.at(...centre(this.site.mesh, cell), 0);
  }
}
