import { basename } from "node:path";
import type { Setup } from "../../model/setup.js";
import { byField, type Trained } from "../../studies/trained.js";
import { needsScenarios } from "../../studies/trainer.js";
import { VERSION } from "../../version.js";
import type { ReportHeading, ReportTraining } from "../data.js";
import { parameterUnitOf } from "./written-units.js";

export function headingOf({ name, entries, definition }: Setup): ReportHeading {
  return {
    title: name,
    description: entries.description,
    modelFile: basename(definition.file),
    version: VERSION,
    created: new Date().toISOString(),
  };
}

/** `run` is the set-up of the run that the report is about, if it is about one. */
export function trainingOf({ setup, snapshots, fullRuns, validation }: Trained, run?: Setup): ReportTraining {
  return {
    snapshots,
    fullRuns,
    ranges: setup.varied.map(({ name, range: [low, high], isLogarithmic }) => {
      const { unit, scale } = parameterUnitOf(setup, name);
      const value = run?.parameters.find((parameter) => parameter.name === name)?.value;
      const range = [low / scale, high / scale] as const;
      return { name, unit, range, isLogarithmic, value: typeof value === "number" ? value / scale : undefined };
    }),
    superposes: !needsScenarios(setup),
    validation: validation && { runs: validation.runs, nrmse: byField(setup, validation.errors) },
  };
}
