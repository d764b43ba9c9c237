// The files that sum an ensemble up.
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { csvChunks } from "../../formats/csv.js";
import { writeAtomically } from "../../formats/files.js";
import { pvdText, vtuWriter } from "../../formats/vtk.js";
import type { Findings } from "./findings.js";
import { columnsOfRows, type Row } from "./member-files.js";

export const RESULT_FILE =
  /^((members|failures|quantiles|exceedance|sensitivity|checks|maps)\.csv|maps\.pvd|maps-\d{4}\.vtu)$/;
const STREAMED = ["members.csv", "failures.csv"];

export function writeTables(folder: string, { setup, result, sensitivity }: Findings): void {
  const { summary, times, statistics, exceedance, coordinates, maps } = result;
  const written = new Set(STREAMED);
  const write = (file: string, chunks: Iterable<string | Uint8Array>): void => {
    writeAtomically(join(folder, file), chunks);
    written.add(file);
  };
  const writeRows = (file: string, rows: readonly Row[]): void => {
    if (rows.length > 0) write(file, csvChunks(columnsOfRows(rows)));
  };
  const under = (prefix: string, cells: object): Row =>
    Object.entries(cells).map(([key, cell]) => [
      key === "value" || key === "probability" ? prefix : `${prefix}.${key}`,
      cell,
    ]);

  writeRows(
    "quantiles.csv",
    Object.entries(statistics).flatMap(([observation, series]) =>
      series.map(({ quantiles, ...figures }, i) => [
        ...Object.entries({ observation, time: times[i], ...figures }),
        ...under("quantile", quantiles),
      ]),
    ),
  );
  writeRows(
    "exceedance.csv",
    Object.entries(exceedance).flatMap(([threshold, series]) =>
      series.map(({ atTime, byThen }, i) => [
        ...Object.entries({ threshold, time: times[i] }),
        ...under("atTime", atTime),
        ...under("byThen", byThen),
      ]),
    ),
  );
  writeRows(
    "sensitivity.csv",
    (sensitivity?.found ?? []).flatMap((series, k) =>
      series.flatMap(({ rows, indices }, i) =>
        indices.map(({ first, total }, group) => [
          ...Object.entries({ observation: setup.observations[k].name, time: times[i] }),
          ["input", sensitivity?.groups[group] ?? ""],
          ...under("first", first),
          ...under("total", total),
          ["points", rows],
        ]),
      ),
    ),
  );
  writeRows(
    "checks.csv",
    summary.checks.map(({ member, reason, parameters, nrmse, estimate, observations }) => [
      ...Object.entries({ member, reason }),
      ...Object.entries(parameters),
      ...under("nrmse", nrmse),
      ...under("estimate", estimate),
      ...Object.entries(observations).flatMap(([name, figures]) => under(name, figures)),
    ]),
  );
  if (maps.length > 0) {
    const columns = Object.entries({ ...coordinates, ...maps[maps.length - 1].fields });
    write("maps.csv", csvChunks(columns.map(([name, values]) => ({ name, values }))));
    const vtu = vtuWriter(setup.site.mesh);
    const frames = maps.map(({ time }, frame) => ({ time, file: `maps-${String(frame).padStart(4, "0")}.vtu` }));
    for (const [frame, { file }] of frames.entries()) write(file, vtu(maps[frame].fields));
    write("maps.pvd", [pvdText(frames)]);
  }
  // Those of an earlier ensemble would pass for this one's.
  for (const file of readdirSync(folder)) if (RESULT_FILE.test(file) && !written.has(file)) rmSync(join(folder, file));
}
