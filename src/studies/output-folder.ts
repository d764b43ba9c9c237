import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Observer } from "../execution/run.js";
import { type Column, csvChunks } from "../formats/csv.js";
import { prepareFolder, writeAtomically } from "../formats/files.js";
import { pvdText, vtuWriter } from "../formats/vtk.js";
import type { Setup } from "../model/setup.js";
import { checkInputsAreSafe } from "./input-safety.js";
import type { Outcome } from "./outcome.js";
import type { Solution } from "./results.js";

const FRAME_FILE = /^fields-\d{4,}\.vtu$/;
const TABLE_FILE = /^((reduced-)?(observations|final)|budget|errors)\.csv$/;

/** A run's output files. Fields are written as the run goes, and the rest at its end, however that comes. */
export class OutputFolder implements Observer {
  private readonly frames: { time: number; file: string }[] = [];
  private readonly tables: string[] = [];
  private readonly outputSteps: ReadonlySet<number>;
  private readonly vtu: ReturnType<typeof vtuWriter>;
  private lastWritten = -1;
  /** The state after the last step, which a run that stops early also writes. */
  private readonly latest: Float64Array;

  static async open(setup: Setup, folder: string | undefined): Promise<OutputFolder | undefined> {
    if (folder === undefined) return undefined;
    checkInputsAreSafe(setup.definition, folder, TABLE_FILE);
    await prepareFolder(folder);
    return new OutputFolder(setup, folder);
  }

  private constructor(
    private readonly setup: Setup,
    private readonly folder: string,
  ) {
    this.outputSteps = new Set(setup.outputSteps);
    this.latest = setup.model.problem.initial.slice();
    this.vtu = vtuWriter(setup.site.mesh);
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  start(state: Float64Array): void {
    if (this.setup.schedule.scheme !== "steady") this.writeFrame(-1, state);
  }

  /** For a run that has written the fields of its first `steps` already. */
  resume(steps: number, state: Float64Array): void {
    this.frames.length = 0;
    this.latest.set(state);
    for (const index of [-1, ...this.outputSteps]) if (index < steps) this.nextFrame(index);
  }

  step(index: number, state: Float64Array): void {
    this.latest.set(state);
    if (this.outputSteps.has(index)) this.writeFrame(index, state);
  }

  async finish(outcome: Outcome): Promise<void> {
    const { full, reduced, recording, comparison } = outcome;
    const solution = (full ?? reduced)?.solution;
    if (!solution || !recording) return;
    const time = { name: "time", values: solution.times };
    this.writeSolution("", solution);
    if (full && reduced) this.writeSolution("reduced-", reduced.solution);
    const budgets = [
      time,
      ...recording.budget.budgets().flatMap(({ name, lines, closures }) => [
        ...lines.flatMap((line) => [
          { name: `${name}.${line.name}.in`, values: line.rateIn },
          { name: `${name}.${line.name}.out`, values: line.rateOut },
        ]),
        { name: `${name}.closure`, values: closures },
      ]),
    ];
    const { sampled } = recording;
    this.writeTable(
      "budget.csv",
      sampled
        ? budgets.map(({ name, values }) => ({ name, values: Float64Array.from(sampled, (step) => values[step]) }))
        : budgets,
    );
    if (comparison) {
      const series = this.setup.model.problem.fields.map(({ name }, field) => ({
        name,
        values: comparison.series(field),
      }));
      this.writeTable("errors.csv", [{ ...time, values: time.values.subarray(0, series[0].values.length) }, ...series]);
    }
    if (this.lastWritten < solution.times.length - 1) this.writeFrame(solution.times.length - 1, this.latest);
    writeAtomically(this.path("fields.pvd"), [pvdText(this.frames)]);
    this.removeStaleFiles();
    const { reportOf } = await import("../report/collect/report.js");
    writeAtomically(this.path("report.html"), [reportOf(outcome, solution, recording)]);
  }

  private writeSolution(prefix: string, { times, observations, coordinates, fields }: Solution): void {
    const series = this.setup.observations.map(({ name }) => ({ name, values: observations[name] }));
    this.writeTable(`${prefix}observations.csv`, [{ name: "time", values: times }, ...series]);
    this.writeTable(
      `${prefix}final.csv`,
      Object.entries({ ...coordinates, ...fields }).map(([name, values]) => ({ name, values })),
    );
  }

  private writeTable(name: string, columns: readonly Column[]): void {
    writeAtomically(this.path(name), csvChunks(columns));
    this.tables.push(name);
  }

  private writeFrame(index: number, state: Float64Array): void {
    const { model } = this.setup;
    const { file, time } = this.nextFrame(index);
    writeAtomically(this.path(file), this.vtu(model.nodalFields(state), model.darcyFlux(state, time)));
  }

  private nextFrame(index: number): { file: string; time: number } {
    const file = `fields-${String(this.frames.length).padStart(4, "0")}.vtu`;
    const time = this.setup.schedule.times[index] ?? 0;
    this.frames.push({ time: Number(time.toPrecision(15)), file });
    this.lastWritten = index;
    return { file, time };
  }

  /** The frames and tables left by an earlier run would pass for this one's. */
  private removeStaleFiles(): void {
    const current = new Set([...this.frames.map(({ file }) => file), ...this.tables]);
    const files = readdirSync(this.folder);
    // A lone errors.csv may be the user's own.
    const wasCompared = files.includes("reduced-final.csv");
    for (const file of files.filter((name) => !current.has(name)))
      if (FRAME_FILE.test(file) || (wasCompared && TABLE_FILE.test(file))) rmSync(this.path(file));
  }
}
