// Processes die in the middle of a study. Each run must still be finished exactly once.
import { describe, expect, test } from "vitest";
import { start, until } from "../../support/processes.js";
import { hasRedis, startRedis, startWorker } from "../../support/redis.js";
import { command, folderWith, RANGED_HENRY } from "../samples.js";
import { arraysOf, timeless } from "./support.js";

let local: { summary: { fullRuns: number }; arrays: string[][] };

/** A training through a queue of its own, and the check of its end against one on this thread. */
async function queuedTraining() {
  const redis = await startRedis();
  const path = folderWith({ "m.yaml": RANGED_HENRY });
  if (!local) {
    const { stdout } = await command("train", path("m.yaml"), { out: path("local.rom"), jobs: 1, json: true });
    local = { summary: timeless(JSON.parse(stdout)), arrays: arraysOf(path("local.rom")) };
  }
  const workers = [];
  const finished = () => workers.flatMap((worker) => worker.runs("finished"));
  return {
    redis,
    finished,
    async addWorker() {
      workers.push(await startWorker(redis.address));
      return workers.at(-1);
    },
    // Each attempt has another path, so that only Redis can tell it of the runs of the last.
    begin(out) {
      const study = start(["train", path("m.yaml"), "--queue", redis.address, "--out", path(out), "--json"]);
      async function expectLocalNumbers() {
        const { status, stdout, stderr } = await study.ended;
        expect(status, stderr).toBe(0);
        expect(timeless(JSON.parse(stdout))).toEqual(local.summary);
        expect(arraysOf(path(out))).toEqual(local.arrays);
      }
      return { ...study, expectLocalNumbers };
    },
    expectEachRunOnce() {
      expect([finished().length, new Set(finished()).size]).toEqual([local.summary.fullRuns, local.summary.fullRuns]);
    },
  };
}

describe.skipIf(!hasRedis || process.platform === "win32")("with Redis and two workers", () => {
  test("a worker that is killed during a run, and a study that is killed, lose and repeat nothing", async () => {
    const { addWorker, begin, finished, expectEachRunOnce } = await queuedTraining();
    const workers = [await addWorker(), await addWorker()];
    const first = begin("first.rom");
    // A worker's first run is long, since it starts a thread and builds the model.
    await until(() => workers.every((worker) => worker.runs("started").length > 0));
    const [survivor, victim] = workers[0].runs("finished").length > 0 ? workers : workers.toReversed();
    victim.child.kill("SIGKILL");
    await victim.ended;
    const [orphan] = victim.runs("started");
    expect(finished()).not.toContain(orphan);

    await until(() => finished().length >= 2);
    first.child.kill("SIGKILL");
    expect((await first.ended).status).toBe(null);
    await begin("second.rom").expectLocalNumbers();
    expectEachRunOnce();
    expect(survivor.runs("finished")).toContain(orphan);
  });

  test("a worker that is told to stop hands its run back, and a server that forgets all is sent it again", async () => {
    const { redis, addWorker, begin, finished } = await queuedTraining();
    const leaving = await addWorker();
    const study = begin("m.rom");
    await leaving.says(/started/);
    leaving.child.kill("SIGTERM");
    expect((await leaving.ended).status).toBe(0);
    expect(leaving.runs("handed back")).toEqual(leaving.runs("started"));

    const staying = await addWorker();
    await until(() => finished().length >= 2);
    await redis.stop();
    await redis.start();
    await study.expectLocalNumbers();
    expect(study.printed.stderr).toContain("was lost");
    expect(staying.printed.stderr).toMatch(/connected to .* again/);
    expect(new Set(finished()).size).toBe(local.summary.fullRuns);
  });
});
