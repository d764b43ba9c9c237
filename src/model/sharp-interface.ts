// `physics: sharp-interface` is read as plain flow, and then gets its salt water.
import type { Aquifer, Well } from "../../fullorder/aquifer.js";
import { centre, type Interval } from "../../fullorder/mesh/mesh.js";
import type { Seawater } from "../../fullorder/sharp-interface/layers.js";
import { brief, counted } from "../wording.js";
import type { PlacedBoundary } from "./boundaries.js";
import { type Expectation, NOT_NEGATIVE, POSITIVE } from "./limits.js";
import { readAquifer } from "./read-aquifer.js";
import type { ValueReader } from "./reader.js";
import type { ModelFile } from "./schema.js";
import { describePoint, pointsAt, type Site } from "./site.js";
import type { ModelSource, Path } from "./source.js";
import { DIMENSIONS } from "./units.js";

const LEVEL: Expectation = { dimension: DIMENSIONS.length };
const DENSITY: Expectation = { dimension: DIMENSIONS.concentration, limit: POSITIVE };
export const SEAWATER_VALUES = {
  seaDensity: DENSITY,
  transitionWidth: { dimension: DIMENSIONS.length, limit: NOT_NEGATIVE },
  interface: LEVEL,
} as const satisfies Record<string, Expectation>;

// Any other key belongs to solute, heat or unsaturated flow, and would be ignored.
const KEYS = {
  fluid: ["density", "seaDensity", "transitionWidth"],
  initial: ["head", "interface"],
  materials: [
    "name",
    "where",
    "conductivity",
    "anisotropy",
    "porosity",
    "specificStorage",
    "specificYield",
    "thickness",
    "top",
    "bottom",
    "unconfined",
  ],
  boundaries: [
    "name",
    "where",
    "perNode",
    "head",
    "seaLevel",
    "interface",
    "inflow",
    "flux",
    "recharge",
    "generalHead",
    "river",
    "drain",
    "evapotranspiration",
    "barrier",
  ],
  wells: ["name", "at", "radius", "pumping", "screen", "skin"],
} as const;
const REMEDIES: Record<string, string> = {
  densitySlope: "Give seaDensity instead.",
  diffusion: "For a brackish zone, give fluid.transitionWidth.",
  dispersivity: "For a brackish zone, give fluid.transitionWidth.",
  concentration: "Remove it: water that enters is salt at a seaLevel, and fresh anywhere else.",
  fixedConcentration: "Remove it: a seaLevel holds the salt water by itself.",
  lake: "Use a river or a generalHead, or physics: variable-density.",
};

export function readSharpInterface(
  reader: ValueReader,
  site: Site,
  written: ModelFile,
  duration: number,
): { aquifer: Aquifer; placed: PlacedBoundary[] } {
  const { source } = reader;
  if (site.mesh.geometry !== "plan") {
    source.reject(
      ["physics"],
      "sharp-interface needs a plan view (a mesh on x and y)",
      "For a section or a volume, use variable-density.",
    );
    source.throwIfFaulty();
  }
  const entries = withOwnKeys(source, written);
  const { boundaries = [], wells = [] } = entries;
  const unscreened = wells.map((entry) => entry && { ...entry, screen: undefined });
  const plain = readAquifer(reader, site, "flow", { ...entries, wells: unscreened, velocity: undefined }, duration);
  if (entries.velocity)
    source.reject(["velocity"], "has no place in physics: sharp-interface, which computes it", "Remove it.");

  const indices = [...boundaries.keys()].filter((index) => boundaries[index]);
  const placed = plain.placed.map((each, place): PlacedBoundary => {
    const [entry = {}, path] = [boundaries[indices[place]], ["boundaries", indices[place], "interface"]];
    if (entry.interface !== undefined && (entry.head ?? entry.seaLevel) === undefined)
      source.reject(path, "can be held only where the head is", "Add a head or a seaLevel.");
    if (!each.boundary) return each;
    const points = pointsAt(site.grid.positions, each.boundary.sites);
    const held = entry.interface === undefined ? undefined : reader.forcing(path, entry.interface, LEVEL, points);
    const isSea = (entry.seaLevel ?? entry.generalHead?.seaLevel) !== undefined;
    return { ...each, boundary: { ...each.boundary, isSea, interface: held } };
  });
  const aquifer: Aquifer = {
    ...plain.aquifer,
    physics: "sharp-interface",
    seawater: readSeawater(reader, site, entries),
    boundaries: placed.flatMap(({ boundary }) => boundary ?? []),
    wells: plain.aquifer.wells.map((well) => withScreen(reader, plain.aquifer, entries, well)),
  };
  if (site.isSound && !source.isFaulty()) checkMaterials(source, aquifer);
  if (!source.isFaulty(["boundaries"]) && !source.isFaulty(["initial"])) checkStart(source, aquifer, entries);
  return { aquifer, placed };
}

/** For the other kinds of physics. */
export function rejectSeawater(source: ModelSource, { physics, fluid, initial, boundaries = [] }: ModelFile): void {
  const settings: [Path, unknown][] = [
    [["fluid", "seaDensity"], fluid?.seaDensity],
    [["fluid", "transitionWidth"], fluid?.transitionWidth],
    [["initial", "interface"], initial?.interface],
    ...boundaries.map((entry, index): [Path, unknown] => [["boundaries", index, "interface"], entry?.interface]),
  ];
  for (const [path, value] of source.isFaulty(["physics"]) ? [] : settings)
    if (value !== undefined)
      source.reject(path, `has no place in physics: ${physics}`, "Remove it, or use physics: sharp-interface.");
}

/** Reports the other keys, and leaves them out. */
function withOwnKeys(source: ModelSource, entries: ModelFile): ModelFile {
  const kept = <Entry extends object | undefined>(path: Path, keys: readonly string[], entry: Entry): Entry => {
    const settings = Object.entries(entry ?? {}).filter(([, value]) => value !== undefined);
    for (const [key] of settings.filter(([key]) => !keys.includes(key)))
      source.reject(
        [...path, key],
        "has no place in physics: sharp-interface",
        REMEDIES[key] ?? "Remove it, or use physics: variable-density.",
      );
    return entry && (Object.fromEntries(settings.filter(([key]) => keys.includes(key))) as Entry);
  };
  return {
    ...entries,
    fluid: kept(["fluid"], KEYS.fluid, entries.fluid),
    initial: kept(["initial"], KEYS.initial, entries.initial),
    materials: entries.materials?.map((entry, index) => kept(["materials", index], KEYS.materials, entry)),
    boundaries: entries.boundaries?.map((entry, index) => kept(["boundaries", index], KEYS.boundaries, entry)),
    wells: entries.wells?.map((entry, index) => kept(["wells", index], KEYS.wells, entry)),
  };
}

function readSeawater(reader: ValueReader, site: Site, { fluid, initial }: ModelFile): Seawater {
  const { source } = reader;
  if (fluid?.seaDensity === undefined && !source.isFaulty(["fluid"]))
    source.reject(
      fluid ? ["fluid", "seaDensity"] : ["fluid"],
      "is missing",
      "Add it, as in fluid: { density: 1000, seaDensity: 1025 }.",
    );
  const [fresh = Number.NaN, sea = Number.NaN] = (["density", "seaDensity"] as const).map((key) =>
    reader.optional(["fluid", key], fluid?.[key], DENSITY),
  );
  if (sea <= fresh)
    source.reject(
      ["fluid", "seaDensity"],
      `is ${brief(sea)}, so salt water would not lie under fresh`,
      `Give a value above the density, ${brief(fresh)}.`,
    );
  const points = site.isSound ? pointsAt(site.grid.positions) : [];
  return {
    excess: sea / fresh - 1,
    transitionWidth: reader.number(
      ["fluid", "transitionWidth"],
      fluid?.transitionWidth ?? 0,
      SEAWATER_VALUES.transitionWidth,
    ),
    initialInterface:
      initial?.interface === undefined
        ? undefined
        : reader.field(["initial", "interface"], initial.interface, LEVEL, points),
  };
}

function withScreen(reader: ValueReader, { materials }: Aquifer, { wells = [] }: ModelFile, well: Well): Well {
  const index = wells.findIndex((entry) => entry?.name === well.name);
  const path = ["wells", index, "screen"];
  const [{ cell }] = well.connections[0].cells;
  const [base, top] = [materials.base[cell], materials.base[cell] + materials.thickness[cell]];
  const ends = wells[index]?.screen?.map((end) => reader.number(path, end, LEVEL)) ?? [-Infinity, Infinity];
  const screen: Interval = [Math.min(...ends), Math.max(...ends)];
  if (screen[0] >= top || screen[1] <= base)
    reader.source.reject(
      path,
      `misses the aquifer, which lies between ${brief(base)} and ${brief(top)} there`,
      "Give elevations, not depths.",
    );
  else if (screen[0] === screen[1]) reader.source.reject(path, "has no length", "Give the elevations of its two ends.");
  return { ...well, screen };
}

function checkMaterials(source: ModelSource, { grid: { mesh }, materials }: Aquifer): void {
  const needs = {
    "a porosity": (cell: number) => materials.porosity[cell] === 0,
    "a bottom": (cell: number) => Number.isNaN(materials.base[cell]),
  };
  for (const [what, lacks] of Object.entries(needs)) {
    const bare = [...materials.base.keys()].filter(lacks);
    if (bare.length > 0)
      source.reject(
        ["materials"],
        `no material gives ${what} to ${counted(bare.length, "element")}, such as that at ${describePoint(mesh, centre(mesh, bare[0]))}`,
        'State it in a material that covers them, such as a first one with no "where".',
      );
  }
}

function checkStart(
  source: ModelSource,
  { boundaries, materials, duration }: Aquifer,
  { initial = {} }: ModelFile,
): void {
  const hasSea = boundaries.some(({ isSea }) => isSea);
  if (duration === 0) {
    if (!hasSea && !boundaries.some((boundary) => boundary.interface))
      source.reject(
        ["time"],
        "no boundary holds the salt water, so there is no single steady interface",
        "Add a boundary with a seaLevel, or run the model through time.",
      );
  } else if (initial.head === undefined && !materials.bottom.every(Number.isNaN)) {
    source.reject(["initial", "head"], "is missing, and a water table starts from it", "Add initial: { head: … }.");
  } else if (initial.interface === undefined && (initial.head === undefined || !hasSea)) {
    source.reject(
      ["initial", "interface"],
      "is missing",
      "Add it. With a seaLevel and an initial head it may be left out, and starts in balance with them.",
    );
  }
}
