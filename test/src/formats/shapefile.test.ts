import { expect, it } from "vitest";
import { readShapefile } from "../../../src/formats/shapefile.js";
import { expectNoCrash, shapefile } from "./mesh-samples.js";

const RINGS = [
  [0, 0, 0, 9, 9, 0, 0, 0],
  [1, 1, 2, 1, 1, 2, 1, 1],
];
const { shp, dbf } = shapefile([RINGS, RINGS], [" Düne", "*deleted"]);

it("reads rings and attributes, and leaves out deleted rows", () => {
  const prj = Buffer.from('PROJCS["a",GEOGCS["b",UNIT["Degree",0.0174]],UNIT["Foot",0.3048]]');
  const { features, isProjected, metres } = readShapefile({ shp, dbf, prj }, "site.shp");
  expect(features.map(({ kind, parts, attributes }) => [kind, parts.map((part) => part.flat()), attributes])).toEqual([
    ["polygon", RINGS, { ZONE: "Düne" }],
  ]);
  expect([isProjected, metres]).toEqual([true, 0.3048]);
});

it("names the shape at which a file is cut short", () => {
  expect(() => readShapefile({ shp: shp.subarray(0, -9) }, "site.shp")).toThrow("site.shp: shape 2: the file is cut");
});

it("survives damage", () => {
  expectNoCrash(shp, (damaged) => readShapefile({ shp: damaged, dbf }, "site.shp"));
  expectNoCrash(dbf, (damaged) => readShapefile({ shp, dbf: damaged }, "site.shp"));
});
