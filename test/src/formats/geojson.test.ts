import { expect, it } from "vitest";
import { readGeoJson } from "../../../src/formats/geojson.js";
import { expectNoCrash } from "./mesh-samples.js";

const SAMPLE = `{ "type": "FeatureCollection",
  "crs": { "type": "name", "properties": { "name": "urn:ogc:def:crs:EPSG::32631" } },
  "features": [
    { "type": "Feature", "properties": { "zone": "Düne" }, "geometry":
      { "type": "MultiPolygon", "coordinates": [[[[0, 0, 7], [4, 0, 7], [0, 4, 7]]], [[[5, 5], [6, 5], [5, 6]]]] } },
    { "type": "Feature", "properties": null, "geometry": null },
    { "type": "Feature", "geometry": { "type": "GeometryCollection",
      "geometries": [{ "type": "LineString", "coordinates": [[1, 1], [2, 2]] }] } }
  ] }`;
const read = (content: string | Buffer) => readGeoJson(Buffer.from(content), "site.geojson");

it("reads features of several parts, without their heights", () => {
  const { features, isProjected } = read(SAMPLE);
  expect(features.map(({ kind, parts, attributes }) => [kind, parts.join(" "), attributes.zone])).toEqual([
    ["polygon", "0,0,4,0,0,4 5,5,6,5,5,6", "Düne"],
    ["line", "1,1,2,2", undefined],
  ]);
  expect(isProjected).toBe(true);
  expect(read(SAMPLE.replace("32631", "4326")).isProjected).toBe(false);
  expect(read(Buffer.from(`\ufeff${SAMPLE}`, "utf16le"))).toEqual(read(SAMPLE));
});

it("locates faults", () => {
  expect(() => read(SAMPLE.replace('null, "geo', 'null "geo'))).toThrow(/site.geojson:6: JSON syntax/);
  expect(() => read(SAMPLE.replace("[6, 5]", "[6]"))).toThrow("features[0].geometry.coordinates[1][0][1]: should be");
  expect(() => read('{ "type": "Topology" }')).toThrow(/not GeoJSON/);
});

it("survives damage", () => expectNoCrash(Buffer.from(SAMPLE), read));
