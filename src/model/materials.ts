import type { Materials, Physics } from "../../fullorder/aquifer.js";
import type { Forcing } from "../../fullorder/forcing.js";
import { axesOf, cellCount, centre } from "../../fullorder/mesh/mesh.js";
import { range } from "../../numerics/index-lists.js";
import { counted } from "../wording.js";
import { CONDUCTIVITY, readConductivity, statesComponents } from "./conductivity.js";
import { type Expectation, FRACTION, NOT_NEGATIVE, POSITIVE } from "./limits.js";
import { DISPERSIVITY, isByAxis } from "./processes/dispersivities.js";
import { Layers } from "./processes/layers.js";
import { checkMediaCover, PRODUCTION_VALUES, type Purpose, withMedia } from "./processes/media.js";
import type { ValueReader } from "./reader.js";
import type { MaterialEntry } from "./schema.js";
import { describePoint, type Site } from "./site.js";
import { DIMENSIONS } from "./units.js";
import { Selection } from "./where.js";
import { zoneOf } from "./zone.js";

const PROPERTIES = {
  anisotropy: { dimension: DIMENSIONS.none, limit: POSITIVE },
  specificStorage: { dimension: DIMENSIONS.perLength, limit: NOT_NEGATIVE },
  thickness: { dimension: DIMENSIONS.length, limit: POSITIVE },
  top: { dimension: DIMENSIONS.length },
  bottom: { dimension: DIMENSIONS.length },
  specificYield: { dimension: DIMENSIONS.none, limit: FRACTION },
  porosity: { dimension: DIMENSIONS.none, limit: FRACTION },
  diffusion: { dimension: DIMENSIONS.areaRate, limit: NOT_NEGATIVE },
} as const satisfies Record<string, Expectation>;
export const MATERIAL_VALUES: Record<string, Expectation> = {
  conductivity: CONDUCTIVITY,
  ...PROPERTIES,
  dispersivity: DISPERSIVITY,
};

const PLAN_KEYS = ["thickness", "top", "bottom", "unconfined", "specificYield"] as const;
const DIRECTIONS = ["longitudinal", "transverse", "vertical"] as const;
type Property = keyof typeof PROPERTIES | (typeof DIRECTIONS)[number] | "unconfined";
/** NaN where no material has given a value. */
type Values = Record<Property, Float64Array>;

/** Lays the materials over each other, in order. */
export function readMaterials(
  reader: ValueReader,
  site: Site,
  purpose: Purpose,
  entries: readonly (MaterialEntry | undefined)[],
): Materials {
  const { mesh } = site;
  const { physics, carries } = purpose;
  const count = cellCount(mesh);
  const names = [...Object.keys(PROPERTIES), ...DIRECTIONS, "unconfined"];
  const values = Object.fromEntries(names.map((name) => [name, new Float64Array(count).fill(Number.NaN)])) as Values;
  const conductivity = new Float64Array(6 * count);
  const production: (Forcing | undefined)[] = Array(count).fill(undefined);
  const zones = entries.map((): Int32Array => new Int32Array());

  for (const [index, entry] of entries.entries()) {
    if (!entry) continue;
    const path = ["materials", index];
    checkKeys(reader, site, physics, index, entry);
    const cells = entry.where
      ? new Selection(reader, site, [...path, "where"], entry.where).cells()
      : range(0, site.isSound ? count : 0);
    const zone = zoneOf(site, cells);
    zones[index] = cells;
    const lay = (property: Property, layer: Float64Array | number): void => {
      for (let i = 0; i < cells.length; i++) values[property][cells[i]] = typeof layer === "number" ? layer : layer[i];
    };
    if (entry.conductivity !== undefined) {
      const tensors = readConductivity(reader, [...path, "conductivity"], entry.conductivity, zone);
      for (let i = 0; i < tensors.length; i++) conductivity[6 * cells[Math.floor(i / 6)] + (i % 6)] = tensors[i];
      if (statesComponents(entry.conductivity)) lay("anisotropy", 1);
    }
    if (entry.top !== undefined || entry.bottom !== undefined) lay("thickness", Number.NaN);
    for (const property of Object.keys(PROPERTIES) as (keyof typeof PROPERTIES)[]) {
      const written = entry[property];
      if (written !== undefined)
        lay(property, reader.property([...path, property], written, PROPERTIES[property], zone));
    }
    for (const direction of DIRECTIONS) {
      const written = entry.dispersivity?.[direction];
      if (written === undefined) continue;
      const at = [...path, "dispersivity", direction];
      lay(direction, isByAxis(written) ? 0 : reader.property(at, written, DISPERSIVITY, zone));
    }
    if (entry.unconfined !== undefined || entry.specificYield !== undefined)
      lay("unconfined", Number(entry.unconfined ?? true));
    if (entry.production === undefined) continue;
    const rate = reader.rate(
      [...path, "production"],
      entry.production,
      PRODUCTION_VALUES[carries].production,
      zone.points,
    );
    for (const cell of cells) production[cell] = entry.production === 0 ? undefined : rate;
  }

  const thickness = thicknessOf(site, values);
  const vertical = axesOf(mesh.geometry).indexOf("z");
  for (let cell = 0; cell < count && vertical > 0; cell++)
    conductivity[6 * cell + vertical] /= values.anisotropy[cell] || 1;
  const orZero = (property: Property): Float64Array => values[property].map((value) => value || 0);
  const materials = withMedia(new Layers(reader, site, entries, zones), purpose, {
    conductivity,
    production,
    thickness,
    porosity: orZero("porosity"),
    diffusion: orZero("diffusion"),
    specificStorage: orZero("specificStorage"),
    specificYield: orZero("specificYield"),
    longitudinal: orZero("longitudinal"),
    transverse: orZero("transverse"),
    vertical: values.vertical.map((value, cell) => (Number.isNaN(value) ? values.transverse[cell] || 0 : value)),
    bottom: values.bottom.map((bottom, cell) => (values.unconfined[cell] ? bottom : Number.NaN)),
    base: values.bottom.map((bottom, cell) => (Number.isNaN(bottom) ? values.top[cell] - thickness[cell] : bottom)),
  });
  if (site.isSound && !["materials", "parameters", "--set"].some((key) => reader.source.isFaulty([key])))
    checkCover(reader, site, purpose, { ...values, thickness }, materials);
  return materials;
}

function thicknessOf({ mesh }: Site, { thickness, top, bottom }: Values): Float64Array {
  if (mesh.geometry === "plan") return thickness.map((value, cell) => value || top[cell] - bottom[cell]);
  return thickness.map((width, cell) =>
    mesh.geometry === "axisymmetric" ? 2 * Math.PI * centre(mesh, cell)[0] : width || 1,
  );
}

function checkKeys(
  { source }: ValueReader,
  { mesh, isSound }: Site,
  physics: Physics,
  index: number,
  entry: MaterialEntry,
): void {
  const reject = (key: keyof MaterialEntry, cause: string, remedy: string): void => {
    if (entry[key] !== undefined && entry[key] !== false && isSound)
      source.reject(["materials", index, key], cause, remedy);
  };
  if (mesh.geometry === "plan")
    reject("anisotropy", "is Kx/Kz, and a plan has no z", "Write conductivity: { x: …, y: … }.");
  else
    for (const key of PLAN_KEYS.slice(mesh.geometry === "section" ? 1 : 0))
      reject(
        key,
        "applies only to a plan view (a mesh on x and y)",
        "Remove it: here the mesh gives the aquifer's shape.",
      );
  if (physics !== "flow" && mesh.geometry === "plan")
    for (const key of ["unconfined", "specificYield"] as const)
      reject(key, "applies only to physics: flow", "Remove it, and give the saturated thickness.");
  if (entry.top !== undefined && entry.bottom !== undefined)
    reject("thickness", "repeats what top and bottom say", "Keep one or the other.");
  if (entry.conductivity && statesComponents(entry.conductivity))
    reject("anisotropy", "repeats what the conductivity's components say", "Keep one or the other.");
}

function checkCover(
  { source }: ValueReader,
  { mesh }: Site,
  purpose: Purpose,
  values: Values,
  materials: Materials,
): void {
  const { physics, carries } = purpose;
  const { conductivity } = materials;
  const { porosity, diffusion, longitudinal, thickness, bottom, unconfined } = values;
  const cells = range(0, thickness.length);
  const report = (isWrong: (cell: number) => boolean, cause: string, remedy: string): void => {
    const wrong = cells.filter(isWrong);
    if (wrong.length === 0) return;
    source.reject(
      ["materials"],
      `${cause} ${counted(wrong.length, "element")}, such as that at ${describePoint(mesh, centre(mesh, wrong[0]))}`,
      remedy,
    );
  };
  const need = (what: string, isBare: (cell: number) => boolean): void =>
    report(
      isBare,
      `no material gives ${what} to`,
      `State it in a material that covers them, such as a first one with no "where".`,
    );
  if (physics !== "transport") need("a conductivity", (cell) => conductivity[6 * cell] === 0);
  if (physics !== "flow") {
    need("a porosity", (cell) => Number.isNaN(porosity[cell]));
    if (carries === "solute")
      need(
        "a diffusion or a dispersivity",
        (cell) => Number.isNaN(diffusion[cell]) && Number.isNaN(longitudinal[cell]),
      );
  }
  need("a thickness, or a top and a bottom,", (cell) => Number.isNaN(thickness[cell]));
  need("the bottom of the unconfined aquifer", (cell) => unconfined[cell] === 1 && Number.isNaN(bottom[cell]));
  report((cell) => thickness[cell] <= 0, "the top is not above the bottom in", "Correct the two surfaces.");
  checkMediaCover(materials, purpose, need, report);
}
