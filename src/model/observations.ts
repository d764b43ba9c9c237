import type { Aquifer } from "../../fullorder/aquifer.js";
import { fieldNamesOf, type ShownField, shownFieldsOf } from "../../fullorder/field-names.js";
import { AXES, type Axis, axesOf, boundingBox, type Point } from "../../fullorder/mesh/mesh.js";
import { type Crossing, cutEdges, transect } from "../../fullorder/mesh/transect.js";
import { isochlorObservation } from "../../fullorder/observations/isochlor.js";
import { fieldObservation } from "../../fullorder/observations/point.js";
import { picked } from "../../fullorder/physics/links.js";
import type { Region } from "../../fullorder/processes/regions.js";
import type { Unknowns } from "../../fullorder/unknowns.js";
import { indexLists } from "../../numerics/index-lists.js";
import type { Output } from "../../numerics/problem.js";
import { brief, listed, suggestion } from "../wording.js";
import { isCoastal, readCoastal } from "./coastal-observations.js";
import { observesLake, readLakeObservation } from "./lakes/observations.js";
import { neededBarometer } from "./pressure.js";
import type { ValueReader } from "./reader.js";
import type { ObservationEntry } from "./schema.js";
import { describeExtent, describePoint, locateOrReject, type Site } from "./site.js";
import type { Path } from "./source.js";
import { DIMENSIONS, type Dimension } from "./units.js";

export const FIELD_DIMENSIONS: Record<ShownField, Dimension> = {
  head: DIMENSIONS.length,
  concentration: DIMENSIONS.concentration,
  interface: DIMENSIONS.length,
  temperature: DIMENSIONS.temperature,
  immobile: DIMENSIONS.concentration,
  saturation: DIMENSIONS.none,
  pressure: DIMENSIONS.pressure,
};

export interface Observation {
  readonly name: string;
  /** What it observes, in words. */
  readonly label: string;
  readonly dimension: Dimension;
  readonly at?: Point;
  output(unknowns: Unknowns, regions: readonly Region[]): Output;
}

interface Setting {
  readonly reader: ValueReader;
  readonly site: Site;
  readonly aquifer: Aquifer;
  /** As in the file; undefined for one that is faulty. */
  readonly wellNames: readonly (string | undefined)[];
}

export function readObservations(setting: Setting, entries: readonly (ObservationEntry | undefined)[]): Observation[] {
  return entries.flatMap((entry, index) => (entry && readObservation(setting, ["observations", index], entry)) ?? []);
}

function readObservation(setting: Setting, path: Path, entry: ObservationEntry): Observation | undefined {
  if (entry.field === "pressure") return readPressure(setting, path, entry);
  const { reader, site, aquifer, wellNames } = setting;
  const { source } = reader;
  if (observesLake(entry)) return readLakeObservation(source, aquifer, path, entry);
  if (isCoastal(entry)) return readCoastal(source, aquifer, path, entry, (...line) => readLine(setting, ...line));
  const { name, at, well, isochlor, isotherm, along } = entry;
  const [contour, kind] = isotherm === undefined ? [isochlor, "isochlor"] : [isotherm, "isotherm"];
  const [solved, fields] = [fieldNamesOf(aquifer), shownFieldsOf(aquifer)];
  const stated =
    (entry.field as ShownField | undefined) ??
    (aquifer.physics === "flow" || aquifer.physics === "transport" ? solved[0] : undefined);
  const field = contour === undefined ? stated : kind === "isotherm" ? "temperature" : "concentration";
  const point = at && reader.point([...path, "at"], at);
  const location = point && locateOrReject(reader, site, [...path, "at"], point);
  if (
    !field ||
    [at, well, isochlor, isotherm].filter((part) => part !== undefined).length !== 1 ||
    (contour === undefined) !== (along === undefined)
  ) {
    if (!["at", "well", "field", "isochlor", "isotherm", "along"].some((key) => source.isFaulty([...path, key])))
      source.reject(
        path,
        "does not say what to observe",
        'Give "field" with either "at" or "well", or "isochlor" with "along".',
      );
    return undefined;
  }
  if (!fields.includes(field) && !(field !== "concentration" && field !== "head" && source.isFaulty(["materials"])))
    source.reject(path, `this model has no ${field}`, `Remove it, or observe ${listed(fields, "or")}.`);
  else if (well !== undefined && (field === "immobile" || field === "saturation"))
    source.reject(path, `a well has no ${field}`, 'Observe it "at" a point.');

  if (contour !== undefined && along !== undefined) {
    const level = reader.number([...path, kind], contour, { dimension: FIELD_DIMENSIONS[field] });
    const line = readLine(setting, [...path, "along"], along);
    if (!line) return undefined;
    const label = `${line.axis} of the ${brief(level)} ${kind} along ${line.place}`;
    return {
      name,
      label,
      dimension: DIMENSIONS.length,
      output: (unknowns) => isochlorObservation(name, site.grid, unknowns, line.crossings, level),
    };
  }
  const dimension = FIELD_DIMENSIONS[field];
  if (point && location) {
    const label = `${field} at ${describePoint(site.mesh, point)}`;
    return {
      name,
      label,
      dimension,
      at: point,
      output: (unknowns, regions) =>
        fieldObservation(name, unknowns, regions, field, site.grid.interpolation(location)),
    };
  }
  if (well === undefined) return undefined;
  if (!wellNames.includes(well) && !wellNames.includes(undefined))
    source.reject(
      [...path, "well"],
      `there is no well "${well}"`,
      wellNames.length > 0 ? suggestion(well, wellNames as string[]) : 'Add it under "wells".',
    );
  const inWell = {
    sites: Int32Array.of(site.grid.positions.x.length + wellNames.indexOf(well)),
    weights: Float64Array.of(1),
  };
  return {
    name,
    label: `${field} in well ${well}`,
    dimension,
    output: (unknowns, regions) => fieldObservation(name, unknowns, regions, field, inWell),
  };
}

function readPressure(setting: Setting, path: Path, entry: ObservationEntry): Observation | undefined {
  const head = readObservation(setting, path, { ...entry, field: "head" });
  const barometer = neededBarometer(setting.reader, setting.aquifer.barometer, [...path, "field"]);
  return (
    head && {
      ...head,
      label: head.label.replace("head", "pressure"),
      dimension: DIMENSIONS.pressure,
      output(unknowns: Unknowns, regions: readonly Region[]): Output {
        const output = head.output(unknowns, regions);
        const z = head.at?.[2] ?? unknowns.positions.z[output.unknowns[0]];
        return { ...output, evaluate: (values) => barometer.pressure(output.evaluate(values), z) };
      },
    }
  );
}

/** A side takes the place of one coordinate: `bottom` that of z, in a line that follows the base however it slopes. */
function readLine(
  { reader, site }: Setting,
  path: Path,
  entry: NonNullable<ObservationEntry["along"]>,
): { axis: Axis; place: string; crossings: Crossing[] } | undefined {
  const { mesh, selector } = site;
  const { source } = reader;
  const given: Exclude<typeof entry, string> = typeof entry === "string" ? { side: entry } : entry;
  const axes = axesOf(mesh.geometry);
  const fixed = AXES.filter((axis) => given[axis] !== undefined);
  const [x, y, z] = AXES.map(
    (axis) => reader.optional([...path, axis], given[axis], { dimension: DIMENSIONS.length }) ?? 0,
  );
  if (!site.isSound || source.isFaulty(path) || Number.isNaN(x + y + z)) return undefined;
  if (
    fixed.length + Number(given.side !== undefined) !== axes.length - 1 ||
    fixed.some((axis) => !axes.includes(axis))
  ) {
    source.reject(path, "is not a line", `Give ${axes.length === 2 ? "one" : "two"} of ${listed(["side", ...axes])}.`);
    return undefined;
  }
  const point: Point = [x, y, z];
  const place = [
    ...(given.side ? [`the ${given.side}`] : []),
    ...fixed.map((axis) => `${axis} = ${brief(point[AXES.indexOf(axis)])}`),
  ].join(", ");
  const free = axes.filter((axis) => !fixed.includes(axis));
  let [axis] = free;
  let crossings: Crossing[];
  if (given.side === undefined) {
    crossings = transect(mesh, axis, point);
  } else if (selector.names().includes(given.side)) {
    const faces = indexLists(selector.faces({ name: given.side }).map(({ nodes }) => nodes));
    const [across] = fixed.length > 0 ? fixed : AXES.filter((each) => !axes.includes(each));
    const box = boundingBox({
      x: picked(mesh.x, faces.indices),
      y: picked(mesh.y, faces.indices),
      z: picked(mesh.z, faces.indices),
    });
    [axis] = free.toSorted((a, b) => box[b][1] - box[b][0] - (box[a][1] - box[a][0]));
    crossings = cutEdges(mesh, faces, across, point[AXES.indexOf(across)], axis);
  } else {
    source.reject(
      path,
      `"${given.side}" is neither a side nor a group of this mesh`,
      suggestion(given.side, selector.names()),
    );
    return undefined;
  }
  if (crossings.length >= 2) return { axis, place, crossings };
  source.reject(path, `${place} is outside the mesh`, describeExtent(mesh));
  return undefined;
}
