// A study's side of the queue.
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { InputError, QueueError } from "../../errors.js";
import type { Definition } from "../../model/definition.js";
import { VERSION } from "../../version.js";
import { listed } from "../../wording.js";
import type { ScenarioResult } from "../scenario-run.js";
import type { Task } from "../tasks.js";
import type { Address } from "./address.js";
import { Connections, describeFailure } from "./connection.js";
import { parsedJson } from "./parcels.js";
import { channels, type JobData, modelId, newsSchema, PREFIX, QUEUE_NAME } from "./protocol.js";
import { SharedModel } from "./shared-model.js";

const ROUND_MILLISECONDS = 2000;
/** A second apart. */
const RECONNECTIONS = 120;
const MOST_SUBMISSIONS = 5;
const KEPT_EVENTS = 100;
const GOES_ON = "Finished runs are kept, and the same command goes on from there.";

interface Waiter {
  readonly signal: AbortSignal;
  resolve(result: ScenarioResult): void;
  reject(reason: unknown): void;
}

interface PendingRun {
  readonly id: string;
  readonly model: SharedModel;
  readonly task: Task;
  waiters: Waiter[];
  submissions: number;
  /** Its dealings with Redis, one after another. */
  turn: Promise<unknown>;
}

/**
 * Workers announce each result. A round every two seconds makes up for all that can go astray: a run that is neither
 * in the queue nor finished is sent again, with its model if that has gone too.
 */
export class QueueClient {
  private readonly models: Map<string, SharedModel> = new Map();
  private readonly pending: Map<string, PendingRun> = new Map();
  private readonly signals: WeakSet<AbortSignal> = new WeakSet();
  private withdrawals: Promise<unknown> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;
  private hasSeenWorker = false;
  private hasWarned = false;
  private ending: Error | undefined;

  private constructor(
    private readonly connections: Connections,
    private readonly redis: Redis,
    private readonly listener: Redis,
    private readonly queue: Queue<JobData>,
    private readonly warn: (warning: string) => void,
  ) {}

  static connect(address: Address, warn: (warning: string) => void): Promise<QueueClient> {
    const connections = new Connections(address, RECONNECTIONS);
    return connections.begin(async () => {
      const all = [await connections.open(), await connections.open(), await connections.open()];
      const [redis, listener, connection] = all;
      const streams = { events: { maxLen: KEPT_EVENTS } };
      const queue = new Queue<JobData>(QUEUE_NAME, { connection, prefix: PREFIX, streams }).on("error", () => {});
      await queue.waitUntilReady();
      const client = new QueueClient(connections, redis, listener, queue, warn);
      await client.hasWorker();
      client.listen(all);
      return client;
    });
  }

  modelOf(definition: Definition): SharedModel {
    const id = modelId(definition);
    const model =
      this.models.get(id) ?? new SharedModel(id, definition, this.connections.address, this.redis, this.listener);
    this.models.set(id, model);
    return model;
  }

  perform(model: SharedModel, task: Task, signal: AbortSignal): Promise<ScenarioResult> {
    if (this.ending ?? signal.aborted) return Promise.reject(this.ending ?? signal.reason);
    if (!this.signals.has(signal)) signal.addEventListener("abort", () => this.abandon(signal), { once: true });
    this.signals.add(signal);
    const id = model.note(task);
    const run = this.pending.get(id) ?? { id, model, task, waiters: [], submissions: 0, turn: Promise.resolve() };
    if (!this.pending.has(id)) this.inTurn(run, () => this.collectOrSubmit(run));
    this.pending.set(id, run);
    return new Promise((resolve, reject) => run.waiters.push({ signal, resolve, reject }));
  }

  /** After a success nothing of the study stays in Redis. Otherwise its results do, for the next attempt. */
  async close(hasSucceeded: boolean): Promise<void> {
    const isConnected = this.redis.status === "ready";
    this.end(new QueueError("The queue is closed"));
    if (!isConnected) return this.connections.close();
    const models = hasSucceeded ? [...this.models.values()] : [];
    await this.connections.closeAfter(this.withdrawals.then(() => Promise.all(models.map((model) => model.remove()))));
  }

  private listen(all: readonly Redis[]): void {
    const { shown } = this.connections.address;
    this.listener.on("message", (_, text) => {
      const news = newsSchema.safeParse(parsedJson(text)).data;
      const run = news && this.pending.get(news.run);
      if (!run) return;
      if (news.diagnostics) this.settle(run, ({ reject }) => reject(new InputError(news.diagnostics ?? [])));
      else if (news.error === undefined) this.inTurn(run, () => this.collectOrSubmit(run));
      else this.settle(run, ({ reject }) => reject(new QueueError(`${news.error}\n  ${GOES_ON}`)));
    });
    this.redis.on("reconnecting", () =>
      this.warn(`The connection to ${shown} was lost. Trying again for two minutes.`),
    );
    const lost = (): void =>
      this.end(new QueueError(`The connection to ${shown} was lost.\n  Once it is back, give the same command again.`));
    for (const redis of all) redis.on("end", lost);
    this.timer = setTimeout(() => this.round(), ROUND_MILLISECONDS);
  }

  private async collectOrSubmit(run: PendingRun): Promise<void> {
    const { id, model, task } = run;
    const result = await model.resultOf(id);
    if (result) return this.settle(run, ({ resolve }) => resolve(result));
    if (run.submissions === MOST_SUBMISSIONS)
      throw new QueueError(
        `A run vanished from ${this.connections.address.shown} ${MOST_SUBMISSIONS} times.\n  Set the server's "maxmemory-policy" to noeviction, and see the workers' messages.`,
      );
    await model.send();
    await this.queue.add("run", { model: model.id, task }, { jobId: id, removeOnComplete: true, removeOnFail: true });
    run.submissions++;
  }

  private async round(): Promise<void> {
    const submitted = [...this.pending.values()].filter(({ submissions }) => submissions > 0);
    try {
      if (submitted.length > 0) {
        const queued = new Set(await this.queue.getRanges(["wait", "active"]));
        const astray = submitted.filter(({ id }) => !queued.has(id));
        await Promise.all(astray.map((run) => this.inTurn(run, () => this.collectOrSubmit(run))));
        const isServed = await this.hasWorker();
        if (!isServed && !this.hasWarned && this.pending.size > 0) {
          const { shown } = this.connections.address;
          this.warn(`No worker is connected. The runs wait until "halocline worker --queue ${shown}" starts.`);
        }
        this.hasWarned = !isServed;
      }
    } catch (error) {
      this.end(this.explained(error));
    }
    if (!this.ending) this.timer?.refresh();
  }

  /** Throws if all that there have been are of other versions. */
  private async hasWorker(): Promise<boolean> {
    const { address } = this.connections;
    const found = (await this.redis.pubsub("CHANNELS", channels.workers(address, "*"))) as string[];
    const versions = found.map((channel) => channel.slice(channels.workers(address, "").length)).sort();
    this.hasSeenWorker ||= versions.includes(VERSION);
    if (this.hasSeenWorker || versions.length === 0) return versions.includes(VERSION);
    const cause = `the workers at ${address.shown} run Halocline ${listed(versions)}, and this is ${VERSION}`;
    throw new InputError([{ setting: address.setting, cause, remedy: "Install the same version on every machine." }]);
  }

  private inTurn(run: PendingRun, work: () => Promise<void>): Promise<unknown> {
    run.turn = run.turn
      .then(() => (this.pending.get(run.id) === run ? work() : undefined))
      .catch((error: unknown) => this.settle(run, ({ reject }) => reject(this.explained(error))));
    return run.turn;
  }

  private explained(error: unknown): Error {
    if (error instanceof InputError || error instanceof QueueError) return error;
    return this.ending ?? new QueueError(describeFailure(error, this.connections.address));
  }

  private settle(run: PendingRun, tell: (waiter: Waiter) => void): void {
    if (this.pending.get(run.id) === run) this.pending.delete(run.id);
    for (const waiter of run.waiters.splice(0)) tell(waiter);
  }

  private abandon(signal: AbortSignal): void {
    for (const run of this.pending.values()) {
      for (const waiter of run.waiters) if (waiter.signal === signal) waiter.reject(signal.reason);
      run.waiters = run.waiters.filter((waiter) => waiter.signal !== signal);
      if (run.waiters.length === 0) this.withdraw(run, signal.reason);
    }
  }

  private end(error: Error): void {
    this.ending ??= error;
    clearTimeout(this.timer);
    for (const run of this.pending.values()) this.withdraw(run, error);
  }

  /** A job that a worker has begun cannot be removed. It finishes, and its result waits. */
  private withdraw(run: PendingRun, reason: unknown): void {
    this.settle(run, ({ reject }) => reject(reason));
    const removal = run.turn.then(() => this.queue.remove(run.id)).catch(() => {});
    this.withdrawals = this.withdrawals.then(() => removal);
  }
}
