import { boundingBox, triangleCount } from "../../../fullorder/mesh/mesh.js";
import { BOUNDARY_VALUES, boundaryName } from "../../model/boundaries.js";
import { MATERIAL_VALUES } from "../../model/materials.js";
import type { Expectation } from "../../model/reader.js";
import type { Setup } from "../../model/setup.js";
import { DIMENSIONS, type Dimension, unitLabel } from "../../model/units.js";
import { describeWhere } from "../../model/where.js";
import { brief, withUnit } from "../../wording.js";
import type { ReportTable } from "../data.js";

const SCHEMES = { "backward-euler": "backward Euler", "crank-nicolson": "Crank–Nicolson", bdf2: "BDF2" };

/** The model as its author wrote it, with the unit of each bare number. */
export function setupTables(setup: Setup): ReportTable[] {
  const { entries, parameters, units } = setup;
  const label = (dimension: Dimension | undefined): string => (dimension ? unitLabel(units, dimension) : "");
  const written = (value: unknown, dimension: Dimension): string => {
    if (typeof value === "number") return withUnit(value, label(dimension));
    if (typeof value !== "object" || value === null) return String(value);
    return Object.entries(value)
      .map(([key, inner]) => `${key} ${written(inner, key === "seed" ? DIMENSIONS.none : dimension)}`)
      .join(", ");
  };
  const table = (
    title: string,
    rows: readonly Record<string, unknown>[],
    values: Record<string, Expectation>,
  ): ReportTable => {
    const keys = Object.keys(values).filter((key) => rows.some((row) => row[key] !== undefined));
    return {
      title,
      columns: ["Name", "Where", ...keys.map(heading)],
      rows: rows.map((row) => [
        `${row.name}`,
        `${row.where}`,
        ...keys.map((key) => (row[key] === undefined ? "–" : written(row[key], values[key].dimension))),
      ]),
    };
  };
  const materials = (entries.materials ?? []).map((entry, index) => ({
    ...entry,
    name: entry?.name ?? `material ${index + 1}`,
    where: describeWhere(entry?.where),
  }));
  const boundaries = (entries.boundaries ?? []).flatMap((entry, index) =>
    entry ? { ...entry, name: boundaryName(entry, index), where: describeWhere(entry.where) } : [],
  );
  const fluid = entries.fluid && [
    ["Density of fresh water", written(entries.fluid.density, DIMENSIONS.concentration)],
    ["Density slope", written(entries.fluid.densitySlope, DIMENSIONS.none)],
    ["Initial head", written(entries.initial?.head ?? 0, DIMENSIONS.length)],
    ["Initial concentration", written(entries.initial?.concentration ?? 0, DIMENSIONS.concentration)],
  ];
  return [
    { title: "Model", columns: ["Setting", "Value"], rows: [...discretisation(setup), ...(fluid ?? [])] },
    {
      title: "Parameters",
      columns: ["Name", "Value"],
      rows: parameters.map(({ name, value, dimension }) => [name, withUnit(value, label(dimension))]),
    },
    table("Materials", materials, MATERIAL_VALUES),
    table("Boundaries", boundaries, BOUNDARY_VALUES),
  ].filter(({ rows }) => rows.length > 0);
}

/** "specificStorage" becomes "Specific storage". */
function heading(key: string): string {
  return key[0].toUpperCase() + key.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

function discretisation({ model, schedule: { scheme, times }, solver, units }: Setup): string[][] {
  const { mesh } = model.aquifer.elements;
  const spans = Object.entries(boundingBox(mesh)).map(
    ([axis, [low, high]]) => `${axis} = ${brief(low, 10)} to ${withUnit(high, units.length ?? "", 10)}`,
  );
  const end = withUnit(times[times.length - 1], units.time ?? "");
  return [
    ["Physics", "variable-density flow and transport"],
    ["Domain", `vertical section of unit width, ${spans.join(", ")}`],
    ["Mesh", `${mesh.x.length} nodes, ${triangleCount(mesh)} linear triangles`],
    ["Time", scheme === "steady" ? "steady state" : `${times.length} steps to ${end}, ${SCHEMES[scheme]}`],
    ["Solver", `${heading(solver.coupling)} coupling, tolerance ${brief(solver.tolerance)}`],
  ];
}
