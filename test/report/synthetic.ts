// Report data from closed-form fields, so that a test knows what every pixel and number should be.
import type { ReportData, ReportField } from "../../src/report/data.js";
import { boundary, grid, nodal as nodalValues, side } from "./meshes.js";

export const END_TIME = 100;
export const SEA_SALINITY = 35;

// In the fields, u and v run from 0 to 1 across and up the domain, and s from 0 to 1 through the run.

/** The straight 50% isochlor of a wedge that advances inland. */
export const frontAt = (v, s) => 0.85 - 0.4 * s + 0.3 * v;
export const concentrationAt = (u, v, s) => SEA_SALINITY / (1 + Math.exp(-10 * (u - frontAt(v, s))));
/** The surrogate is too salty at the top and too fresh at the bottom. */
export const concentrationErrorAt = (_u, v, s) => 0.7 * s * (2 * v - 1);
export const headAt = (u, v, s) => 150 + 0.04 * (1 - u) + 0.01 * s * u * (1 - v) ** 2;
const headErrorAt = (u, v, s) => 2e-5 * s * Math.sin(7 * u) * Math.cos(3 * v);

export function verification({ frames = 5, steps = 200, ...size } = {}): ReportData {
  const { columns = 24, rows = 12, width = 2, height = 1, origin: [left, bottom] = [0, 0] } = size;
  const mesh = grid("section", ["triangle"], [columns, rows], (u, v) => [left + width * u, bottom + height * v]);
  const [right, top] = [left + width, bottom + height];
  const nodal = (f) => nodalValues(mesh, (x, _y, z) => f((x - left) / width, (z - bottom) / height));
  const shares = Array.from({ length: frames }, (_, i) => (frames === 1 ? 1 : i / (frames - 1)));
  const times = new Float64Array(steps).map((_, i) => (END_TIME * (i + 1)) / steps);
  const series = (f) => times.map((time) => f(time / END_TIME));
  const field = (name, unit, exact, error, nrmse): ReportField => ({
    name,
    unit,
    full: shares.map((s) => nodal((u, v) => exact(u, v, s))),
    reduced: shares.map((s) => nodal((u, v) => exact(u, v, s) + error(u, v, s))),
    error: {
      series: series((s) => nrmse * s),
      nrmse,
      finalRmse: 0.4,
      maxAbsolute: 0.7,
      finalRelative: 0.021,
      meanRelative: 0.013,
    },
  });
  const line = (name, rate) => ({
    name,
    totalIn: Math.max(0, rate * END_TIME),
    totalOut: Math.max(0, -rate * END_TIME),
    netRate: series((s) => rate * (1.5 - s)),
  });
  const basis = (name, modes) => ({
    field: name,
    modes,
    singularValues: Float64Array.from({ length: 30 }, (_, i) => 2 ** -i),
    leadingModes: [1, 2].map((k) => nodal((u, v) => Math.cos(k * Math.PI * u) * Math.cos(v))),
  });
  const toe = (s) => (s < 0.2 ? Number.NaN : left + (right - left) * frontAt(0, s));
  return {
    title: "Coastal wedge",
    description: "Sea water advances into a confined aquifer that is fed from inland.",
    modelFile: "wedge.yaml",
    version: "1.2.3",
    created: "2025-03-04T05:06:07Z",
    lengthUnit: "m",
    timeUnit: "d",
    timeScale: 1,
    steady: false,
    warnings: [],
    setup: [
      { title: "Mesh", columns: ["Quantity", "Value"], rows: [["Triangles", String(2 * columns * rows)]] },
      {
        title: "Materials",
        columns: ["Material", "Conductivity (m/d)", "Porosity", "Storage (1/m)", "Dispersivity (m)"],
        rows: [["sand", "864", "0.35", "0", "0.1"]],
      },
    ],
    mesh,
    boundaries: [
      side("inland", mesh, (x) => x === left),
      side("sea", mesh, (x) => x === right),
      boundary("well", { nodes: Int32Array.of((rows >> 1) * (columns + 1) + (columns >> 2)) }),
    ],
    wells: [],
    frameTimes: shares.map((s) => s * END_TIME),
    fields: [
      field("head", "m", headAt, headErrorAt, 0.0002),
      {
        ...field("concentration", "kg/m3", concentrationAt, concentrationErrorAt, 0.0125),
        bounds: { minimum: 0, maximum: SEA_SALINITY, undershoot: 0.001, overshoot: 0 },
      },
    ],
    times,
    observations: [
      {
        name: "piezometer",
        label: "head near the coast",
        unit: "m",
        at: [left + 0.75 * (right - left), 0, bottom + 0.25 * (top - bottom)],
        full: series((s) => headAt(0.75, 0.25, s)),
        reduced: series((s) => headAt(0.75, 0.25, s) + 1e-4 * s),
      },
      { name: "toe", label: "x of the 50% isochlor", unit: "m", full: series(toe), reduced: series(toe) },
    ],
    budgets: [
      {
        name: "water",
        amountUnit: "m3",
        rateUnit: "m3/d",
        closure: 2e-9,
        lines: [line("inland", 5.7), line("sea", -4.2), line("well", -1.5)],
      },
    ],
    surrogate: {
      snapshots: 60,
      fullRuns: 1,
      ranges: [],
      superposes: false,
      trainedUntil: 0.6 * END_TIME,
      trainSeconds: 20,
      tolerance: 0.02,
      bases: [basis("head", 6), basis("concentration", 12)],
    },
    seconds: { full: 8, reduced: 0.2 },
  };
}

/** What remains of a verification when only one of the two models runs. */
function only(source: "full" | "reduced", data: ReportData): ReportData {
  const dropped = source === "full" ? "reduced" : "full";
  return {
    ...data,
    fields: data.fields.map((field) => ({ ...field, [dropped]: undefined, error: undefined })),
    observations: data.observations.map((observation) => ({ ...observation, [dropped]: undefined })),
    surrogate: source === "reduced" ? data.surrogate : undefined,
    seconds: { [source]: data.seconds[source] },
  };
}

export const simulation = (options = {}) => only("full", verification(options));
export const prediction = (options = {}) => only("reduced", verification(options));
export const steady = () => ({ ...verification({ frames: 1, steps: 1 }), steady: true });

export function failedAtOnce(): ReportData {
  const failure = "Newton’s method did not converge in the first step.";
  return { ...simulation({ frames: 1, steps: 0 }), frameTimes: [0], failure };
}

export function constantFields(): ReportData {
  const data = verification();
  for (const field of data.fields) {
    for (const frame of [...field.full, ...field.reduced]) frame.fill(7);
    field.error = { ...field.error, series: field.error.series.fill(0), nrmse: 0 };
  }
  for (const { full, reduced } of data.observations) reduced.set(full.fill(7));
  for (const line of data.budgets[0].lines) Object.assign(line, { totalIn: 0, totalOut: 0 }).netRate.fill(0);
  for (const basis of data.surrogate.bases) Object.assign(basis, { modes: 0, leadingModes: [] }).singularValues.fill(0);
  return data;
}

/** A surrogate whose last frame and errors are not numbers. */
export function diverged(): ReportData {
  const data = verification();
  for (const { reduced, error } of data.fields) {
    reduced.at(-1).fill(Number.NaN);
    error.series.fill(Number.NaN, 150);
    error.nrmse = Number.NaN;
  }
  for (const { reduced } of data.observations) reduced.fill(Number.NaN, 150);
  return data;
}

export function dimensionless(): ReportData {
  const data = { ...verification(), lengthUnit: "", timeUnit: "" };
  for (const quantity of [...data.fields, ...data.observations]) quantity.unit = "";
  Object.assign(data.budgets[0], { amountUnit: "", rateUnit: "" });
  return data;
}

/** Puts `name` wherever a report shows text from the model file. */
export function namedThroughout(name: string): ReportData {
  const data = { ...verification(), title: name, description: name, modelFile: name, failure: name, warnings: [name] };
  data.setup = [{ title: name, columns: [name, name], rows: [[name, name]] }];
  for (const named of [...data.boundaries, ...data.observations, ...data.budgets[0].lines]) named.name = name;
  data.observations[0].label = name;
  return data;
}
