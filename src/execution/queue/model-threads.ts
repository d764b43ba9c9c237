import type { Redis } from "ioredis";
import type { Performer } from "../tasks.js";
import { onThreads } from "../threads.js";
import { getParcel } from "./parcels.js";
import { keys, unpackModel } from "./protocol.js";

const KEPT_MODELS = 2;

interface Loaded {
  readonly threads: Promise<Performer | undefined>;
  users: number;
}

/** A worker's threads, by model. Each model is fetched once, and the threads of the latest ones stay warm. */
export class ModelThreads {
  /** The one used last comes last. */
  private readonly models: Map<string, Loaded> = new Map();

  constructor(
    private readonly redis: Redis,
    private readonly jobs: number,
  ) {}

  /** Undefined if Redis does not hold the model. */
  async use<Result>(id: string, work: (threads: Performer) => Promise<Result>): Promise<Result | undefined> {
    const loaded = this.models.get(id) ?? { threads: this.load(id), users: 0 };
    this.models.delete(id);
    this.models.set(id, loaded);
    loaded.users++;
    try {
      await this.trim(KEPT_MODELS);
      const threads = await loaded.threads;
      return threads && (await work(threads));
    } finally {
      loaded.users--;
      if (!(await loaded.threads.catch(() => undefined)) && this.models.get(id) === loaded) this.models.delete(id);
    }
  }

  /** Ends the threads of idle models, the oldest first, until `count` are left. */
  async trim(count: number): Promise<void> {
    for (const [id, { threads, users }] of this.models) {
      if (this.models.size <= count || users > 0) continue;
      this.models.delete(id);
      await (await threads.catch(() => undefined))?.close();
    }
  }

  private async load(id: string): Promise<Performer | undefined> {
    const parcel = await getParcel(this.redis, keys.model(id));
    return parcel && onThreads(unpackModel(parcel, id), this.jobs);
  }
}
