import { range } from "../../numerics/index-lists.js";
import type { Term } from "../../numerics/problem.js";
import type { Aquifer, Boundary } from "../aquifer.js";
import type { Account } from "../budget/budget.js";
import { sourceTerm } from "../physics/source.js";
import { type FieldName, unknownsOf } from "../unknowns.js";
import { exchangedSoluteTerm } from "./exchanged-solute.js";
import { type Owners, ownedNodes } from "./fixed.js";
import { suppliedSoluteTerm } from "./supplied-solute.js";

/** A boundary's terms, as its lines in the water and the solute budget. */
export function boundaryAccounts(aquifer: Aquifer, flow: Term, owners: Owners, boundary: Boundary): Account[] {
  const { mesh } = aquifer.elements;
  const { name, supply } = boundary;
  // Where the boundary holds the concentration itself, that accounts for all its solute.
  const carriesSolute = (node: number): boolean => owners.concentration.get(node) !== boundary;
  const terms: Record<FieldName, Term[]> = { head: [], concentration: [] };

  if (supply) {
    terms.head.push(sourceTerm(`water supplied at ${name}`, mesh, "head", supply));
    const kept = range(0, supply.nodes.length).filter((index) => carriesSolute(supply.nodes[index]));
    const nodes = kept.map((index) => supply.nodes[index]);
    const shares = Float64Array.from(kept, (index) => supply.shares[index]);
    if (kept.length > 0)
      terms.concentration.push(suppliedSoluteTerm(mesh, boundary, { nodes, shares, rate: supply.rate }));
  }
  const exchanging = ownedNodes(owners, "head", boundary).filter(carriesSolute);
  if (exchanging.length > 0) terms.concentration.push(exchangedSoluteTerm(aquifer, flow, boundary, exchanging));

  const fields: FieldName[] = supply || boundary.head ? ["head", "concentration"] : ["concentration"];
  return fields.map((field) => ({
    name,
    field,
    terms: terms[field],
    fixed: unknownsOf(mesh, field, ownedNodes(owners, field, boundary)),
  }));
}
