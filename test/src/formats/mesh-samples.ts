import { expect } from "vitest";
import { InputError } from "../../../src/errors.js";
import { randomNumbers } from "../../support/random.js";

/** A 2 × 1 rectangle. Node 7 is unused, one triangle runs clockwise, and one is in two groups. */
export const GMSH_2 = `$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
3
0 9 "well"
1 5 "Küste west"
2 2 "clay"
$EndPhysicalNames
$Nodes
5
10 0 0 0
7 5 5 0
20 2.0 0 0
30 2.0 1.0 0
40 0 1.0 0
$EndNodes
$Elements
6
1 15 2 9 1 30
2 1 2 5 1 40 10
3 1 2 1 2 20 30
4 2 2 1 1 10 20 30
5 2 2 1 1 10 40 30
6 2 2 2 1 10 40 30
$EndElements
`;

/** The same rectangle as one quadrilateral with parametric nodes. */
export function gmsh4(encoding: "text" | "LE" | "BE") {
  const writers = { i: ["Int32", 4], s: ["BigUint64", 8], d: ["Float64", 8] } as const;
  const row = (kinds: string, ...values: number[]) => {
    if (encoding === "text") return Buffer.from(`${values.join(" ")}\n`);
    const cells = values.map((value, index) => {
      const [name, length] = writers[kinds[index % kinds.length] as "i"];
      const view = new DataView(new ArrayBuffer(length));
      view[`set${name}`](0, (kinds[index % kinds.length] === "s" ? BigInt(value) : value) as number, encoding === "LE");
      return Buffer.from(view.buffer);
    });
    return Buffer.concat(cells);
  };
  const section = (name: string, ...rows: Buffer[]) => [
    Buffer.from(`$${name}\n`),
    ...rows,
    Buffer.from(`\n$End${name}\n`),
  ];
  const format = encoding === "text" ? [Buffer.from("4.1 0 8")] : [Buffer.from("4.1 1 8\n"), row("i", 1)];
  const places = row("d", 0, 0, 0, 0, 0, 2, 0, 0, 1, 0, 2, 1, 0, 1, 1, 0, 1, 0, 0, 1);
  return Buffer.concat([
    ...section("MeshFormat", ...format),
    ...section("Entities", row("s", 0, 0, 1, 0), row("iddddddsiis", 1, 0, 0, 0, 2, 1, 0, 2, 3, 4, 0)),
    ...section("Nodes", row("s", 1, 4, 1, 4), row("iiis", 2, 1, 1, 4), row("s", 1, 2, 3, 4), places),
    ...section("Elements", row("s", 1, 1, 1, 1), row("iiis", 2, 1, 3, 1), row("s", 1, 1, 2, 3, 4)),
  ]);
}

/** One polygon for each list of rings, which are flat lists of coordinates. The table has the column ZONE. */
export function shapefile(polygons: number[][][], zones: string[]) {
  const records = polygons.map((rings) => {
    const values = rings.flat();
    const record = Buffer.alloc(52 + 4 * rings.length + 8 * values.length);
    record.writeInt32BE(record.length / 2 - 4, 4);
    record.writeInt32LE(5, 8);
    record.writeInt32LE(rings.length, 44);
    record.writeInt32LE(values.length / 2, 48);
    for (const part of rings.keys()) record.writeInt32LE(rings.slice(0, part).flat().length / 2, 52 + 4 * part);
    for (const [index, value] of values.entries()) record.writeDoubleLE(value, 52 + 4 * rings.length + 8 * index);
    return record;
  });
  const shp = Buffer.concat([Buffer.alloc(100), ...records]);
  shp.writeInt32BE(9994, 0);
  shp.writeInt32BE(shp.length / 2, 24);
  const dbf = Buffer.concat([Buffer.alloc(65), ...zones.map((zone) => Buffer.from(zone.padEnd(9), "latin1"))]);
  dbf.writeUInt32LE(zones.length, 4);
  dbf.writeUInt16LE(65, 8);
  dbf.writeUInt16LE(9, 10);
  dbf.write("ZONE\0\0\0\0\0\0\0C\0\0\0\0\x08", 32);
  dbf[64] = 13;
  return { shp, dbf };
}

/** Every truncation, and many changes of a byte, give a result or an error that names the file. */
export function expectNoCrash(bytes: Buffer, read: (bytes: Buffer) => unknown) {
  const random = randomNumbers(bytes.length);
  const cut = Array.from(bytes.keys(), (length) => bytes.subarray(0, length));
  const changed = Array.from({ length: 1500 }, (_, index) => {
    const copy = Buffer.from(bytes);
    copy[random.below(copy.length)] = index % 2 ? random.below(256) : "0123456789- \n".charCodeAt(random.below(13));
    return copy;
  });
  for (const damaged of [...cut, ...changed]) {
    try {
      read(damaged);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.diagnostics[0].file).toBeTruthy();
    }
  }
}
