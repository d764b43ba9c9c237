// halocline/rom: POD and Galerkin surrogates for a solver or an equation of your own. See docs/library.md.
export { type IndexLists, indexLists } from "../numerics/index-lists.js";
export type { Field, FixedValues, Output, Problem, Term } from "../numerics/problem.js";
export { type ReducedModel, type ReduceOptions, reduce, type SolveOptions, solve, type Trajectory } from "./api.js";
export { type Pod, type PodOptions, pod } from "./pod.js";
