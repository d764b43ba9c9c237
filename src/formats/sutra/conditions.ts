// Sources and boundary conditions: datasets 17 to 21 of the main file, and the .bcs files that change them.
import { NOT_NEGATIVE } from "../../model/limits.js";
import { counted } from "../../wording.js";
import type { ConditionKind, Conditions, ConditionValues, Controls, History, Origin, Remarks, Timing } from "./deck.js";
import { faultAt } from "./deck.js";
import { between, type Fields, shown } from "./fields.js";
import type { Records } from "./records.js";

interface Format<Values> {
  /** In the main file, and in a .bcs file. */
  readonly datasets: readonly [main: string, changes: string];
  readonly count: string;
  readonly isFlow: boolean;
  read(fields: Fields): Values;
}

const LIMITS = ["N", "Q", "P"];

/** In the order of the files. */
const FORMATS: { readonly [Kind in ConditionKind]: Format<ConditionValues[Kind]> } = {
  fluidSources: {
    datasets: ["17", "3"],
    count: "NSOP",
    isFlow: true,
    read(fields: Fields): ConditionValues["fluidSources"] {
      const rate = fields.real("QINC");
      return { rate, entering: rate > 0 ? fields.real("UINC") : Number.NaN };
    },
  },
  soluteSources: {
    datasets: ["18", "4"],
    count: "NSOU",
    isFlow: false,
    read: (fields) => ({ rate: fields.real("QUINC") }),
  },
  pressures: {
    datasets: ["19", "5"],
    count: "NPBC",
    isFlow: true,
    read: (fields) => ({ pressure: fields.real("PBC"), entering: fields.real("UBC") }),
  },
  fixed: { datasets: ["20", "6"], count: "NUBC", isFlow: false, read: (fields) => ({ value: fields.real("UBC") }) },
  generalFlows: {
    datasets: ["21A", "7A"],
    count: "NPBG",
    isFlow: true,
    read(fields: Fields): ConditionValues["generalFlows"] {
      const [pressures, rates] = readLine(fields, "PBG1 QPBG1 PBG2 QPBG2");
      return {
        pressures,
        rates,
        limits: ["CPQL1", "CPQL2"].map((name) => fields.keyword(name, LIMITS)),
        entering: fields.real("UPBGI"),
        isLeavingRelative: fields.keyword("CUPBGO", ["DIR", "REL"]) === "REL",
        leaving: fields.real("UPBGO"),
      };
    },
  },
  generalTransports: {
    datasets: ["21B", "7B"],
    count: "NUBG",
    isFlow: false,
    read(fields: Fields): ConditionValues["generalTransports"] {
      const [values, rates] = readLine(fields, "UBG1 QUBG1 UBG2 QUBG2");
      return { values, rates };
    },
  },
};
const KINDS = Object.keys(FORMATS) as ConditionKind[];

/** Two points of a line that does not rise. */
function readLine(fields: Fields, names: string): [levels: number[], rates: number[]] {
  const [first, firstRate, second, secondRate] = fields.reals(names);
  if (second <= first || secondRate > firstRate) {
    const [low, lowRate, high, highRate] = names.split(" ");
    throw fields.fault("its two points are out of order", `Make ${low} < ${high}, and ${lowRate} ≥ ${highRate}.`);
  }
  return [
    [first, second],
    [firstRate, secondRate],
  ];
}

/** A line with a negative node has no values. */
interface Line<Values> {
  readonly node: number;
  readonly values?: Values;
  readonly origin: Origin;
}

function readBlock<Values>(
  records: Records,
  format: Format<Values>,
  file: 0 | 1,
  count: number,
  nodes: number,
): Line<Values>[] {
  const lines: Line<Values>[] = [];
  while (count > 0) {
    const fields = records.next(format.datasets[file]);
    const node = /^\s*[-+]?\d/.test(fields.line) ? fields.integer("the node", between(-nodes, nodes)) : undefined;
    if (node === undefined || (node === 0) !== (lines.length === count))
      throw fields.fault(
        lines.length === count ? "the list should end here" : `the list ends after ${counted(lines.length, "node")}`,
        `Dataset ${file ? 2 : 3} has ${format.count} = ${count}. List that many, and then a line with 0.`,
      );
    if (node === 0) break;
    lines.push({ node: Math.abs(node) - 1, values: node > 0 ? format.read(fields) : undefined, origin: fields.origin });
  }
  return lines;
}

/** Several generalized conditions at one node add up. Of any other kind the last holds. */
export function readConditions(records: Records, { counts }: Controls, remarks: Remarks): Conditions {
  const histories = <Kind extends ConditionKind>(kind: Kind): History<ConditionValues[Kind]>[] => {
    const lines = readBlock(records, FORMATS[kind], 0, counts[kind], counts.nodes);
    const compiled = lines.filter(({ values }) => !values);
    if (compiled.length > 0)
      remarks.omit(
        compiled[0].origin,
        `the values at ${counted(compiled.length, "node")} with a minus sign, from node ${compiled[0].node + 1} on, are compiled into SUTRA (subroutine BCTIME)`,
        "Add a boundary for those nodes, with a formula in t or a table in time; or put the values in a .bcs file.",
      );
    const kept = kind.startsWith("general") ? lines : [...new Map(lines.map((line) => [line.node, line])).values()];
    if (kept.length < lines.length) {
      const chosen = new Set(kept);
      const lost = lines.find((line) => !chosen.has(line)) ?? lines[0];
      remarks.note(
        lost.origin,
        `node ${lost.node + 1} is listed again later, and only its last line counts`,
        "Keep one line per node.",
      );
    }
    return kept.map(({ node, values, origin }) => ({ node, origin, states: [{ step: 0, values }] }));
  };
  return Object.fromEntries(KINDS.map((kind) => [kind, histories(kind)])) as Conditions;
}

/** Adds what the .bcs files say to `conditions`. Within a step, a later file has the last word. */
export function readChanges(
  files: readonly Records[],
  controls: Controls,
  timing: Timing,
  conditions: Conditions,
  remarks: Remarks,
): void {
  const registered = new Map(
    KINDS.map((kind) => [
      kind,
      new Map<number, History<unknown>>(conditions[kind].toReversed().map((each) => [each.node, each])),
    ]),
  );
  for (const records of files) {
    let idle: Origin | undefined;
    for (const step of readSteps(records.next("1"), timing)) {
      const heading = records.next("2");
      heading.text("BCSID");
      const counts = KINDS.map((kind) =>
        controls.version < 3 && kind.startsWith("general")
          ? 0
          : heading.integer(`${FORMATS[kind].count}1`, NOT_NEGATIVE),
      );
      for (const [index, kind] of KINDS.entries()) {
        const format: Format<unknown> = FORMATS[kind];
        // Steady flow is solved at step 0, and all else from step 1 on.
        const acts = (step === 0) === (format.isFlow && controls.isFlowSteady);
        for (const { node, values, origin } of readBlock(records, format, 1, counts[index], controls.counts.nodes)) {
          const history = registered.get(kind)?.get(node);
          if (!history)
            throw faultAt(
              origin,
              `node ${node + 1} is not in dataset ${format.datasets[0]} of the main file`,
              "List it there too.",
            );
          if (acts) history.states.push({ step, values });
          else idle ??= origin;
        }
      }
    }
    if (idle)
      remarks.note(
        idle,
        controls.isFlowSteady
          ? "with steady flow, only step 0 can change the flow, and only later steps the transport"
          : "step 0 changes nothing in a transient run",
        "SUTRA ignores such lines too. Move them to another step if they are meant to act.",
      );
  }
  for (const kind of KINDS) for (const { states } of conditions[kind]) states.sort((a, b) => a.step - b.step);
}

function readSteps(fields: Fields, { schedules }: Timing): readonly number[] {
  const name = fields.text("BCSSCH");
  const steps = schedules.get(name.toUpperCase())?.();
  if (!steps) throw fields.fault(`there is no schedule ${shown(name)}`, "Define it in dataset 6 of the main file.");
  if (steps.every(Number.isInteger)) return steps;
  throw fields.fault(`schedule ${shown(name)} has a time within a step`, "Give only times at which steps end.");
}
