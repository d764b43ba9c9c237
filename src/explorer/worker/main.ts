// The Web Worker. Its first message is the cargo, as JSON; each later one calls a method of the service.
import { openCargo } from "../cargo.js";
import { Service } from "./service.js";

export interface Call {
  readonly method: keyof Service;
  readonly inputs: readonly unknown[];
}

/** Replies come in the order of the messages. */
export interface Reply {
  readonly result?: unknown;
  readonly error?: string;
}

let service: Service | undefined;

function answer(message: string | Call): unknown {
  if (typeof message !== "string") return service && Reflect.apply(service[message.method], service, message.inputs);
  service = new Service(openCargo(JSON.parse(message)));
  return undefined;
}

addEventListener("message", ({ data }: MessageEvent<string | Call>) => {
  try {
    postMessage({ result: answer(data) } satisfies Reply);
  } catch (error) {
    postMessage({ error: error instanceof Error ? error.message : String(error) } satisfies Reply);
  }
});
