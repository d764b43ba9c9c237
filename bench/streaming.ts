import { execute } from "./process.js";
import type { Context } from "./scoreboard.js";
import type { Figures } from "./streaming-run.js";

const TOLERANCE = 1e-4;

/** POD of snapshots that would fill 4 GB, and of a set that is small enough for the direct POD. */
export function benchStreaming({ board }: Context): void {
  const large = measure("stream", 400, 250, 5000);
  board.heading(`streaming POD: 5000 snapshots of 100000 values, to a tolerance of ${TOLERANCE}`);
  board.figure("peak resident memory", large.peakBytes / 1e9, "GB", { atMost: 1.5 });
  board.figure("time, without making the snapshots", large.seconds, "s");
  board.figure("modes", large.modes);
  board.figure("error, as reported", large.reportedError, "", { atMost: TOLERANCE });
  board.figure("projection error, measured on a sample", large.measuredError);

  const [streamed, direct] = (["stream", "array"] as const).map((form) => measure(form, 100, 50, 500));
  const gaps = direct.singularValues.map((value, i) => Math.abs(value - streamed.singularValues[i]));
  board.heading("streaming against direct POD: 500 snapshots of 5000 values");
  board.figure("modes, direct", direct.modes);
  board.figure("modes, streamed", streamed.modes, "", { atMost: direct.modes + 1 });
  board.figure("projection error, direct", direct.measuredError);
  board.figure("projection error, streamed", streamed.measuredError, "", { atMost: TOLERANCE });
  board.figure("largest gap in singular values / √snapshots", Math.max(...gaps) / Math.sqrt(500), "", {
    atMost: TOLERANCE,
  });
}

function measure(form: "stream" | "array", columns: number, rows: number, count: number): Figures {
  const settings = [form, columns, rows, count, TOLERANCE].map(String);
  return JSON.parse(execute(process.execPath, ["--import", "tsx", "bench/streaming-run.ts", ...settings]).stdout);
}
