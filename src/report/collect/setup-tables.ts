import { fieldNamesOf } from "../../../fullorder/field-names.js";
import { cellCount, type Geometry } from "../../../fullorder/mesh/mesh.js";
import { shapeOf } from "../../../fullorder/mesh/shapes.js";
import { range } from "../../../numerics/index-lists.js";
import { BOUNDARY_VALUES, boundaryName } from "../../model/boundaries.js";
import { LAKE_VALUES } from "../../model/lakes/read-lake.js";
import { LEAK_VALUES } from "../../model/leaks.js";
import type { Expectation } from "../../model/limits.js";
import { MATERIAL_VALUES } from "../../model/materials.js";
import { FIELD_DIMENSIONS } from "../../model/observations.js";
import { FLUID_VALUES } from "../../model/processes/heat.js";
import { LOAD_VALUES } from "../../model/processes/loads.js";
import { PRODUCTION_VALUES } from "../../model/processes/media.js";
import { PROCESS_VALUES } from "../../model/processes/properties.js";
import { CURVE_VALUES } from "../../model/processes/soils.js";
import type { Setup } from "../../model/setup.js";
import { SEAWATER_VALUES } from "../../model/sharp-interface.js";
import { describeSpans } from "../../model/site.js";
import { DIMENSIONS, type Dimension, type ModelUnits, unitLabel } from "../../model/units.js";
import { WELL_VALUES } from "../../model/wells.js";
import { describeWhere } from "../../model/where.js";
import { brief, listed, withUnit } from "../../wording.js";
import type { ReportTable } from "../data.js";
import { formatUnit } from "../format.js";
import { parameterUnitOf } from "./written-units.js";

const SCHEMES = { "backward-euler": "backward Euler", "crank-nicolson": "Crank–Nicolson", bdf2: "BDF2" };
const PHYSICS = {
  flow: "groundwater flow",
  transport: "transport in a given velocity",
  "variable-density": "variable-density flow and transport",
  "sharp-interface": "fresh water over salt water, with a sharp interface",
};
const GEOMETRIES: Record<Geometry, string> = {
  section: "vertical section of unit width",
  axisymmetric: "axisymmetric section",
  plan: "plan view",
  volume: "volume",
};
const KNOWN_VALUES: Record<string, Expectation> = {
  ...MATERIAL_VALUES,
  ...BOUNDARY_VALUES,
  ...LEAK_VALUES,
  ...WELL_VALUES,
  ...PROCESS_VALUES,
  ...CURVE_VALUES,
  ...FLUID_VALUES,
  ...LOAD_VALUES,
  ...SEAWATER_VALUES,
  ...LAKE_VALUES,
};
// The keys whose numbers are in the unit of the setting that holds them.
const INHERITING = /^([xyz]{1,2}|longitudinal|transverse|vertical|normal|mean|deviation|minimum)$/;

/** The model as its author wrote it, with the unit of each bare number. */
export function setupTables(setup: Setup): ReportTable[] {
  const { entries, parameters, units } = setup;
  const known = { ...KNOWN_VALUES, ...PRODUCTION_VALUES[entries.transported ?? "solute"] };
  const settings = (entry: object, hidden: readonly string[]): string =>
    described(
      units,
      Object.fromEntries(Object.entries(entry).filter(([key]) => !hidden.includes(key))),
      undefined,
      known,
    );
  const placed = (name: string, entry: { where?: Parameters<typeof describeWhere>[0] }): string[] => [
    name,
    describeWhere(entry.where),
    settings(entry, ["name", "where"]),
  ];
  return [
    { title: "Model", columns: ["Setting", "Value"], rows: modelRows(setup) },
    {
      title: "Parameters",
      columns: ["Name", "Value"],
      rows: parameters.map(({ name, value, dimension }) => {
        const { unit, scale } = parameterUnitOf(setup, name);
        const own = described(units, value, dimension);
        return [
          name,
          typeof value === "number" && Math.abs(scale - 1) > 1e-9
            ? `${withUnit(value / scale, formatUnit(unit))} = ${own}`
            : own,
        ];
      }),
    },
    {
      title: "Materials",
      columns: ["Name", "Where", "Properties"],
      rows: (entries.materials ?? []).map((entry = {}, index) => placed(entry.name ?? `material ${index + 1}`, entry)),
    },
    {
      title: "Boundaries",
      columns: ["Name", "Where", "Condition"],
      rows: (entries.boundaries ?? []).map((entry = {}, index) => placed(boundaryName(entry, index), entry)),
    },
    {
      title: "Wells",
      columns: ["Name", units.length ? `At (${units.length})` : "At", "Settings"],
      rows: (entries.wells ?? []).flatMap((entry) =>
        entry ? [[entry.name, [entry.at].flat().join(", "), settings(entry, ["name", "at"])]] : [],
      ),
    },
  ].filter(({ rows }) => rows.length > 0);
}

function described(
  units: ModelUnits,
  value: unknown,
  dimension: Dimension = DIMENSIONS.none,
  known: Record<string, Expectation> = KNOWN_VALUES,
): string {
  if (typeof value === "number") return withUnit(value, unitLabel(units, dimension));
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value))
    return Array.isArray(value[0])
      ? `of ${value.length} values`
      : value.map((end) => described(units, end, dimension)).join(" to ");
  const parts = Object.entries(value).map(([key, inner]) => {
    // The conductance for solute or heat has the dimension that is known of its setting.
    const inherits = INHERITING.test(key) || (key === "conductance" && dimension !== DIMENSIONS.none);
    const text = described(units, inner, inherits ? dimension : known[key]?.dimension, known);
    const label = key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
    return typeof inner === "object" && !Array.isArray(inner) ? `${label} (${text})` : `${label} ${text}`;
  });
  return parts.join("; ");
}

function modelRows({ site: { mesh }, model, schedule, solver, units, entries }: Setup): string[][] {
  const { scheme, times, stepTolerance } = schedule;
  const { physics, isStabilized } = model.aquifer;
  const shapes = new Set(Array.from(range(0, cellCount(mesh)), (cell) => shapeOf(mesh, cell).name));
  const method = entries.discretization === "finite-volume" ? "finite volumes" : "finite elements";
  const control = stepTolerance ? `, subdivided to a tolerance of ${brief(stepTolerance)}` : "";
  const coupling = physics === "variable-density" && solver.coupling === "picard" ? "Picard" : "Newton";
  return [
    ["Physics", model.aquifer.heat ? PHYSICS[physics].replace("transport", "heat transport") : PHYSICS[physics]],
    ["Domain", `${GEOMETRIES[mesh.geometry]}, ${describeSpans(mesh)} ${units.length ?? ""}`.trim()],
    ["Mesh", `${mesh.x.length} nodes, ${cellCount(mesh)} ${method} (${listed([...shapes])})`],
    [
      "Time",
      scheme === "steady"
        ? "steady state"
        : `${times.length} steps to ${withUnit(times[times.length - 1], units.time ?? "")}, ${SCHEMES[scheme]}${control}`,
    ],
    ["Solver", `${coupling}, tolerance ${brief(solver.tolerance)}${isStabilized ? ", upwind stabilisation" : ""}`],
    ...(entries.fluid && physics !== "flow" ? [["Fluid", described(units, entries.fluid)]] : []),
    ...(entries.velocity
      ? [["Pore velocity", entries.velocity.map((part) => described(units, part, DIMENSIONS.velocity)).join("; ")]]
      : []),
    ...fieldNamesOf(model.aquifer).flatMap((field) =>
      entries.initial?.[field] === undefined
        ? []
        : [[`Initial ${field}`, described(units, entries.initial[field], FIELD_DIMENSIONS[field])]],
    ),
  ];
}
