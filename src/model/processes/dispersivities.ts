import { constant, type Forcing } from "../../../fullorder/forcing.js";
import { AXES, type Axis } from "../../../fullorder/mesh/mesh.js";
import type { DirectionalDispersivity } from "../../../fullorder/processes/media.js";
import { type Expectation, NOT_NEGATIVE } from "../limits.js";
import type { Written } from "../reader.js";
import type { MaterialEntry } from "../schema.js";
import { DIMENSIONS } from "../units.js";
import { zoneOf } from "../zone.js";
import type { Layers, States } from "./layers.js";

export const DISPERSIVITY: Expectation = { dimension: DIMENSIONS.length, limit: NOT_NEGATIVE };
export const TURNS = ["angle", "dip", "roll"] as const;
const KINDS = ["longitudinal", "transverse"] as const;

type Entry = NonNullable<MaterialEntry["dispersivity"]>;

export function isByAxis(written: Entry["longitudinal"]): written is Partial<Record<Axis, Written>> {
  return typeof written === "object" && AXES.some((axis) => axis in written);
}

/** The cells in which either dispersivity is given by axis. */
export function readDirectional(layers: Layers): DirectionalDispersivity[] {
  const { reader, entries, site, zones } = layers;
  const { axes, source } = reader;
  const stated = (index: number): Entry => entries[index]?.dispersivity ?? {};
  if (!entries.some((_, index) => KINDS.some((kind) => isByAxis(stated(index)[kind])))) {
    for (const index of entries.keys())
      for (const turn of TURNS.filter((key) => stated(index)[key] !== undefined))
        source.warn(["materials", index, "dispersivity", turn], "has no effect: no dispersivity is given by axis");
    return [];
  }
  const known = new Map<string, Forcing>();
  const read = (index: number, keys: string[], written: Written | undefined, expectation: Expectation): Forcing => {
    const path = ["materials", index, "dispersivity", ...keys];
    if (written === undefined || source.isFaulty(path)) return constant(0);
    const value = known.get(path.join()) ?? layers.live(path, written, expectation, zoneOf(site, zones[index]).points);
    known.set(path.join(), value);
    return value;
  };
  const principal = (index: number, kind: (typeof KINDS)[number]): Forcing[] => {
    const written = stated(index)[kind];
    if (!isByAxis(written)) return axes.map(() => read(index, [kind], written, DISPERSIVITY));
    const path = ["materials", index, "dispersivity", kind];
    if (!source.isFaulty(path)) layers.fits(path, written, "a dispersivity by axis on this mesh", axes, []);
    return axes.map((axis) => read(index, [kind, axis], written[axis], DISPERSIVITY));
  };
  const settings = [...KINDS, "vertical" as const, ...TURNS].map(
    (key): States =>
      (entry) =>
        entry.dispersivity?.[key],
  );
  return layers.groups(...settings).flatMap(({ cells, owners: [along, across, vertical, ...turned] }) => {
    if (!isByAxis(stated(along).longitudinal) && !isByAxis(stated(across).transverse)) return [];
    const reject = (index: number, key: string, cause: string, remedy: string): void => {
      const path = ["materials", index, "dispersivity", key];
      if (index >= 0 && !source.isFaulty(path)) source.reject(path, cause, remedy);
    };
    reject(vertical, "vertical", "cannot go with dispersivities by axis", "Write it as the z of transverse.");
    for (const k of axes.length < 3 ? [1, 2] : []) reject(turned[k], TURNS[k], "applies only in 3D", "Use angle.");
    return {
      cells,
      longitudinal: principal(along, "longitudinal"),
      transverse: principal(across, "transverse"),
      turns: TURNS.map((turn, k) => read(turned[k], [turn], stated(turned[k])[turn], { dimension: DIMENSIONS.none })),
    };
  });
}
