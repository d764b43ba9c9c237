import { Matrix } from "ml-matrix";

/**
 * A steady strip, 1000 m long with a transmissivity of 200 m²/d, that drains rain and an inflow at its far end. Its heads
 * are linear in both, and exact at the nodes, so a fit is plain linear regression.
 */
export const PLACES = [100, 200, 300, 400, 500, 600, 700, 800, 900, 1000];
export const DESIGN = new Matrix(PLACES.map((x) => [(1000 * x - x ** 2 / 2) / 200, x / 200]));
const NOISE = [0.031, -0.052, 0.012, 0.064, -0.027, -0.041, 0.058, -0.006, -0.049, 0.022];
export const HEADS = DESIGN.mmul(Matrix.columnVector([1e-3, 0.5]))
  .to1DArray()
  .map((head, i) => head + NOISE[i]);

export const strip = (calibration = {}, entries = {}) => ({
  units: { length: "m", time: "d" },
  physics: "flow",
  mesh: { box: { x: [0, 1000], y: [0, 100], cells: [10, 1], element: "quadrilateral" } },
  parameters: { R: { value: 2e-3, range: [0, 4e-3] }, q: { value: 1, range: [-1, 2] } },
  materials: [{ conductivity: 20, thickness: 10 }],
  boundaries: [{ where: "left", head: 0 }, { recharge: "R" }, { where: "right", inflow: "100 * q" }],
  time: "steady",
  observations: PLACES.map((x) => ({ name: `p${x}`, at: [x, 50] })),
  calibration: { data: stripData(), ...calibration },
  ...entries,
});

export const stripData = (settings = {}) =>
  PLACES.map((x, i) => ({ observation: `p${x}`, value: HEADS[i], ...settings }));
