// POD beside LAPACK's and ml-matrix's SVD, on the same snapshots.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { randomShares } from "../numerics/random.js";
import { encodeNpy } from "../src/formats/npy.js";
import { execute, median, pythonWithScipy, secondsOf } from "./process.js";
import type { Context } from "./scoreboard.js";

const [ROWS, SNAPSHOTS, TIMINGS] = [7381, 73, 7];
const LAPACK = `
import sys, timeit, numpy, scipy.linalg
a = numpy.load(sys.argv[1]).T
print(numpy.median(timeit.repeat(lambda: scipy.linalg.svd(a, full_matrices=False), number=1, repeat=${TIMINGS})))`;

export async function benchPod({ board, scratch }: Context): Promise<void> {
  const { pod }: typeof import("../rom/index.js") = await import(pathToFileURL("dist/rom.js").href);
  const noise = randomShares(1);
  // A travelling front. The noise gives it full rank, so that every mode is computed.
  const snapshots = Array.from({ length: SNAPSHOTS }, (_, j) =>
    Float64Array.from({ length: ROWS }, (_, i) => Math.tanh(20 * (i / ROWS - j / SNAPSHOTS)) + 1e-6 * noise()),
  );
  const ours = median(Array.from({ length: TIMINGS }, () => secondsOf(() => pod(snapshots))));
  const matrix = new Matrix(snapshots).transpose();
  const library = median(Array.from({ length: 3 }, () => secondsOf(() => new SingularValueDecomposition(matrix))));
  board.heading(`POD of ${ROWS} × ${SNAPSHOTS}`);
  board.figure("ours, with all modes and coefficients", 1000 * ours, "ms");
  board.figure("faster than ml-matrix", library / ours, "×", { atLeast: 10 });
  const python = pythonWithScipy();
  if (!python) {
    board.skipped("LAPACK", "no Python with SciPy was found");
    return;
  }
  const file = join(scratch, "snapshots.npy");
  const values = Float64Array.from(snapshots.flatMap((snapshot) => [...snapshot]));
  writeFileSync(file, encodeNpy({ shape: [SNAPSHOTS, ROWS], values }));
  board.figure("over LAPACK's time", ours / Number(execute(python, ["-c", LAPACK, file]).stdout), "×", { atMost: 4 });
}
