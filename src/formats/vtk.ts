// VTK's XML formats, which ParaView reads. Arrays are inline: base64 of a 64-bit byte count, then the bytes.
import { type Mesh, triangleCount } from "../../fullorder/mesh/mesh.js";

const VTK_TRIANGLE = 5;
const HEADER = '<?xml version="1.0"?>\n';

type Values = Float64Array | Float32Array | Int32Array | Uint8Array;

/** Makes .vtu files of one mesh, whose geometry is encoded once. A section lies in the plane y = 0. */
export function vtuWriter(mesh: Mesh): (fields: Record<string, Float64Array>, darcyFlux: Float64Array) => string[] {
  const [nodes, cells] = [mesh.x.length, triangleCount(mesh)];
  const points = new Float64Array(3 * nodes);
  for (let node = 0; node < nodes; node++) points.set([mesh.x[node], 0, mesh.z[node]], 3 * node);
  const geometry = [
    `<Points>\n${dataArray("points", points, 3)}</Points>\n<Cells>\n`,
    dataArray("connectivity", mesh.triangles),
    dataArray(
      "offsets",
      new Int32Array(cells).map((_, cell) => 3 * (cell + 1)),
    ),
    dataArray("types", new Uint8Array(cells).fill(VTK_TRIANGLE)),
    "</Cells>\n",
  ].join("");
  const flux = new Float32Array(3 * cells);
  return (fields, darcyFlux) => {
    for (let cell = 0; cell < cells; cell++) {
      flux[3 * cell] = darcyFlux[2 * cell];
      flux[3 * cell + 2] = darcyFlux[2 * cell + 1];
    }
    return [
      `${HEADER}<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n`,
      `<UnstructuredGrid>\n<Piece NumberOfPoints="${nodes}" NumberOfCells="${cells}">\n`,
      geometry,
      `<PointData Scalars="${Object.keys(fields).at(-1)}">\n`,
      ...Object.entries(fields).map(([name, values]) => dataArray(name, values)),
      `</PointData>\n<CellData Vectors="darcyFlux">\n${dataArray("darcyFlux", flux, 3)}</CellData>\n`,
      "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n",
    ];
  };
}

export function pvdText(frames: readonly { time: number; file: string }[]): string {
  const entries = frames.map(({ time, file }) => `<DataSet timestep="${time}" part="0" file="${file}"/>\n`);
  return `${HEADER}<VTKFile type="Collection" version="1.0">\n<Collection>\n${entries.join("")}</Collection>\n</VTKFile>\n`;
}

function dataArray(name: string, values: Values, components: number = 1): string {
  const type = values.constructor.name.replace("Array", "").replace("Uint", "UInt");
  const bytes = Buffer.concat([
    new Uint8Array(BigUint64Array.of(BigInt(values.byteLength)).buffer),
    new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
  ]);
  const width = components > 1 ? ` NumberOfComponents="${components}"` : "";
  return `<DataArray type="${type}" Name="${name}"${width} format="binary">${bytes.toString("base64")}</DataArray>\n`;
}
