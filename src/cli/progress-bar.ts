import type { Progress } from "../execution/progress.js";

const BAR_WIDTH = 24;
const REDRAW_MILLISECONDS = 80;
const ERASE_LINE = "\r\x1b[2K";

/** One line of a terminal, redrawn in place. */
export class ProgressBar {
  private stage = "";
  private stageStart = 0;
  private drawn = 0;

  constructor(private readonly terminal: NodeJS.WriteStream) {}

  show({ stage, done, total }: Progress): void {
    if (total === 0) return;
    const now = performance.now();
    if (stage !== this.stage) [this.stage, this.stageStart] = [stage, now];
    else if (now - this.drawn < REDRAW_MILLISECONDS) return;
    this.drawn = now;
    const share = done / total;
    const bar = "█".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
    const elapsed = (now - this.stageStart) / 1000;
    const left = elapsed > 1 && done > 0 ? `  ${Math.ceil((elapsed * (1 - share)) / share)} s left` : "";
    const line = `${stage.padEnd(22)} ${bar} ${Math.floor(100 * share)}%${left}`;
    this.terminal.write(ERASE_LINE + line.slice(0, (this.terminal.columns || 80) - 1));
  }

  clear(): void {
    if (this.stage) this.terminal.write(ERASE_LINE);
  }
}
