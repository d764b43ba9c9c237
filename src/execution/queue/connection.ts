// Connections to Redis, and its failures in the user's terms.
import { Redis } from "ioredis";
import { InputError } from "../../errors.js";
import { type Address, PASSWORD_VARIABLE, TLS_VARIABLES } from "./address.js";

const CONNECT_MILLISECONDS = 10_000;
const RETRY_MILLISECONDS = 1000;
const FAREWELL_MILLISECONDS = 5000;

const CHECK_SERVER = "Check that the server runs, that it listens on that address, and that no firewall is between.";
const CHECK_SCHEME = "Check the port, and that the address has rediss:// if and only if the server uses TLS.";
/** The first whose pattern fits an error's code or message explains it. */
const EXPLANATIONS: readonly (readonly [RegExp, cause: string, remedy: string])[] = [
  [/ECONNREFUSED/, "nothing listens there", CHECK_SERVER],
  [/ENOTFOUND|EAI_AGAIN/, "no host has that name", "Check the address."],
  [/EHOSTUNREACH|ENETUNREACH/, "there is no route to it", CHECK_SERVER],
  [/ETIMEDOUT/, "it does not answer", `${CHECK_SERVER} A server without TLS does not answer rediss://.`],
  [/NOAUTH/, "it asks for a password", `Set ${PASSWORD_VARIABLE}.`],
  [/WRONGPASS|invalid password/, "the password or the user name is wrong", `Check ${PASSWORD_VARIABLE}.`],
  [/NOPERM/, "this user lacks a permission", 'Allow it "~halocline:* &halocline:* +@all -@admin".'],
  [/DENIED/, "it is in protected mode", 'Give the server a password, with "requirepass".'],
  [/DB index/, "it has no database of that number", "By default they run from 0 to 15."],
  [/\bOOM\b/, "it is out of memory", 'Raise its "maxmemory": it holds every result until the command ends.'],
  [/ALTNAME/, "its certificate is for another host", "Use the name that the certificate gives."],
  [
    /certificate required|alert (unknown ca|bad certificate)/i,
    "it wants a client certificate that it trusts",
    `Set ${TLS_VARIABLES.cert} and ${TLS_VARIABLES.key}.`,
  ],
  [/CERT_HAS_EXPIRED/, "its certificate has expired", "Renew it."],
  [
    /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)|CERT_SIGNATURE/,
    "its certificate is not trusted",
    `Set ${TLS_VARIABLES.ca} to the PEM file of the authority that signed it.`,
  ],
  [
    /ECONNRESET|EPIPE|WRONG_VERSION_NUMBER|Connection is closed|Protocol error/,
    "it broke off the connection",
    // A server that wants one may hang up before its alert has been read.
    `${CHECK_SCHEME} If it wants a client certificate, set ${TLS_VARIABLES.cert} and ${TLS_VARIABLES.key}.`,
  ],
];

/** Never passes on the error itself, which holds the failed command with its password. */
export function explain(error: unknown, { shown, server }: Address): { cause: string; remedy?: string } {
  const { code = "", message } = error as NodeJS.ErrnoException;
  const [, cause, remedy] = EXPLANATIONS.find(([pattern]) => pattern.test(`${code} ${message}`)) ?? [];
  const own = server.password ? message.replaceAll(server.password, "***") : message;
  return { cause: `cannot use ${shown}: ${cause ?? own}`, remedy };
}

export function describeFailure(error: unknown, address: Address): string {
  const { cause, remedy } = explain(error, address);
  return `Halocline ${cause}.${remedy ? `\n  ${remedy}` : ""}`;
}

/** The connections of one process. The first attempt must succeed, and one that is lost later is tried `retries` times. */
export class Connections {
  private readonly opened: Redis[] = [];
  private isClosed = false;

  constructor(
    readonly address: Address,
    private readonly retries: number,
  ) {}

  /** Runs the first commands. If any fails, all is closed and the error is the input's. */
  async begin<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      return await within(CONNECT_MILLISECONDS, work());
    } catch (error) {
      this.close();
      if (error instanceof InputError) throw error;
      throw new InputError([{ setting: this.address.setting, ...explain(error, this.address) }]);
    }
  }

  async open(): Promise<Redis> {
    let wasReady = false;
    const redis = new Redis({
      ...this.address.server,
      protocol: 2,
      lazyConnect: true,
      maxRetriesPerRequest: null,
      disconnectTimeout: 200,
      retryStrategy: (attempt) => (wasReady && !this.isClosed && attempt <= this.retries ? RETRY_MILLISECONDS : null),
    });
    this.opened.push(redis);
    // The cause comes as an event, and some, such as a wrong database, do not stop the connection.
    let first: unknown;
    redis.on("error", (error) => {
      first ??= error;
    });
    await redis.connect().catch((error) => {
      first ??= error;
    });
    if (first) throw first;
    wasReady = true;
    return redis;
  }

  /** Gives `last` a moment, which a server that is gone would stretch without end, and then closes all. */
  async closeAfter(last: Promise<unknown>): Promise<void> {
    await within(FAREWELL_MILLISECONDS, last).catch(() => {});
    this.close();
  }

  close(): void {
    this.isClosed = true;
    for (const redis of this.opened) if (redis.status !== "end") redis.disconnect();
  }
}

async function within<Result>(milliseconds: number, work: Promise<Result>): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error("ETIMEDOUT")), milliseconds);
  });
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}
