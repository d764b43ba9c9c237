// SUTRA's conditions are nodal, so each kind becomes a boundary with a table of its nodes, and of their changes in time.
import { groups, max } from "d3-array";
import type { ConditionKind, ConditionValues, History } from "../formats/sutra/deck.js";
import { carriedKeys } from "../model/processes/carried.js";
import type { Translation } from "./materials.js";
import { type Setting, SideTable } from "./tables.js";

export const INFLOW_FACTOR = "inflowFactor";
// In multiples of what the aquifer conducts at a node: a penalty above the first holds its value, and the second stands for one that does.
const [HOLDING, STIFF] = [1e4, 1e6];

/** A node's values from some time on. Where it is switched off they are those that it had, or will have. */
interface Row<Values> {
  readonly node: number;
  readonly time: number;
  readonly values: Values;
  readonly isOn: boolean;
}

/** The rows of one boundary. */
interface Sheet<Values> {
  readonly entry: { readonly name: string; readonly where: object };
  readonly rows: readonly Row<Values>[];
  column(name: string, of: (values: Values, row: Row<Values>) => number, factor?: string): Setting;
}

export class Boundaries {
  readonly tables: SideTable[] = [];
  private readonly keys: ReturnType<typeof carriedKeys>;
  /** The most that an element conducts between its nodes. */
  private readonly conductance: number;

  constructor(private readonly translation: Translation) {
    const { deck, water } = translation;
    const { nodes, elements, incidences, controls } = deck;
    this.keys = carriedKeys({ transported: water.isHeat ? "heat" : "solute" });
    const breadths = incidences.map(({ corners }) => {
      const [near, far] = [nodes[corners[0]], nodes[corners[controls.dimension === 3 ? 6 : 2]]];
      return controls.dimension === 3
        ? Math.hypot(near.x - far.x, near.y - far.y, near.z - far.z)
        : (near.z + far.z) / 2;
    });
    const most = max(elements, ({ permeability }, i) => Math.max(...permeability) * breadths[i]) ?? 0;
    this.conductance = (most * water.weight) / water.viscosity;
  }

  entries(): object[] {
    return [
      this.sources(),
      this.loads(),
      this.pressures(),
      this.generalFlows(),
      this.generalLoads(),
      this.fixed(),
    ].flat();
  }

  private sources(): object[] {
    return this.sheets("fluidSources", "sources").map(({ entry, rows, column }) => {
      // Water that leaves has none, and one that the others share keeps its column out of the table.
      const usual = rows.find(({ values }) => values.rate > 0)?.values.entering;
      return {
        ...entry,
        perNode: true,
        inflow: column(
          "inflow",
          ({ rate, entering }, row) => (row.isOn ? this.volume(rate, entering, row.node) : 0),
          INFLOW_FACTOR,
        ),
        [this.keys.field]:
          usual === undefined
            ? undefined
            : column(this.keys.field, ({ rate, entering }) => (rate > 0 ? entering : usual)),
      };
    });
  }

  private loads(): object[] {
    return this.sheets("soluteSources", `${this.keys.name} sources`).map(({ entry, column }) => ({
      ...entry,
      perNode: true,
      [this.keys.inflow]: column("rate", ({ rate }, { isOn }) => (isOn ? this.load(rate) : 0)),
    }));
  }

  /** Up to version 2.2 a pressure is held only as firmly as GNUP says: Q = GNUP·(p_BC − p). */
  private pressures(): object[] {
    const { deck, water } = this.translation;
    const penalty = ((deck.controls.penalties?.pressure ?? Infinity) * water.weight) / water.density;
    const isLoose = penalty < HOLDING * this.conductance;
    return this.sheets("pressures", "pressures", isSwitched).map(({ entry, rows, column }) => {
      const entering = { [this.keys.field]: column(this.keys.field, (values) => values.entering) };
      if (!isLoose && rows.every(({ isOn }) => isOn))
        return { ...entry, pressure: column("pressure", ({ pressure }) => pressure), ...entering };
      const generalHead = {
        head: column("head", ({ pressure }, { node }) => this.head(pressure, node)),
        conductance: column("conductance", (_, { isOn }) => Number(isOn) * Math.min(penalty, STIFF * this.conductance)),
      };
      return { ...entry, perNode: true, generalHead, ...entering };
    });
  }

  private fixed(): object[] {
    const { keys } = this;
    return this.sheets("fixed", `fixed ${keys.field}`, isSwitched).map(({ entry, rows, column }) => {
      const level = column(keys.field, ({ value }) => value);
      if (rows.every(({ isOn }) => isOn)) return { ...entry, [keys.fixed]: level };
      const { deck, water } = this.translation;
      const heads = deck.initial.pressure.map((pressure, node) => this.head(pressure, node));
      const flow = this.conductance * ((max(heads, (head) => Math.abs(head - heads[0])) ?? 0) || 1);
      const stiff = STIFF * flow * (water.isHeat ? water.density * deck.fluid.specificHeat : 1);
      const conductance = column("conductance", (_, { isOn }) => Number(isOn) * stiff);
      return { ...entry, perNode: true, [keys.general]: { [keys.field]: level, conductance } };
    });
  }

  /** Beyond its end a line goes on (N), stays level (Q), or turns upright (P). */
  private generalFlows(): object[] {
    const isRelative = ({ states }: History<ConditionValues["generalFlows"]>): boolean =>
      states.some(({ values }) => values?.isLeavingRelative);
    const mixed = this.translation.deck.conditions.generalFlows.find(
      (history) => isRelative(history) && history.states.some(({ values }) => values?.isLeavingRelative === false),
    );
    if (mixed)
      this.translation.remarks.omit(
        mixed.origin,
        "CUPBGO changes between DIR and REL during the run",
        "Split the boundary in two.",
      );
    return this.sheets("generalFlows", "general flows", isRelative).map(({ entry, rows, column }) => {
      const inflow = (end: number, { values, node, isOn }: Row<ConditionValues["generalFlows"]>): number =>
        isOn ? this.volume(values.rates[end], values.entering, node) : 0;
      const [low, high] = ["low", "high"].map((name, end) => ({
        head: column(`${name} head`, ({ pressures }, { node }) => this.head(pressures[end], node)),
        inflow: column(`${name} inflow`, (_, row) => inflow(end, row)),
        conductance: column(`${name} conductance`, ({ pressures, limits }, row) => {
          const between =
            ((inflow(0, row) - inflow(1, row)) * this.translation.water.weight) / (pressures[1] - pressures[0]);
          return limits[end] === "Q" || !row.isOn ? 0 : limits[end] === "P" ? STIFF * this.conductance : between;
        }),
      }));
      const leaving = column("leaving", (values) => values.leaving);
      const leaves = rows[0].values.isLeavingRelative ? { leavingOffset: leaving || undefined } : { leaving };
      return {
        ...entry,
        perNode: true,
        flowCurve: { low, high, ...leaves },
        [this.keys.field]: column(this.keys.field, ({ entering }) => entering),
      };
    });
  }

  /** The line through two points is its rate at the first, and a pull towards that point's level. */
  private generalLoads(): object[] {
    const { keys } = this;
    return this.sheets("generalTransports", "general transport").flatMap(({ entry, column }) => {
      const conductance = column("conductance", ({ values, rates }, { isOn }) =>
        isOn ? this.load(rates[0] - rates[1]) / (values[1] - values[0]) : 0,
      );
      const rate = column("rate", ({ rates }, { isOn }) => (isOn ? this.load(rates[0]) : 0));
      return [
        {
          ...entry,
          perNode: true,
          [keys.general]: { [keys.field]: column(keys.field, ({ values }) => values[0]), conductance },
        },
        ...(rate === 0 ? [] : [{ ...entry, name: `${entry.name}, base rate`, perNode: true, [keys.inflow]: rate }]),
      ];
    });
  }

  /** Heat goes with the mass, so there one density serves. Else water that leaves has that which its node starts with. */
  private volume(mass: number, entering: number, node: number): number {
    const { water, deck } = this.translation;
    return mass / (water.isHeat ? water.density : water.densityAt(mass > 0 ? entering : deck.initial.carried[node]));
  }

  private load(rate: number): number {
    const { isHeat, density } = this.translation.water;
    return isHeat ? rate : rate / density;
  }

  private head(pressure: number, node: number): number {
    const { x, y, z } = this.translation.deck.nodes[node];
    return this.translation.water.head(pressure, [x, y, z]);
  }

  /** One for each `sort` of node, and more where a node has several conditions of a kind. */
  private sheets<Kind extends ConditionKind>(
    kind: Kind,
    title: string,
    sort: (history: History<ConditionValues[Kind]>) => boolean = () => false,
  ): Sheet<ConditionValues[Kind]>[] {
    const histories: History<ConditionValues[Kind]>[] = this.translation.deck.conditions[kind];
    const seen = new Map<number, number>();
    const keyOf = (history: History<ConditionValues[Kind]>): string => {
      seen.set(history.node, (seen.get(history.node) ?? 0) + 1);
      return `${seen.get(history.node)} ${sort(history)}`;
    };
    const known = histories.filter(({ states }) => states.some(({ values }) => values));
    return groups(known, keyOf).map(([, own], index) => {
      const name = index === 0 ? title : `${title} ${index + 1}`;
      const rows = own.flatMap((history) => this.rowsOf(history));
      const times = rows.length > own.length && { time: rows.map(({ time }) => time) };
      const table = new SideTable(`${name.replaceAll(" ", "-")}.csv`, {
        node: rows.map(({ node }) => node + 1),
        ...times,
      });
      this.tables.push(table);
      return {
        entry: { name, where: { nodes: { file: table.file } } },
        rows,
        column: (column, of, factor) =>
          table.setting(
            column,
            rows.map((row) => of(row.values, row)),
            factor,
          ),
      };
    });
  }

  /** What is stated for a step holds from that step's start. */
  private rowsOf<Values>({ node, states }: History<Values>): Row<Values>[] {
    const { timing, stepsDone } = this.translation.deck;
    const rows = new Map<number, Row<Values>>();
    let latest = states.find(({ values }) => values)?.values as Values;
    for (const { step, values } of states) {
      const time = timing.times[Math.max(stepsDone, step - 1)] - timing.times[stepsDone];
      latest = values ?? latest;
      rows.set(time, { node, time, values: latest, isOn: values !== undefined });
    }
    return [...rows.values()];
  }
}

function isSwitched({ states }: History<unknown>): boolean {
  return states.some(({ values }) => !values);
}
