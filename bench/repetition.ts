// Whether memory stays flat in a long loop.
import { execute } from "./process.js";
import type { Memory } from "./repetition-run.js";
import type { Context } from "./scoreboard.js";

const JOBS = { predict: 10_000, train: 100 };

export function benchRepetition({ board }: Context): void {
  for (const [job, count] of Object.entries(JOBS)) {
    const words = ["--expose-gc", "--import", "tsx", "bench/repetition-run.ts", job, `${count}`];
    const [early, late]: Memory[] = JSON.parse(execute(process.execPath, words).stdout);
    board.heading(`henry: ${job}, ${count} times`);
    board.figure("live memory at the end", late.live / 1e6, "MB");
    board.figure("  over that after a fifth", late.live / early.live, "×", { atMost: 1.1 });
    board.figure("resident memory at the end", late.resident / 1e6, "MB");
    board.figure("  over that after a fifth", late.resident / early.resident, "×", { atMost: 1.25 });
  }
}
