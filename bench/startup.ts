// How long a user waits for the shortest commands.
import { join } from "node:path";
import { execute, median } from "./process.js";
import { replyOf } from "./product.js";
import type { Context } from "./scoreboard.js";

const STARTS = 15;

export function benchStartup({ board, scratch }: Context): void {
  const rom = join(scratch, "henry.rom");
  replyOf("train", "datasets/henry.yaml", "--out", rom);
  const commands = [
    ["-e", ""],
    ["dist/cli.js", "--help"],
    ["dist/cli.js", "predict", rom],
  ];
  const rounds = Array.from({ length: STARTS }, () =>
    commands.map((words) => execute(process.execPath, words).seconds),
  );
  const [empty, help, predict] = commands.map((_, k) => median(rounds.map((round) => round[k])));
  board.heading("start-up, whole process");
  board.figure("empty Node", 1000 * empty, "ms");
  board.figure("--help, over that", help / empty, "×", { atMost: 2 });
  board.figure("predict of Henry, over that", predict / empty, "×", { atMost: 4 });
}
