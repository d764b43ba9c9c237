// Where a queue's Redis server is, and how to be let in. No message here repeats what the user wrote: it may hold a password.
import { readFileSync } from "node:fs";
import { isIP } from "node:net";
import type { ConnectionOptions } from "node:tls";
import { InputError } from "../../errors.js";
import { causeOf } from "../../formats/files.js";

export const ADDRESS_VARIABLE = "HALOCLINE_QUEUE";
export const PASSWORD_VARIABLE = "HALOCLINE_QUEUE_PASSWORD";
export const TLS_VARIABLES = {
  ca: "HALOCLINE_QUEUE_CA",
  cert: "HALOCLINE_QUEUE_CERTIFICATE",
  key: "HALOCLINE_QUEUE_KEY",
} as const;
const REDIS_PORT = 6379;

export interface Address {
  /** Without user and password. */
  readonly shown: string;
  /** The flag or the variable that gave it. */
  readonly setting: string;
  readonly server: {
    readonly host: string;
    readonly port: number;
    readonly db: number;
    readonly username?: string;
    readonly password?: string;
    readonly tls?: ConnectionOptions;
  };
}

/** Reads redis[s]://[[user]:password@]host[:port][/database], and the variables that go with it. */
export function parseAddress(text: string, environment: NodeJS.ProcessEnv = process.env): Address {
  const setting = text === environment[ADDRESS_VARIABLE] ? ADDRESS_VARIABLE : "--queue";
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (
    !url?.hostname ||
    !/^rediss?:$/.test(url.protocol) ||
    !/^\/?\d{0,5}$/.test(url.pathname + url.search + url.hash)
  ) {
    const remedy = text.includes("@")
      ? `Write redis://HOST:PORT, and put the password in ${PASSWORD_VARIABLE}: in an address, signs such as / # ? must be escaped.`
      : "Write redis://HOST:PORT, or rediss://HOST:PORT for TLS. A database's number may follow, as in /2.";
    throw new InputError([{ setting, cause: "this is not the address of a Redis server", remedy }]);
  }
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const [port, db] = [Number(url.port || REDIS_PORT), Number(url.pathname.slice(1))];
  const [user, password] = [unescaped(url.username), unescaped(url.password) || environment[PASSWORD_VARIABLE]];
  // As for redis-cli, a single word before the @ is the password.
  const credentials = password ? { username: user || undefined, password } : { password: user || undefined };
  const tls = url.protocol === "rediss:" ? tlsOf(host, environment) : undefined;
  const unused = Object.values(TLS_VARIABLES).find((variable) => environment[variable] && !tls);
  if (unused) {
    const cause = `${unused} is set, but a redis:// address would send all in the clear`;
    throw new InputError([{ setting, cause, remedy: "Write rediss://, or unset the variable." }]);
  }
  return {
    shown: `${url.protocol}//${url.hostname}:${port}${db === 0 ? "" : `/${db}`}`,
    setting,
    server: { host, port, db, ...credentials, tls },
  };
}

/** A % that begins no escape stands for itself. */
function unescaped(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll("%", ""), "hex").toString());
}

function tlsOf(host: string, environment: NodeJS.ProcessEnv): ConnectionOptions {
  const files = Object.entries(TLS_VARIABLES).flatMap(([option, setting]) => {
    const file = environment[setting];
    return file ? [[option, readPem(file, setting)]] : [];
  });
  const tls: ConnectionOptions = { ...Object.fromEntries(files), servername: isIP(host) ? undefined : host };
  if (!tls.cert !== !tls.key) {
    const cause = `${TLS_VARIABLES.cert} and ${TLS_VARIABLES.key} go together`;
    throw new InputError([{ cause, remedy: "Set both, or neither." }]);
  }
  return tls;
}

function readPem(file: string, setting: string): string {
  let text: string;
  try {
    text = readFileSync(file, "latin1");
  } catch (error) {
    // The variable may hold the key itself, in place of its path.
    const shown = file.includes("-----") ? { cause: "is not a path" } : { file, cause: causeOf(error) };
    throw new InputError([{ setting, ...shown, remedy: "Give the path of a PEM file." }]);
  }
  if (text.includes("-----BEGIN ")) return text;
  throw new InputError([{ file, setting, cause: "this is not a PEM file", remedy: 'One begins with "-----BEGIN".' }]);
}
