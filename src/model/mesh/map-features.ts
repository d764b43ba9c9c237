import { boundsOf } from "../../../fullorder/meshing/plane.js";
import { type Feature, type MapLayer, readGeoJson } from "../../formats/geojson.js";
import { readShapefile } from "../../formats/shapefile.js";
import { brief, suggestion } from "../../wording.js";
import { ReportedFault, ValueFault } from "../faults.js";
import type { InputFiles } from "../input-files.js";
import type { ValueReader } from "../reader.js";
import type { Path } from "../source.js";
import { parseUnit } from "../units.js";
import type { OutlineSettings } from "./schema.js";

const MOST_CHOICES = 12;

/** The selected features of a GeoJSON file or a shapefile. It throws what `reader.attempt` reports. */
export function readFeatures(reader: ValueReader, path: Path, file: string, entry: OutlineSettings): Feature[] {
  const layer = readLayer(reader.files, file);
  const points = layer.features.flatMap(({ parts }) => parts.flat());
  if (points.length === 0) throw new ValueFault(`${file} holds no shapes`, "Export the layer again.");
  if (entry.unit === undefined) {
    const [west, south, east, north] = boundsOf(points);
    if (!layer.isProjected && west >= -180 && east <= 360 && south >= -90 && north <= 90) {
      throw new ValueFault(
        `the coordinates of ${file} look like longitude and latitude`,
        "Export it in a projected system such as UTM. If they are lengths, say so: unit: m.",
      );
    }
    const modelMetres = parseUnit(reader.units.length ?? "")?.size;
    if (layer.metres && modelMetres && Math.abs(layer.metres / modelMetres - 1) > 1e-4) {
      const cause = `${file} is in units of ${brief(layer.metres)} m, but is read in ${reader.units.length}`;
      reader.source.warn(path, `${cause}: set "unit" to convert it`);
    }
  }
  let features = [...layer.features];
  for (const [key, wanted] of Object.entries(entry.select ?? {})) {
    const kept = reader.attempt([...path, "select", key], () => matching(features, key, [wanted].flat().map(String)));
    if (!kept) throw new ReportedFault();
    features = kept;
  }
  return features;
}

function readLayer(files: InputFiles, file: string): MapLayer {
  if (/\.(zip|gpkg|kml|kmz|dxf|dbf|shx|prj)$/i.test(file))
    throw new ValueFault(`cannot read shapes from ${file}`, "Give a GeoJSON file, or the .shp file of a shapefile.");
  if (!/\.shp$/i.test(file)) return readGeoJson(files.read(file), file);
  const beside = (ending: string): Uint8Array | undefined => {
    try {
      return files.read(file.slice(0, -3) + (file.endsWith("SHP") ? ending.toUpperCase() : ending));
    } catch (error) {
      if (error instanceof ValueFault) return undefined;
      throw error;
    }
  };
  return readShapefile({ shp: files.read(file), dbf: beside("dbf"), prj: beside("prj") }, file);
}

/** Names and values match in any letter case. */
function matching(features: readonly Feature[], key: string, wanted: readonly string[]): Feature[] {
  const isSame = (a: string, b: string): boolean => a.trim().toLowerCase() === b.trim().toLowerCase();
  const hint = (word: string, choices: readonly string[]): string => {
    const distinct = [...new Set(choices)];
    const full = suggestion(word, distinct);
    return full.startsWith("Use") ? suggestion(word, distinct.slice(0, MOST_CHOICES)) : full;
  };
  const stated = features.map(({ attributes }) =>
    Object.entries(attributes).filter(([, value]) => value !== undefined),
  );
  const values = stated.map((pairs) => pairs.findLast(([name]) => isSame(name, key))?.[1]);
  if (values.every((value) => value === undefined)) {
    const names = stated.flat().map(([name]) => name);
    const remedy = names.length > 0 ? hint(key, names) : "It has none. A shapefile keeps them in its .dbf file.";
    throw new ValueFault(`the file has no attribute "${key}"`, remedy);
  }
  const texts = values.map((value) => String(value ?? ""));
  const absent = wanted.find((word) => !texts.some((text) => isSame(text, word)));
  if (absent !== undefined) throw new ValueFault(`no feature has ${key} = "${absent}"`, hint(absent, texts));
  return features.filter((_, index) => wanted.some((word) => isSame(texts[index], word)));
}
