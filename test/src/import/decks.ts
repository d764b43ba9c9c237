// Writes SUTRA decks of a block that is 10 m long, 1 m high and 1 m wide.
const list = (count, of) => Array.from({ length: count }, (_, index) => of(index));
const block = (lines) => (lines.length > 0 ? [...lines, "0"] : []);

export function deckOf({
  version = 3,
  transport = "SOLUTE",
  cells = [10, 1],
  modes = "'SATURATED' 'TRANSIENT' 'TRANSIENT'",
  steps = [10, 1000],
  schedules = [],
  fluid = "0 1 1e-9 1000 0 0 1e-3",
  solid = [0, 840, 3.5, 2650],
  region = ["'NONE'"],
  production = "0 0 0 0",
  gravity = cells.length === 3 ? [0, 0, -10] : [0, -10],
  element = cells.length === 3 ? "1e-11 1e-11 1e-11 0 0 0 1 1 1 0.1 0.1 0.1" : "1e-11 1e-11 0 1 1 0.1 0.1",
  // Each gives a line for a node, or nothing.
  conditions = {},
  initial = () => [0, 0],
  observed = [],
} = {}) {
  const is3D = cells.length === 3;
  const [nx, ny, nz = 1] = cells.map((count) => count + 1);
  const places = list(nx * ny * nz, (i) => [
    (10 * (i % nx)) / (nx - 1),
    (Math.floor(i / nx) % ny) / (ny - 1),
    is3D ? Math.floor(i / nx / ny) / (nz - 1) : 1,
  ]);
  const corners = [...places.keys()]
    .filter((i) => places[i].slice(0, cells.length).every((at, axis) => at < (axis === 0 ? 10 : 1)))
    .map((i) => [i + 1, i + 2, i + 2 + nx, i + 1 + nx])
    .map((face) => (is3D ? [...face, ...face.map((node) => node + nx * ny)] : face));
  const [sources, loads, pressures, fixed, flows, transports] = "sources loads pressures fixed flows transports"
    .split(" ")
    .map((kind) =>
      places.flatMap((at, i) => [conditions[kind]?.(...at) || []].flat().map((line) => `${i + 1} ${line}`)),
    );
  const [isNew, isHeat] = [version === 4, transport !== "SOLUTE"];
  const counts = [pressures, fixed, sources, loads, ...(version >= 3 ? [flows, transports] : []), observed];
  const ones = (count) => list(count, () => 1).join(" ");
  const inp = [
    "A block",
    "for tests",
    version === 2 ? `'SUTRA ${transport} TRANSPORT'` : `'SUTRA VERSION ${version.toFixed(1)} ${transport} TRANSPORT'`,
    `'${cells.length}D REGULAR MESH' ${[nx, ny, nz].slice(0, cells.length).join(" ")}`,
    [places.length, corners.length, ...counts.map(({ length }) => length)].join(" "),
    `${modes} 'COLD' 9999`,
    version < 3 ? "0 1e5 1e5" : "0",
    ...(version === 2
      ? [`${steps[0]} ${steps[1]} 1e99 9999 1 1e99 1 1`]
      : [
          `${1 + schedules.length} 1 1`,
          `'TIME_STEPS' 'TIME CYCLE' 'ELAPSED' 1 ${steps[0]} 0 1e99 ${steps[1]} 9999 1 0 1e99`,
          ...schedules,
          "-",
        ]),
    "50 1e-3 1e-9",
    "'DIRECT'",
    "'DIRECT'",
    "9999 'N' 'N' 'N' 'N' 'N' 'N' 'Y' 'N' 'N'",
    "9999 'N' 'P' 'U' '-'",
    "9999 'E' 'VX' '-'",
    ...(observed.length > 0 ? ["9", ...observed.map((line) => `${line} 'TIME_STEPS' 'OBS'`), "-"] : []),
    ...(version >= 2.2 ? ["9999 9999 9999 9999 9999 9999 'N'".slice(version < 3 ? 10 : 0)] : []),
    fluid,
    ...(isNew ? ["1", "1", ...region] : [solid.join(" "), ...region, production]),
    [...gravity, 0].slice(0, 3).join(" "),
    isNew ? `'NODE' ${ones(7)} 'PROD' ${ones(4)}` : `'NODE' ${ones(4)}`,
    ...places.map(
      (at, i) => `${i + 1} 1 ${at.join(" ")} 0.25${isNew ? ` ${solid.toSpliced(2, 1).join(" ")} ${production}` : ""}`,
    ),
    `'ELEMENT' ${ones(is3D ? 14 : 9)}`,
    ...corners.map((_, i) => `${i + 1} 1 ${element}${isNew && isHeat ? ` ${solid[2]} 0.02` : ""}`),
    ...[sources, loads, pressures, fixed, flows, transports].flatMap(block),
    "'INCIDENCE'",
    ...corners.map((nodes, i) => `${i + 1} ${nodes.join(" ")}`),
  ];
  const ics = ["0", ...[0, 1].flatMap((field) => ["'NONUNIFORM'", ...places.map((at) => initial(...at)[field])])];
  return {
    "SUTRA.FIL": "'INP' 50 'block.inp'\n'ICS' 51 'block.ics'\n'LST' 52 'block.lst'\n'NOD' 53 'block.nod'\n",
    "block.inp": `${inp.join("\n")}\n`,
    "block.ics": `${ics.join("\n")}\n`,
  };
}

export const withChanges = (deck, lines) => ({
  ...deck,
  "SUTRA.FIL": `${deck["SUTRA.FIL"]}'BCS' 54 'block.bcs'\n`,
  "block.bcs": `${lines.join("\n")}\n`,
});
