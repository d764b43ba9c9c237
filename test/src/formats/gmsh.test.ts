import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readGmsh } from "../../../src/formats/gmsh/read-gmsh.js";
import { expectPatchTest, measureOf, unpacked } from "../../fullorder/meshing/checks.js";
import { expectNoCrash, GMSH_2, gmsh4 } from "./mesh-samples.js";

const REFERENCE = process.env.HALOCLINE_REFERENCE_DATA;
const read = (content: string | Buffer) => readGmsh(Buffer.from(content), "site.msh", { mostNodes: 1000 });

it("drops unused nodes, merges repeats, turns cells and names groups", () => {
  const { mesh, warnings } = read(GMSH_2);
  expect([mesh.geometry, ...mesh.x, ...mesh.y]).toEqual(["plan", 0, 2, 2, 0, 0, 0, 1, 1]);
  expect(unpacked(mesh.cells).join(" ")).toBe("0,1,2 0,2,3");
  const groups = [...mesh.groups].map(
    ([name, { cells, faces, nodes }]) => `${name}|${cells}|${faces.indices}|${nodes}`,
  );
  expect(groups).toEqual([
    "well|||2",
    "Küste west||3,0|0,3",
    "curve 1||1,2|1,2",
    "surface 1|0,1||0,1,2,3",
    "clay|1||0,2,3",
  ]);
  expect(warnings).toEqual([]);
});

it.each([
  ["a byte-order mark and CRLF", `\ufeff${GMSH_2.replaceAll("\n", "\r\n")}`],
  ["CR", GMSH_2.replaceAll("\n", "\r")],
  ["UTF-16", Buffer.from(`\ufeff${GMSH_2}`, "utf16le")],
  ["Windows-1252", Buffer.from(GMSH_2, "latin1")],
  ["Fortran exponents", GMSH_2.replaceAll("2.0", "0.2D+01")],
  ["other sections", `${GMSH_2}$NodeData\n1\n"head"\n$EndNodeData`],
  ["parametric nodes", GMSH_2.replaceAll("Nodes", "ParametricNodes").replace(/^\d+ \S+ \S+ 0$/gm, "$& 2 1 0.5 0.5")],
])("reads the same mesh with %s", (_, content) => {
  expect(read(content)).toEqual(read(GMSH_2));
});

it.each(["text", "LE", "BE"] as const)("reads format 4.1 as %s", (encoding) => {
  const { mesh } = read(gmsh4(encoding));
  expect(measureOf(mesh)).toBeCloseTo(2, 12);
  expect([...mesh.groups.keys()]).toEqual(["3", "4"]);
  expectNoCrash(gmsh4(encoding), read);
});

it("takes a mesh in the x-z plane for a section", () => {
  const { mesh } = read(GMSH_2.replace(/ 1\.0 0$/gm, " 0 1.0"));
  expect([mesh.geometry, ...mesh.z]).toEqual(["section", 0, 0, 1, 1]);
});

it.each([
  [GMSH_2.replace("2.2", "4"), /site.msh:2: Gmsh's format 4 is not/],
  [GMSH_2.replace("4 2 2 1", "4 7 2 1"), /:23: the mesh has pyramids/],
  [GMSH_2.replace("4 2 2 1 1", "4 2 4 1 1 1 2"), /:23: the mesh is partitioned/],
  [GMSH_2.replace("10 20 30", "10 20 31"), /:23: an element has node 31/],
  [GMSH_2.replace("10 20 30", "10 20 20"), /:23: this element is flat/],
  [GMSH_2.replace("20 2.0", "20 2,0"), /:14: .*"2,0".*\n.*decimals with a point/],
  [GMSH_2.replace("$Nodes\n5", "$Nodes\n5000"), /:11: the mesh has 5000 nodes, and the limit is 1000/],
  [GMSH_2.slice(0, -20), /:25: the file ends within \$Elements/],
  ["Point(1) = {0, 0, 0};", /:1: this is not a Gmsh mesh/],
])("locates fault %#", (content, message) => {
  expect(() => read(content)).toThrow(message);
});

it("survives damage", () => expectNoCrash(Buffer.from(GMSH_2), read));

describe.skipIf(!REFERENCE)("published meshes", () => {
  it.each([
    ["nutils_mesh2d_p1_v2", 85, { 3: 138 }, 2],
    ["nutils_mesh2d_p1_v4", 83, { 3: 134 }, 2],
    ["nutils_mesh3d_p1_v4", 430, { 4: 1453 }, 2],
    ["petsc_square_bin", 30, { 3: 42 }, 1],
    ["petsc_square_bin_physnames", 142, { 3: 242 }, 1],
    ["petsc_square_quad", 250, { 4: 196 }, 0.1],
    ["petsc_gmsh-3d-binary-64", 131, { 4: 364 }, 1],
    ["petsc_hybrid_hexwedge", 224, { 8: 84, 6: 18 }, undefined],
    ["skfem_annulus", 60, { 3: 98 }, 0.735267],
    ["skfem_mixedtriquad", 56, { 3: 16, 4: 36 }, 0.386444],
    // Of its 262 nodes V are corners and E on edges, and V − E + 119 = 1.
    ["skfem_quadratic_tri", 72, { 3: 119 }, undefined],
  ])("%s", (name, nodes, cellsByCorners, size) => {
    const { mesh, warnings } = readGmsh(readFileSync(`${REFERENCE}/gmsh/${name}.msh`), name);
    const counts: Record<number, number> = {};
    for (const { length } of unpacked(mesh.cells)) counts[length] = (counts[length] ?? 0) + 1;
    expect([mesh.x.length, counts]).toEqual([nodes, cellsByCorners]);
    if (size) expect(measureOf(mesh)).toBeCloseTo(size, 6);
    expect(warnings.join()).toMatch(name.includes("quadratic") ? /only their corner nodes/ : /^$/);
    expectPatchTest(mesh);
  });
});
