import { brief } from "../src/wording.js";

export interface Goal {
  readonly atLeast?: number;
  readonly atMost?: number;
}

/** Prints figures as they come, and remembers whether every goal was met. */
export class Scoreboard {
  missed = 0;

  heading(text: string): void {
    console.log(`\n${text}`);
  }

  figure(label: string, value: number, unit: string = "", { atLeast, atMost }: Goal = {}): void {
    const goal = atLeast === undefined ? atMost !== undefined && `≤ ${brief(atMost)}` : `≥ ${brief(atLeast)}`;
    const isMet = value >= (atLeast ?? value) && value <= (atMost ?? value);
    if (goal && !isMet) this.missed++;
    this.line(
      label,
      `${brief(value, 3)} ${unit}`.padEnd(16) + (goal ? `${goal.padEnd(10)} ${isMet ? "met" : "MISSED"}` : ""),
    );
  }

  skipped(label: string, reason: string): void {
    this.line(label, `skipped: ${reason}`);
  }

  private line(label: string, text: string): void {
    console.log(`  ${label.padEnd(48)}${text}`.trimEnd());
  }
}

export interface Context {
  readonly board: Scoreboard;
  /** The folder that holds the peers. */
  readonly baseline: string;
  readonly scratch: string;
  readonly repeats: number;
}
