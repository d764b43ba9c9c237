import { rmSync } from "node:fs";
import { join } from "node:path";
import { type Column, columnsOf, csvChunks } from "../../formats/csv.js";
import { writeAtomically } from "../../formats/files.js";
import { valuesAt } from "../../model/scenario.js";
import type { Setup } from "../../model/setup.js";
import { observationColumns } from "../search/full-runs.js";
import type { Optimum } from "./optimum.js";
import type { OptimizationSummary } from "./summary.js";

/** All that an optimisation has found. */
export interface Optimized {
  readonly setup: Setup;
  readonly optimum: Optimum;
  readonly summary: OptimizationSummary;
}

/** Decisions that the full model has judged. Where it failed, the objective is NaN. */
export interface Candidate {
  readonly values: Readonly<Record<string, number>>;
  readonly objective: number;
  readonly isFeasible: boolean;
}

export const RESULT_FILE: RegExp = /^(decisions|constraints|observations|candidates|samples)\.csv$/;

export function candidatesOf({ stages }: Optimum): Candidate[] {
  return stages.flatMap(({ criteria, found }) =>
    found.rounds.map(({ place, observed }) => {
      const { decisions, objective } = criteria.plan;
      const point = observed && criteria.undefinedRow({ place, observed }) < 0 ? { place, observed } : undefined;
      return {
        values: valuesAt(decisions, place),
        objective: point ? (objective.isMaximized ? -1 : 1) * criteria.cost(point) : Number.NaN,
        isFeasible: point !== undefined && criteria.keepsLimits(point),
      };
    }),
  );
}

export function writeTables(folder: string, { setup, optimum, summary }: Optimized): void {
  const { decisions } = optimum.criteria.plan;
  const { constraints } = summary;
  const write = (file: string, columns: readonly Column[]): void =>
    writeAtomically(join(folder, file), csvChunks(columns));
  const word = (isSo: boolean): string => (isSo ? "yes" : "no");
  write(
    "decisions.csv",
    columnsOf({
      name: decisions.map(({ name }) => name),
      value: decisions.map(({ name }) => summary.parameters[name]),
      lower: decisions.map(({ range }) => range[0]),
      upper: decisions.map(({ range }) => range[1]),
      start: decisions.map(({ value }) => value),
    }),
  );
  write(
    "constraints.csv",
    columnsOf({
      name: constraints.map(({ name }) => name),
      value: constraints.map(({ value }) => value),
      limit: constraints.map(({ limit }) => limit),
      time: constraints.map(({ time }) => time),
      holds: constraints.map(({ holds }) => word(holds)),
      binding: constraints.map(({ binding }) => word(binding)),
      "shadow price": constraints.map(({ shadowPrice }) => shadowPrice),
    }),
  );
  write("observations.csv", observationColumns(setup, optimum.found.best.observed));
  const candidates = candidatesOf(optimum);
  write("candidates.csv", [
    ...decisions.map(({ name }) => ({ name, values: candidates.map(({ values }) => values[name]) })),
    { name: "objective", values: candidates.map(({ objective }) => objective) },
    { name: "feasible", values: candidates.map(({ isFeasible }) => word(isFeasible)) },
  ]);
  const { samples } = optimum.assessment ?? {};
  // Those of an earlier study would pass for this one's.
  if (!samples) rmSync(join(folder, "samples.csv"), { force: true });
  else
    write("samples.csv", [
      ...Object.keys(samples[0].values).map((name) => ({ name, values: samples.map(({ values }) => values[name]) })),
      ...[...samples[0].gaps.keys()].map((constraint) => ({
        name: `excess of ${constraint.name}`,
        values: samples.map(({ gaps }) => gaps.get(constraint) ?? Number.NaN),
      })),
      { name: "model", values: samples.map(({ isFull }) => (isFull ? "full" : "reduced")) },
    ]);
}
