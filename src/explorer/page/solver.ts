import type { Call, Reply } from "../worker/main.js";
import type { Service } from "../worker/service.js";

const KEPT_ANSWERS = 4;

type Answer<Method extends keyof Service> = Promise<ReturnType<Service[Method]>>;

/** The page's end of the worker. */
export class Solver {
  private readonly worker: Worker;
  private readonly waiting: ((reply: Reply) => void)[] = [];
  private readonly answers: Map<keyof Service, Map<string, Promise<unknown>>> = new Map();
  private crash: string | undefined;

  constructor(script: string) {
    this.worker = new Worker(URL.createObjectURL(new Blob([script], { type: "text/javascript" })));
    this.worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => this.waiting.shift()?.(data));
    this.worker.addEventListener("error", ({ message }) => {
      this.crash = message || "the solver did not start";
      for (const settle of this.waiting.splice(0)) settle({ error: this.crash });
    });
  }

  async open(cargo: string): Promise<void> {
    await this.send(cargo);
  }

  /** The last few answers of each kind are kept, so asking again costs nothing and gives the same object. */
  ask<Method extends keyof Service>(method: Method, ...inputs: Parameters<Service[Method]>): Answer<Method> {
    const known = this.answers.get(method) ?? new Map<string, Promise<unknown>>();
    const key = JSON.stringify(inputs);
    const answer = known.get(key) ?? this.send({ method, inputs });
    const others = [...known].filter(([other]) => other !== key);
    this.answers.set(method, new Map([...others.slice(1 - KEPT_ANSWERS), [key, answer]]));
    return answer as Answer<Method>;
  }

  private send(message: string | Call): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.crash) return reject(new Error(this.crash));
      this.waiting.push(({ result, error }) => (error === undefined ? resolve(result) : reject(new Error(error))));
      this.worker.postMessage(message);
    });
  }
}
