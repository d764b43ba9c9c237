import type { Output, Problem } from "../numerics/problem.js";
import type { Aquifer } from "./aquifer.js";
import { boundaryAccounts } from "./boundaries/boundary-terms.js";
import { findOwners, fixedValues } from "./boundaries/fixed.js";
import type { Account } from "./budget/budget.js";
import { lumped } from "./mesh/elements.js";
import { advectionTerm } from "./physics/advection.js";
import { DarcyFlux } from "./physics/darcy-flux.js";
import { diffusionTerm } from "./physics/diffusion.js";
import { flowTerm } from "./physics/flow.js";
import { productionTerms } from "./physics/production.js";
import { elasticStorageTerms, poreStorageTerm } from "./physics/storage.js";
import { estimateScales, type Scales } from "./scales.js";
import { FIELD_NAMES } from "./unknowns.js";

export interface FullModel {
  readonly aquifer: Aquifer;
  readonly problem: Problem;
  readonly accounts: readonly Account[];
  readonly darcyFlux: DarcyFlux;
  readonly scales: Scales;
}

/**
 * Water:  ∂/∂t[S·h] + ∇·q = 0, with q = −K·(∇h + η·c·∇z)
 * Solute: ∂/∂t[(θ + S·(h − h₀))·c] + ∇·(c·q − θ·D·∇c) = θ·production
 *
 * Density is linear in c, so fluid mass, which is the first balance plus η times the second, is conserved as well.
 */
export function variableDensityModel(aquifer: Aquifer, outputs: readonly Output[] = []): FullModel {
  const { elements } = aquifer;
  const { mesh } = elements;
  const owners = findOwners(aquifer.boundaries);
  const darcyFlux = new DarcyFlux(aquifer);
  const flow = flowTerm(elements, darcyFlux);
  const accounts = aquifer.boundaries.flatMap((boundary) => boundaryAccounts(aquifer, flow, owners, boundary));
  const production = productionTerms(aquifer);
  if (production.length > 0)
    accounts.push({ name: "production", field: "concentration", terms: production, fixed: new Int32Array() });

  const scales = estimateScales(aquifer);
  const weights = lumped(elements);
  const initial = new Float64Array(2 * weights.length);
  initial.set(aquifer.initialHead);
  initial.set(aquifer.initialConcentration, weights.length);
  const problem: Problem = {
    fields: FIELD_NAMES.map((name) => ({ name, weights, scale: scales.variation[name], positions: [mesh.x, mesh.z] })),
    initial,
    fixed: fixedValues(aquifer, owners),
    outputs,
    terms: [
      poreStorageTerm(aquifer),
      ...elasticStorageTerms(aquifer, (node) => owners.head.has(node)),
      flow,
      advectionTerm(mesh, flow),
      diffusionTerm(aquifer),
      ...accounts.flatMap((account) => account.terms),
    ],
  };
  return { aquifer, problem, accounts, darcyFlux, scales };
}
