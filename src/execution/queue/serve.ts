// A worker's side of the queue. Models are built and solved on other threads, so this one is always free to renew locks.
import { hostname } from "node:os";
import { type Job, WaitingError, Worker } from "bullmq";
import type { Redis } from "ioredis";
import { type Diagnostic, InputError, QueueError } from "../../errors.js";
import { VERSION } from "../../version.js";
import { brief, counted } from "../../wording.js";
import type { Address } from "./address.js";
import { Connections, describeFailure } from "./connection.js";
import { ModelThreads } from "./model-threads.js";
import { hasParcel, putParcel } from "./parcels.js";
import { channels, type JobData, jobSchema, keys, PREFIX, packResult, QUEUE_NAME, runId } from "./protocol.js";

/** A dead worker's job goes to another once its lock has lapsed, and a check has seen that. */
const [LOCK_MILLISECONDS, CHECK_MILLISECONDS] = [20_000, 2000];
/** A run that exhausts a machine's memory would otherwise bring down every worker in turn. */
const MOST_DEATHS = 3;
const SHOWN_ID = 12;

export interface Service {
  /** How many runs go side by side. */
  readonly jobs: number;
  /** The seconds without work after which the worker stops. */
  readonly idle?: number;
  /** Stops the worker, which hands its runs back to the queue. */
  readonly signal: AbortSignal;
  log(line: string): void;
}

/** Makes the runs of any study at `address` until it is stopped, and returns their number. */
export async function serve(address: Address, service: Service): Promise<number> {
  const connections = new Connections(address, Infinity);
  const [redis, connection] = await connections.begin(async () => {
    const [own, listener, bulls] = [await connections.open(), await connections.open(), await connections.open()];
    await listener.subscribe(channels.workers(address, VERSION));
    return [own, bulls];
  });
  const { jobs, idle, signal, log } = service;
  const hand = new Hand(address, redis, service);
  const worker = new Worker(QUEUE_NAME, (job, token) => hand.take(job, token), {
    connection,
    prefix: PREFIX,
    concurrency: jobs,
    lockDuration: LOCK_MILLISECONDS,
    stalledInterval: CHECK_MILLISECONDS,
    maxStalledCount: MOST_DEATHS + 1,
    runRetryDelay: CHECK_MILLISECONDS,
  });
  let said = "";
  const sayOnce = (line: string): void => {
    if (line !== said) log(line);
    said = line;
  };
  worker.on("error", (error) => redis.status === "ready" && sayOnce(describeFailure(error, address)));
  redis.on("reconnecting", () => sayOnce(`lost the connection to ${address.shown}, and trying again`));
  redis.on("ready", () => sayOnce(`connected to ${address.shown} again`));
  log(`Halocline ${VERSION} takes ${counted(jobs, "run")} at a time from ${address.shown}`);

  let timer: NodeJS.Timeout | undefined;
  await new Promise<void>((resolve) => {
    timer = setInterval(() => hand.idleSeconds() >= (idle ?? Infinity) && resolve(), 200);
    signal.addEventListener("abort", () => resolve());
    if (signal.aborted) resolve();
  });
  clearInterval(timer);
  const closing = worker.close(redis.status !== "ready");
  hand.stop();
  await connections.closeAfter(closing);
  await hand.models.trim(0);
  return hand.finished;
}

/** Does the jobs that BullMQ deals out. */
class Hand {
  finished = 0;
  readonly models: ModelThreads;
  private readonly underWay: Set<AbortController> = new Set();
  private lastBusy: number = performance.now();
  private isStopped = false;

  constructor(
    private readonly address: Address,
    private readonly redis: Redis,
    private readonly service: Service,
  ) {
    this.models = new ModelThreads(redis, service.jobs);
  }

  idleSeconds(): number {
    return this.underWay.size > 0 ? 0 : (performance.now() - this.lastBusy) / 1000;
  }

  stop(): void {
    this.isStopped = true;
    for (const controller of this.underWay) controller.abort();
  }

  async take(job: Job<unknown>, token: string | undefined): Promise<void> {
    const { log } = this.service;
    const { data } = jobSchema.safeParse(job.data);
    if (!data) return log("dropped a job that is not a run of Halocline");
    const run = runId(data);
    const name = run.slice(0, SHOWN_ID);
    const tell = (bad: { error?: string; diagnostics?: readonly Diagnostic[] } = {}): Promise<unknown> =>
      this.redis.publish(channels.studies(this.address, data.model), JSON.stringify({ run, ...bad }));
    const controller = new AbortController();
    if (this.isStopped) controller.abort();
    this.underWay.add(controller);
    try {
      // A worker may have died between storing the result and saying so.
      if (await hasParcel(this.redis, keys.result(run))) await tell();
      else if (job.stalledCounter >= MOST_DEATHS)
        throw new Error(`${MOST_DEATHS} workers have died during it, perhaps for lack of memory`);
      else if (await this.compute(run, data, controller.signal)) await tell();
    } catch (error) {
      if (controller.signal.aborted) {
        await job.moveToWait(token);
        log(`${name} handed back`);
        throw new WaitingError();
      }
      const { message } = error as Error;
      log(`${name} failed: ${message}`);
      if (error instanceof InputError) await tell({ diagnostics: error.diagnostics });
      else await tell({ error: `A run failed on the worker at ${hostname()}: ${message}` });
    } finally {
      this.underWay.delete(controller);
      this.lastBusy = performance.now();
    }
  }

  /** False if the model has gone. A study that still wants the run then sends both again. */
  private async compute(run: string, { model, task }: JobData, signal: AbortSignal): Promise<boolean> {
    const { log } = this.service;
    const name = run.slice(0, SHOWN_ID);
    const result = await this.models.use(model, (threads) => {
      log(`${name} started`);
      return threads.perform(task, signal);
    });
    if (!result) return false;
    await putParcel(this.redis, keys.result(run), packResult(result)).catch((error: unknown) => {
      throw new QueueError(describeFailure(error, this.address));
    });
    this.finished++;
    log(`${name} finished in ${brief(result.seconds, 3)} s`);
    return true;
  }
}
