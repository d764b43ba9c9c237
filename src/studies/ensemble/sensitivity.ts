// Sobol indices by Saltelli's design: two draws of all inputs, and the first again with each group from the second.
import { hashed } from "../../../numerics/sampling/hash.js";
import { type Indices, REPLICATES, SobolSums } from "../../../numerics/sampling/sobol-indices.js";
import { sobolPoints } from "../../../numerics/sampling/sobol-points.js";
import { drawValues } from "../../model/ensemble/inputs.js";
import type { EnsemblePlan } from "../../model/ensemble/plan.js";
import type { Setup } from "../../model/setup.js";
import type { Member, Members } from "./members.js";
import { talliedSteps } from "./tallies.js";

export interface Sensitivity {
  readonly groups: readonly string[];
  readonly runs: number;
  /** By observation and tallied step: the rows that had all their values, and the indices of each group. */
  readonly found: readonly (readonly { rows: number; indices: readonly Indices[] }[])[];
}

export async function sensitivityOf(
  setup: Setup,
  { inputs, sensitivityRows }: EnsemblePlan,
  members: Members,
  onFailure: (member: Member) => void,
): Promise<Sensitivity> {
  const groups = [...new Set(inputs.map(({ group }) => group))];
  const width = groups.length + 2;
  const sequence = sobolPoints(2 * inputs.length);
  const replicates = Array.from({ length: REPLICATES }, (_, i) => sequence(hashed(~setup.definition.seed, i)));
  const steps = talliedSteps(setup);
  const sums = setup.observations.map(() => steps.map(() => new SobolSums(groups.length)));
  const design = {
    stage: "Sobol indices",
    count: sensitivityRows * width,
    steps: [],
    valuesAt(index: number): Member["values"] {
      const [row, column] = [Math.floor(index / width), index % width];
      const point = replicates[row % REPLICATES](Math.floor(row / REPLICATES));
      const shares = inputs.map(
        ({ group }, axis) => point[2 * axis + Number(column === 1 || group === groups[column - 2])],
      );
      return drawValues(inputs, shares);
    },
  };
  let row: Member["observations"][] = [];
  for await (const member of members.of(design)) {
    if (member.status === "failed") onFailure(member);
    if (row.push(member.observations) < width) continue;
    const replicate = Math.floor(member.index / width) % REPLICATES;
    for (const [observation, own] of sums.entries())
      for (const [i, step] of steps.entries())
        own[i].add(
          replicate,
          row.map((series) => series[observation]?.[step] ?? Number.NaN),
        );
    row = [];
  }
  const found = sums.map((own) => own.map((each) => ({ rows: each.rows, indices: each.indices() })));
  return { groups, runs: design.count, found };
}
