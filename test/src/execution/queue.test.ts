// The queue against a real Redis, with workers in processes of their own.
import { execFileSync, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { Queue } from "bullmq";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { openExecutor } from "../../../src/execution/executor.js";
import { parseAddress } from "../../../src/execution/queue/address.js";
import { getParcel, putParcel } from "../../../src/execution/queue/parcels.js";
import { channels, PREFIX, packResult, QUEUE_NAME, unpackResult } from "../../../src/execution/queue/protocol.js";
import { calibrate, loadModel, train } from "../../../src/index.js";
import { modelFrom } from "../../support/models.js";
import { hasRedis, startRedis, startWorker } from "../../support/redis.js";
import { command, diagnosticsOf, edited, folderWith, PLAN, RANGED_WATER_TABLE } from "../samples.js";
import { strip } from "../studies/calibration/strip.js";
import { arraysOf, timeless } from "./support.js";

const hasOpenssl = spawnSync("openssl", ["version"]).status === 0;
const WELLS = edited(PLAN, { "Q: 500 m3/d": "Q: { value: 500, range: [0, 900] }" });

function setVariables(variables) {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(`HALOCLINE_QUEUE${name}`, value);
  onTestFinished(() => vi.unstubAllEnvs());
}

/** Connects as a study does, and leaves. */
async function visit(queue) {
  await (await openExecutor((await modelFrom(PLAN)).setup, { queue })).close();
}
const refusalOf = async (queue) => JSON.stringify(await diagnosticsOf(visit(queue)));

test("a worker without an address says how to give one", async () => {
  expect(await command("worker")).toMatchObject({ status: 2, stderr: expect.stringContaining("HALOCLINE_QUEUE") });
});

describe.skipIf(!hasRedis)("with Redis", () => {
  test("commands find what they find alone, on a worker that has none of their files", async () => {
    const redis = await startRedis();
    const worker = await startWorker(redis.address, "--json");
    const path = folderWith({
      "table.yaml": edited(RANGED_WATER_TABLE, {
        "[8, 8]": "[4, 4]",
        "left, head: 10": "left, head: { file: lake.csv }",
      }),
      "lake.csv": "time,head\n0,10\n30,11\n",
      "wells.yaml": WELLS,
      "strip.json": JSON.stringify(strip()),
    });
    const commands = [
      ["train", "table.yaml", { out: "table.rom" }],
      ["verify", "here-table.rom", { out: "samples", samples: 2 }],
      ["run", "wells.yaml", { out: "wells" }],
      ["calibrate", "strip.json", { out: "strip" }],
    ];
    let made = 0;
    for (const [name, input, flags] of commands) {
      const found = async (place, where) => {
        const out = path(`${place}-${flags.out}`);
        const { status, stdout, stderr } = await command(name, path(input), { ...flags, ...where, out, json: true });
        expect([name, status, stderr]).toEqual([name, 0, ""]);
        return timeless(JSON.parse(stdout));
      };
      const here = await found("here", { jobs: 1 });
      expect(await found("there", { queue: redis.address })).toEqual(here);
      // The first run of "run" writes the fields and budgets, and so stays here.
      made += (here.fullRuns ?? flags.samples) - (name === "run" ? 1 : 0);
      await expect.poll(() => [name, worker.runs("finished").length]).toEqual([name, made]);
    }
    expect(arraysOf(path("there-table.rom"))).toEqual(arraysOf(path("here-table.rom")));
    expect(await redis.connect().keys("*")).not.toContainEqual(expect.stringMatching(/:(model|result|spent):|:run-/));

    worker.child.kill("SIGTERM");
    const { status, stdout } = await worker.ended;
    expect([status, JSON.parse(stdout)]).toEqual([0, { fullRuns: made }]);
  });

  test("a worker reports runs that fail and values that it refuses, drops other jobs, and goes on", async () => {
    const redis = await startRedis();
    const worker = await startWorker(redis.address);
    const queue = new Queue(QUEUE_NAME, { connection: redis.connect({ maxRetriesPerRequest: null }), prefix: PREFIX });
    await queue.add("mail", { to: "another program" });
    await worker.says(/dropped a job/);

    const { setup } = await modelFrom(`${RANGED_WATER_TABLE}solver: { maxIterations: 1 }`);
    const outcomes = async (options) => {
      const executor = await openExecutor(setup, options);
      const runs = [
        { K: 12, Q: 450 },
        { K: 12, unknown: 450 },
      ].map((values) => executor.run(values, [2]));
      const [failed, refused] = await Promise.allSettled(runs).finally(() => executor.close());
      return [{ ...failed.value, seconds: 0 }, refused.reason.diagnostics.map(({ cause, line }) => [cause, line])];
    };
    const [failed, refused] = await outcomes({});
    expect([failed.failure.time, refused.length]).toEqual([expect.any(Number), 1]);
    expect(await outcomes({ queue: redis.address })).toEqual([failed, refused]);
  });

  test("a result of any size arrives bit for bit, and one that is damaged counts as absent", async () => {
    const client = (await startRedis()).connect();
    const long = new Float64Array(new Uint8Array(randomBytes(9 * 2 ** 20)).buffer);
    const result = { seconds: 1, observations: [Float64Array.of(Number.NaN, -0, 5e-324)], states: [long] };
    await putParcel(client, "key", packResult(result));
    const { observations, states } = unpackResult(await getParcel(client, "key"));
    expect(observations).toEqual(result.observations);
    expect(Buffer.compare(...[states[0], long].map((each) => Buffer.from(each.slice().buffer)))).toBe(0);
    expect(await client.ttl("key")).toBeGreaterThan(0);
    await client.hset("key", "0", "other bytes");
    expect([await getParcel(client, "key"), await client.exists("key")]).toEqual([undefined, 0]);
  });

  test("a study says that it waits for a worker, and takes its runs back when it is stopped", async () => {
    const redis = await startRedis();
    const waiting = () => client.llen(`${PREFIX}:${QUEUE_NAME}:wait`);
    const [client, stopping] = [redis.connect(), new AbortController()];
    const stages = [];
    const options = { queue: redis.address, signal: stopping.signal, onProgress: ({ stage }) => stages.push(stage) };
    const study = calibrate(await modelFrom(strip()), options);
    await expect.poll(() => stages.join(), { timeout: 60_000 }).toContain("No worker is connected");
    expect(await waiting()).toBeGreaterThan(0);
    stopping.abort();
    await expect(study).rejects.toBe(stopping.signal.reason);
    expect(await waiting()).toBe(0);
  });

  test("workers of another version, and a server that has stopped, are found before any run", async () => {
    const redis = await startRedis();
    await redis.connect().subscribe(channels.workers(parseAddress(redis.address), "0.0.1"));
    const model = await loadModel(folderWith({ "m.yaml": WELLS })("m.yaml"));
    await expect(train(model, { queue: redis.address })).rejects.toThrow("run Halocline 0.0.1, and this is");
    await redis.stop();
    expect(await refusalOf(redis.address)).toContain("nothing listens there");
  });

  test("a password lets in, and appears in no message", async () => {
    const redis = await startRedis((port) => ["--port", `${port}`, "--requirepass", "r/ght"]);
    expect(await refusalOf(redis.address)).toContain("it asks for a password");
    const wrong = await refusalOf(redis.address.replace("//", "//:hunter2@"));
    expect(wrong).toMatch(/^(?!.*hunter2).*the password or the user name is wrong/);
    await visit(redis.address.replace("//", "//:r%2Fght@"));
    setVariables({ _PASSWORD: "r/ght" });
    expect(await refusalOf(`${redis.address}/99`)).toContain("no database of that number");
  });

  test("the variable names the queue, except for a command that is given --jobs", async () => {
    const redis = await startRedis((port) => ["--port", `${port}`, "--requirepass", "unknown"]);
    setVariables({ "": redis.address });
    const path = folderWith({ "m.yaml": WELLS });
    const trained = (flags) => command("train", path("m.yaml"), { out: path("m.rom"), ...flags });
    expect(await trained()).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("HALOCLINE_QUEUE: cannot use"),
    });
    expect((await trained({ jobs: 1 })).status).toBe(0);
  });

  test.skipIf(!hasOpenssl)("TLS checks both sides, and a user needs only the documented rights", async () => {
    const path = folderWith();
    const [cert, key] = [path("cert.pem"), path("key.pem")];
    const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -days 1";
    const rest = ["-addext", "subjectAltName=IP:127.0.0.1", "-out", cert, "-keyout", key];
    execFileSync("openssl", [...request.split(" "), ...rest], { stdio: "ignore" });
    const redis = await startRedis((port) => [
      ...["--port", "0", "--tls-port", `${port}`],
      ...["--tls-cert-file", cert, "--tls-key-file", key, "--tls-ca-cert-file", cert],
      ..."--user default off --user ann on >secret ~halocline:* &halocline:* +@all -@admin".split(" "),
    ]);
    const queue = redis.address.replace("redis://", "rediss://ann@");
    setVariables({ _PASSWORD: "secret" });
    expect(await refusalOf(redis.address)).toContain("if and only if the server uses TLS");
    expect(await refusalOf(queue)).toContain("its certificate is not trusted");
    setVariables({ _CA: cert });
    expect(await refusalOf(queue)).toContain("client certificate");
    setVariables({ _CERTIFICATE: cert, _KEY: key });
    const worker = await startWorker(queue);
    const { summary } = await train(await modelFrom(WELLS), { queue });
    await expect.poll(() => worker.runs("finished").length).toBe(summary.fullRuns);
  });
});
