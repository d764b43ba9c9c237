import { existsSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors.js";
import type { Control, Progress } from "../execution/progress.js";
import type { Definition } from "../model/definition.js";
import { type Owner, readCheckpoint, writeCheckpoint } from "./checkpoint-file.js";

const FILE = "checkpoint.zip";
// A checkpoint is written this often, unless writing it would then take more than this share of the time.
const SAVING_MILLISECONDS = 60_000;
const SAVING_SHARE = 0.02;

export function canResume(folder: string): boolean {
  return existsSync(join(folder, FILE));
}

export function removeCheckpoint(folder: string | undefined): void {
  if (folder !== undefined && canResume(folder)) rmSync(join(folder, FILE));
}

/** The checkpoint of a run in its folder. Without a folder there is none. */
export class Checkpoints<Saved> {
  readonly warnings: string[] = [];
  private readonly owner: Owner;
  private nextSaving: number = performance.now() + SAVING_MILLISECONDS;

  constructor(
    command: Owner["command"],
    definition: Definition,
    private readonly folder: string | undefined,
  ) {
    this.owner = { command, definition };
  }

  /** A run that was killed early has left none, and starts anew. `takeUp` throws a RangeError if what it gets does not fit. */
  async resume(takeUp: (saved: Saved) => void): Promise<void> {
    const { folder } = this;
    if (folder === undefined) {
      const cause = "there is no folder to resume from";
      throw new InputError([{ setting: "--resume", cause, remedy: "Give the stopped run's out." }]);
    }
    if (canResume(folder)) await readCheckpoint(join(folder, FILE), this.owner, takeUp);
    else this.warnings.push(`${folder} holds no stopped run, so this one starts from the beginning.`);
  }

  /** The same control, which also saves from time to time. */
  during<Options extends Control>(control: Options, savedOf: () => Saved | undefined): Options {
    const onProgress = (progress: Progress): void => {
      this.saveIfDue(savedOf);
      control.onProgress?.(progress);
    };
    return { ...control, onProgress };
  }

  saveIfDue(savedOf: () => Saved | undefined): void {
    if (performance.now() > this.nextSaving) this.save(savedOf);
  }

  save(savedOf: () => Saved | undefined): void {
    const start = performance.now();
    const { folder } = this;
    const saved = folder === undefined ? undefined : savedOf();
    if (folder !== undefined && saved) {
      mkdirSync(folder, { recursive: true });
      writeCheckpoint(join(folder, FILE), this.owner, saved);
    }
    this.nextSaving = start + Math.max(SAVING_MILLISECONDS, (performance.now() - start) / SAVING_SHARE);
  }
}
