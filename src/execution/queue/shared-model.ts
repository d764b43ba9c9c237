import type { Redis } from "ioredis";
import type { Definition } from "../../model/definition.js";
import type { ScenarioResult } from "../scenario-run.js";
import type { Task } from "../tasks.js";
import type { Address } from "./address.js";
import { getParcel, hasParcel, KEPT_SECONDS, putParcel } from "./parcels.js";
import { channels, keys, packModel, runId, unpackResult } from "./protocol.js";

const KEYS_PER_COMMAND = 1000;

/** A model in Redis, and the results of its runs. Several studies may be using it. */
export class SharedModel {
  private readonly runs: Set<string> = new Set();
  private readonly channel: string;
  private subscription: Promise<unknown> | undefined;
  private sending: Promise<void> | undefined;

  constructor(
    readonly id: string,
    private readonly definition: Definition,
    address: Address,
    private readonly redis: Redis,
    private readonly listener: Redis,
  ) {
    this.channel = channels.studies(address, id);
  }

  /** Marks a run as this study's, to be removed with the model, and returns its id. */
  note(task: Task): string {
    const run = runId({ model: this.id, task });
    this.runs.add(run);
    return run;
  }

  /** If it is absent, the listener will hear of its arrival. */
  async resultOf(run: string): Promise<ScenarioResult | undefined> {
    this.subscription ??= this.listener.subscribe(this.channel);
    await this.subscription;
    const parcel = await getParcel(this.redis, keys.result(run));
    return parcel && unpackResult(parcel);
  }

  /** Unless it is there already. */
  send(): Promise<void> {
    const key = keys.model(this.id);
    this.sending ??= hasParcel(this.redis, key)
      .then((isThere) => (isThere ? undefined : putParcel(this.redis, key, packModel(this.definition))))
      .finally(() => {
        this.sending = undefined;
      });
    return this.sending;
  }

  /** Another study of the model may be about to ask for the same runs, so the last one to end clears up for all. */
  async remove(): Promise<void> {
    const { redis, id } = this;
    const spent = keys.spent(id);
    await Promise.all([
      ...inGroups([...this.runs]).map((runs) => redis.sadd(spent, runs)),
      redis.expire(spent, KEPT_SECONDS),
    ]);
    await this.listener.unsubscribe(this.channel);
    const [, others] = await redis.pubsub("NUMSUB", this.channel);
    if (Number(others) > 0) return;
    const all = [...(await redis.smembers(spent)).map(keys.result), keys.model(id), spent];
    await Promise.all(inGroups(all).map((group) => redis.unlink(group)));
  }
}

function inGroups(items: readonly string[]): string[][] {
  return Array.from({ length: Math.ceil(items.length / KEYS_PER_COMMAND) }, (_, group) =>
    items.slice(group * KEYS_PER_COMMAND, (group + 1) * KEYS_PER_COMMAND),
  );
}
