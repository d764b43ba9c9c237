import { zipSync } from "fflate";
import { picked } from "../../fullorder/physics/links.js";
import { columnsOf } from "../../numerics/dense/matrix.js";
import { sortedUnion } from "../../numerics/index-lists.js";
import { fieldStarts } from "../../numerics/problem.js";
import { localTerms, sampledTerm } from "../../rom/local-terms.js";
import { coefficientStarts } from "../../rom/trial-space.js";
import type { Trajectory } from "../browser/engine.js";
import { encodeNpy } from "../formats/npy.js";
import { unpackZip } from "../formats/zip.js";
import { type Packed, quantise, unpack } from "../report/packing.js";
import { finiteRange, spanOf } from "../report/range.js";
import { encodeRom } from "../studies/rom-file.js";
import type { Trained } from "../studies/trained.js";
import { type Cargo, type RoundedBasis, toBase64 } from "./cargo.js";

/** The most that rounding may change a nodal value: in model units, and as a share of a field's scale below 1. */
const LARGEST_CHANGE = 1e-8;
/** A coefficient may grow this many times beyond its largest in the survey. */
const HEADROOM = 2;
const [FEWEST_BITS, MOST_BITS] = [12, 30];
/** For readers of .rom files other than Halocline, which builds the mesh from the model. */
const MESH_MEMBERS = ["x", "y", "z", "cell_starts", "cell_nodes"].map((name) => `${name}.npy`);

/**
 * The rows of the modes that the solver reads stay exact, so the page takes the very same Newton steps. The other rows
 * only draw fields. There mode j, whose coefficient is at most aⱼ, is rounded by δⱼ with Σ aⱼ·δⱼ ≤ LARGEST_CHANGE.
 */
export function cargoOf(trained: Trained, surveyed: readonly Trajectory[]): Cargo {
  const { space } = trained.reduction;
  const { fields } = trained.setup.model.problem;
  const members = unpackZip(encodeRom(trained));
  for (const name of MESH_MEMBERS) members.delete(name);
  const [firstRows, firstModes] = [fieldStarts(fields), coefficientStarts(space)];
  const solved = [...solvedRows(trained)];
  const states = surveyed.flatMap(({ coefficients }) => [...coefficients.values()]);
  const bases = space.fields.flatMap(({ modes }, field): RoundedBasis | [] => {
    const { rows, columns } = modes;
    const exactRows = solved.map((row) => row - firstRows[field]).filter((row) => row >= 0 && row < rows);
    if (exactRows.length > rows / 2) return [];
    const member = `${fields[field].name}_modes.npy`;
    const exact = columnsOf(modes).flatMap((mode) => [...picked(mode, Int32Array.from(exactRows))]);
    members.set(member, encodeNpy({ shape: [columns, exactRows.length], values: Float64Array.from(exact) }));
    const share = (LARGEST_CHANGE * Math.min(1, fields[field].scale)) / columns;
    const rounded = columnsOf(modes).map((mode, j) => {
      const largest = states.reduce((most, state) => Math.max(most, Math.abs(state[firstModes[field] + j])), 0);
      return roundedParts(mode, share / (HEADROOM * largest));
    });
    return { member, rows, exactRows, modes: rounded };
  });
  return { archive: toBase64(zipSync(Object.fromEntries(members), { mtime: new Date(2000, 0, 1) })), bases };
}

/** The unknowns of the observations, and of the cells that stand for each general term. */
function solvedRows({ setup, reduction }: Trained): Int32Array {
  const { terms, outputs = [], initial } = setup.model.problem;
  const solvers =
    reduction.kind === "windowed"
      ? reduction.windows.map((window) => window.reduction)
      : reduction.kind === "galerkin"
        ? [reduction]
        : [];
  const evaluated = solvers.flatMap(({ samples }) =>
    terms
      .filter(({ degree }) => degree === "general")
      .flatMap((term) => {
        const sample = samples.find((each) => each.term === term.name);
        return sample ? [sampledTerm(term, sample), sampledTerm(term, sample.rough ?? sample)] : term;
      }),
  );
  return sortedUnion([localTerms(evaluated, initial.length).touched, ...outputs.map(({ unknowns }) => unknowns)]);
}

/** Within `error` of the values. Where one part cannot hold enough digits, another holds what it left. */
function roundedParts(values: Float64Array, error: number): Packed[] {
  const bits = Math.ceil(Math.log2(1 + spanOf(finiteRange([values]) ?? [0, 0]) / (2 * error)));
  if (!(bits > MOST_BITS)) return [quantise(values, Math.max(FEWEST_BITS, bits || 0))];
  const first = quantise(values, MOST_BITS);
  const rest = unpack(first).map((value, i) => values[i] - value);
  return [first, quantise(rest, Math.min(MOST_BITS, bits - MOST_BITS + 1))];
}
