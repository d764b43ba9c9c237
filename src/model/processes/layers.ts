import type { Forcing } from "../../../fullorder/forcing.js";
import { cellCount, type Point } from "../../../fullorder/mesh/mesh.js";
import type { Mask } from "../../../fullorder/processes/media.js";
import { listAt, sortedUnion } from "../../../numerics/index-lists.js";
import { listed } from "../../wording.js";
import { constantExpression, toForcing } from "../expression.js";
import { ValueFault } from "../faults.js";
import type { Expectation } from "../limits.js";
import type { ValueReader, Written } from "../reader.js";
import type { MaterialEntry } from "../schema.js";
import { pointsAt, type Site } from "../site.js";
import type { Path } from "../source.js";

/** Whether a material says anything of some setting: undefined if not. */
export type States = (entry: MaterialEntry) => unknown;

/** The materials of a file, as they lie over each other. */
export class Layers {
  readonly count: number;

  constructor(
    readonly reader: ValueReader,
    readonly site: Site,
    readonly entries: readonly (MaterialEntry | undefined)[],
    /** The cells of each. */
    readonly zones: readonly Int32Array[],
  ) {
    this.count = cellCount(site.mesh);
  }

  /** Per material, what `read` makes of it, if it states the setting. */
  map<Result>(states: States, read: (entry: MaterialEntry, index: number) => Result): (Result | undefined)[] {
    return this.entries.map((entry, index) => (entry && states(entry) !== undefined ? read(entry, index) : undefined));
  }

  /** Per cell, the last material that states a setting, or −1. */
  owners(states: States): Int32Array {
    const owners = new Int32Array(this.count).fill(-1);
    this.map(states, (_, index) => {
      for (const cell of this.zones[index]) owners[cell] = index;
    });
    return owners;
  }

  /** The cells, in groups that take each of some settings from one material. */
  groups(...settings: States[]): { cells: Mask; owners: number[] }[] {
    const lists = settings.map((states) => this.owners(states));
    const groups = new Map<string, { cells: Mask; owners: number[] }>();
    for (let cell = 0; cell < this.count; cell++) {
      const owners = lists.map((list) => list[cell]);
      const group = groups.get(owners.join()) ?? { cells: new Float64Array(this.count), owners };
      group.cells[cell] = 1;
      groups.set(owners.join(), group);
    }
    return [...groups.values()];
  }

  nodesOf(index: number): Point[] {
    const { mesh } = this.site;
    return pointsAt(mesh, sortedUnion(Array.from(this.zones[index], (cell) => listAt(mesh.cells, cell))));
  }

  /** A value that is checked at `points`, and read anew in each scenario. */
  live(path: Path, written: Written, expectation: Expectation, points: readonly Point[]): Forcing {
    const { reader } = this;
    const isSound = !reader.field(path, written, expectation, points).some(Number.isNaN);
    const read = (): Forcing => {
      const value = reader.value(path, written, expectation);
      if (value.draw) throw new ValueFault("cannot be a random field", "Give a number, a formula or a table.");
      return toForcing(value);
    };
    return (isSound && points.length > 0 && reader.attempt(path, read)) || toForcing(constantExpression(Number.NaN));
  }

  /** Whether a setting of some `kind` has all the keys that it `needs`, and no others than those that it `allows`. */
  fits(path: Path, entry: object, kind: string, needs: readonly string[], allows: readonly string[]): boolean {
    const { source } = this.reader;
    const stated = Object.entries(entry).flatMap(([key, written]) => (written === undefined ? [] : key));
    const keys = [...needs, ...allows].filter((key) => key !== "curve" && key !== "isotherm");
    const remedy = keys.length > 0 ? `Its keys are ${listed(keys)}.` : "Remove it.";
    for (const key of stated.filter((each) => !needs.includes(each) && !allows.includes(each)))
      source.reject([...path, key], `has no place in ${kind}`, remedy);
    for (const key of needs.filter((each) => !stated.includes(each) && !source.isFaulty([...path, each])))
      source.reject([...path, key], `is missing, and ${kind} needs it`, remedy);
    return !source.isFaulty(path);
  }
}
