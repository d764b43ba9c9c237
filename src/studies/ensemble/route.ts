// How an ensemble's members can be run, and what they have in common.
import { isDeepStrictEqual } from "node:util";
import { AXES } from "../../../fullorder/mesh/mesh.js";
import { InputError } from "../../errors.js";
import { drawValues, namesOf } from "../../model/ensemble/inputs.js";
import type { EnsemblePlan } from "../../model/ensemble/plan.js";
import { atValues, type Setup } from "../../model/setup.js";
import { listed } from "../../wording.js";
import { checkInputsAreSafe } from "../input-safety.js";
import { meansOf, type StudyMeans, type StudyOptions } from "../study.js";
import { spreadOf } from "./lessons.js";
import { reachWarnings } from "./other-surrogates.js";
import { RESULT_FILE } from "./tables.js";

const PROBED_SHARES = [0.02, 0.3, 0.98];

export interface Route extends StudyMeans {
  /** Without maps, if the members' meshes differ. */
  readonly plan: EnsemblePlan;
}

export function routeOf(setup: Setup, plan: EnsemblePlan, options: StudyOptions): Route {
  const { inputs } = plan;
  const tables = inputs.flatMap((input) => (input.kind === "table" ? input.file : []));
  checkInputsAreSafe(setup.definition, options.out, RESULT_FILE, tables);
  const fields = inputs.find(({ kind }) => kind === "fields");
  const means = meansOf(setup, inputs.filter((input) => input !== fields).flatMap(namesOf), options);
  const warnings = [...means.warnings];
  if (fields && !options.full)
    warnings.push(
      `Each member draws ${fields.group} anew, which a surrogate cannot follow, so every run is a full one. It can follow a "karhunenLoeve" field.`,
    );
  const isFull = means.isFull || fields !== undefined;
  if (means.given && !isFull) warnings.push(...reachWarnings(means.given, spreadOf(plan)));
  const others = isFull ? probes(setup, plan) : [];
  if (others.some(({ schedule }) => !isDeepStrictEqual(schedule.times, setup.schedule.times))) {
    const cause = "the time steps depend on what is uncertain, and the members must share them";
    throw setup.newReader().source.errorAt(["time"], cause, 'Leave that parameter out of "vary".');
  }
  const isSameMesh = others.every(({ site }) =>
    AXES.every((axis) => isDeepStrictEqual(site.mesh[axis], setup.site.mesh[axis])),
  );
  if (!isSameMesh)
    warnings.push(`The mesh changes with ${listed(inputs.flatMap(namesOf), "or")}, so there are no maps.`);
  return {
    isFull,
    given: isFull ? undefined : means.given,
    warnings,
    plan: isSameMesh ? plan : { ...plan, mapSteps: [] },
  };
}

/** The model at a few values of its inputs. Those that it refuses will be failed members. */
function probes(setup: Setup, { inputs }: EnsemblePlan): Setup[] {
  return PROBED_SHARES.flatMap((share) => {
    try {
      return atValues(setup, drawValues(inputs, Array(inputs.length).fill(share)));
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}
