// VTK's XML formats, which ParaView reads. Arrays are inline: base64 of a 64-bit byte count, then the bytes.
import { AXES, cellCount, type Mesh } from "../../fullorder/mesh/mesh.js";
import { SHAPES, type ShapeName, shapeOf } from "../../fullorder/mesh/shapes.js";
import { listAt } from "../../numerics/index-lists.js";

const CELL_TYPES: Record<ShapeName, number> = {
  triangle: 5,
  quadrilateral: 9,
  tetrahedron: 10,
  prism: 13,
  hexahedron: 12,
};
const HEADER = '<?xml version="1.0"?>\n';

type Values = Float64Array | Float32Array | Int32Array | Uint8Array;

/** Makes .vtu files of one mesh, whose geometry is encoded once. Fields are per node; the flux has x, y, z per cell. */
export function vtuWriter(
  mesh: Mesh,
): (fields: Record<string, Float64Array>, darcyFlux?: Float64Array) => (string | Uint8Array)[] {
  const [nodes, cells] = [mesh.x.length, cellCount(mesh)];
  const geometry = Buffer.from(geometryText(mesh));
  return (fields, darcyFlux) => {
    const flux = darcyFlux && dataArray("darcyFlux", new Float32Array(darcyFlux), 3);
    return [
      `${HEADER}<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n`,
      `<UnstructuredGrid>\n<Piece NumberOfPoints="${nodes}" NumberOfCells="${cells}">\n`,
      geometry,
      `<PointData Scalars="${attribute(Object.keys(fields).at(-1))}">\n`,
      ...Object.entries(fields).map(([name, values]) => dataArray(name, values)),
      "</PointData>\n",
      flux ? `<CellData Vectors="darcyFlux">\n${flux}</CellData>\n` : "",
      "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n",
    ];
  };
}

export function pvdText(frames: readonly { time: number; file: string }[]): string {
  const entries = frames.map(({ time, file }) => `<DataSet timestep="${time}" part="0" file="${file}"/>\n`);
  return `${HEADER}<VTKFile type="Collection" version="1.0">\n<Collection>\n${entries.join("")}</Collection>\n</VTKFile>\n`;
}

function geometryText(mesh: Mesh): string {
  const points = new Float64Array(3 * mesh.x.length).map((_, i) => mesh[AXES[i % 3]][Math.floor(i / 3)]);
  const types = new Uint8Array(cellCount(mesh)).map((_, cell) => CELL_TYPES[shapeOf(mesh, cell).name]);
  return [
    `<Points>\n${dataArray("points", points, 3)}</Points>\n<Cells>\n`,
    dataArray("connectivity", connectivity(mesh)),
    dataArray("offsets", mesh.cells.starts.subarray(1)),
    dataArray("types", types),
    "</Cells>\n",
  ].join("");
}

/** VTK's node order is Gmsh's, except that the normal of a wedge's base points away from its top. */
function connectivity(mesh: Mesh): Int32Array {
  const { starts, indices } = mesh.cells;
  const ordered = indices.slice();
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    if (shapeOf(mesh, cell) !== SHAPES.prism) continue;
    const nodes = listAt(mesh.cells, cell);
    for (const [i, corner] of SHAPES.prism.mirrored.entries()) ordered[starts[cell] + i] = nodes[corner];
  }
  return ordered;
}

function dataArray(name: string, values: Values, components: number = 1): string {
  const type = values.constructor.name.replace("Array", "").replace("Uint", "UInt");
  const bytes = Buffer.concat([
    new Uint8Array(BigUint64Array.of(BigInt(values.byteLength)).buffer),
    new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
  ]);
  const width = components > 1 ? ` NumberOfComponents="${components}"` : "";
  return `<DataArray type="${type}" Name="${attribute(name)}"${width} format="binary">${bytes.toString("base64")}</DataArray>\n`;
}

/** A name may be the user's own. XML has no way to write most control characters. */
function attribute(text: string = ""): string {
  return text.replace(/\p{Cc}/gu, " ").replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
