// Reports of a plan, an axisymmetric section and a volume, from closed-form fields.
import { cellCount, centre } from "../../fullorder/mesh/mesh.js";
import { range } from "../../numerics/index-lists.js";
import { boundary, grid, nodal, side } from "./meshes.js";
import { END_TIME, SEA_SALINITY, simulation, verification } from "./synthetic.js";

/** Moves a report to another mesh. It keeps the fields given as functions of x, y, z and the share of the run. */
function onMesh(data, mesh, formulas, places) {
  const shares = data.frameTimes.map((time) => time / END_TIME);
  const ripple = nodal(mesh, (x, y, z) => 0.01 * Math.sin(x / 310 + z / 9) * Math.cos(y / 270));
  const fields = data.fields
    .filter(({ name }) => formulas[name])
    .map((field) => {
      const full = shares.map((s) => nodal(mesh, (x, y, z) => formulas[field.name](x, y, z, s)));
      const reduced = field.reduced && full.map((frame, i) => frame.map((value, n) => value + shares[i] * ripple[n]));
      return { ...field, full, reduced };
    });
  for (const basis of data.surrogate?.bases ?? []) {
    basis.leadingModes = [1, 2].map((k) =>
      nodal(mesh, (x, y, z) => Math.cos((k * x) / 700 + z / 40) * Math.cos(y / 900)),
    );
  }
  const observations = places.map((at, i) => ({ ...data.observations[0], name: `P${i + 1}`, at }));
  return { ...data, mesh, fields, observations };
}

/** A Thiem cone of unit strength that ends at `reach`. */
const cone = (distance, reach) => Math.log(Math.hypot(distance, reach) / Math.hypot(distance, 0.3));

/** 4 km by 3 km, head only. Wells lie on nodes, in a spiral from (2400, 1500). */
export function wellField(count = 3) {
  const mesh = grid("plan", ["triangle", "quadrilateral"], [80, 60], (u, v) => [4000 * u, 3000 * v]);
  const wells = Array.from({ length: count }, (_, i) => {
    const [x, y] = [Math.cos, Math.sin].map((f) => 50 * Math.round(20 * Math.sqrt(i / count) * f(2.4 * i)));
    return { name: `PW-${i + 1}`, at: [2400 + x, 1500 + y, 0] };
  });
  const drawdown = (x, y) =>
    wells.reduce((sum, { at }, i) => sum + (i ? 3 / count : 3) * cone(Math.hypot(x - at[0], y - at[1]), 900), 0);
  const head = (x, y, _z, s) => 50 - x / 2000 - s * drawdown(x, y);
  const cells = range(0, cellCount(mesh));
  const isIrrigated = ([x, y]) => x > 400 && x < 1200 && y > 1800 && y < 2600;
  const river = Array.from({ length: 31 }, (_, i) => [3650 + 150 * Math.sin(i / 4), 100 * i]);
  const places = [
    [2000, 1000, 0],
    [2400, 1500, 0],
  ];
  return {
    ...onMesh(simulation(), mesh, { head }, places),
    title: "Well field",
    wells,
    boundaries: [
      side("upland", mesh, (x) => x === 0),
      boundary("recharge", { cells }),
      boundary("irrigation", { cells: cells.filter((cell) => isIrrigated(centre(mesh, cell))) }),
      boundary("river", { lines: [river], nodes: Int32Array.of(73) }),
    ],
  };
}

/** 1 km by 20 m, with columns that widen away from a partly penetrating well. */
export function pumpingTest() {
  const mesh = grid("axisymmetric", ["quadrilateral"], [50, 12], (u, v) => [0.2 * 5000 ** u, 20 * v - 20]);
  const head = (x, _y, z, s) => 10 - s * cone(Math.hypot(x, 6 * Math.max(0, -10 - z, z + 4)), 600);
  return {
    ...onMesh(simulation(), mesh, { head }, [[120, 0, -8]]),
    title: "Pumping test",
    wells: [{ name: "PW", at: [0.2, 0, -7], screen: [-10, -4] }],
    boundaries: [side("far field", mesh, (x) => x > 999)],
  };
}

export const saltAt = (x, y, z, s) => SEA_SALINITY / (1 + Math.exp((2900 - 700 * s + 12 * z + y / 8 - x) / 130));

/** 3 km by 2 km by about 60 m, with a top that falls towards the sea. */
export function coast({ shapes = ["prism", "hexahedron"], counts = [24, 16, 5], frames = 3 } = {}) {
  const top = (u, v) => (1 - u) * (10 + 3 * Math.sin(5 * v));
  const mesh = grid("volume", shapes, counts, (u, v, w) => [3000 * u, 2000 * v, -50 + w * (50 + top(u, v))]);
  const head = (x, y, z, s) => 4 - x / 750 - s * cone(Math.hypot(x - 1000, y - 750, 8 * (z + 22)), 500);
  const places = [
    [1700, 750, -35],
    [2000, 1500, -10],
  ];
  const firstOnTop = counts[2] * (counts[0] + 1) * (counts[1] + 1);
  return {
    ...onMesh(verification({ frames }), mesh, { head, concentration: saltAt }, places),
    title: "Coastal aquifer",
    wells: [
      { name: "North", at: [600, 1500, -20], screen: [-30, -10] },
      { name: "Main", at: [1000, 750, -22], screen: [-32, -12] },
      { name: "Standby", at: [400, 750, -22], screen: [-28, -16] },
    ],
    boundaries: [
      side("sea", mesh, (x) => x === 3000),
      side("lagoon", mesh, (x, y, _z, node) => node >= firstOnTop && x >= 2250 && y <= 500),
    ],
  };
}
