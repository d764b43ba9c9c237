// A Redis server of a test's own, on loopback, and the processes that use it.
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Redis } from "ioredis";
import { onTestFinished } from "vitest";
import { start, startProgram } from "./processes.js";

const HOST = "127.0.0.1";

/** Guard suites with `describe.skipIf(!hasRedis)`. */
export const hasRedis = spawnSync("redis-server", ["--version"]).status === 0;

async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** It lasts as long as the test, and saves nothing. `settings` are made from its port. */
export async function startRedis(settings = (port) => ["--port", `${port}`]) {
  const port = await freePort();
  const folder = mkdtempSync(join(tmpdir(), "halocline-redis-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  let server: ReturnType<typeof startProgram>;
  const redis = {
    port,
    address: `redis://${HOST}:${port}`,
    async start() {
      server = startProgram("redis-server", ["--bind", HOST, "--dir", folder, "--save", "", ...settings(port)]);
      await server.says(/Ready to accept connections/);
    },
    async stop() {
      server.child.kill("SIGKILL");
      await server.ended;
    },
    connect(options = {}) {
      const client = new Redis({ host: HOST, port, protocol: 2, retryStrategy: null, ...options }).on(
        "error",
        () => {},
      );
      onTestFinished(() => client.disconnect());
      return client;
    },
  };
  await redis.start();
  return redis;
}

/** A worker with one thread, in an empty folder, once it takes runs. */
export async function startWorker(address, ...flags) {
  const cwd = mkdtempSync(join(tmpdir(), "halocline-worker-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const worker = start(["worker", "--queue", address, "--jobs", "1", ...flags], { cwd });
  await worker.says(/takes 1 run at a time/);
  /** The ids of the runs of which its log says `what`. */
  const runs = (what) => Array.from(worker.printed.stderr.matchAll(RegExp(`(run-\\w+) ${what}`, "g")), ([, id]) => id);
  return { ...worker, runs };
}
