// Bytes of any length under one Redis key, which caps a single value at 512 MB and stalls other clients on far less.
import { createHash } from "node:crypto";
import type { Redis } from "ioredis";
import * as z from "zod";

const CHUNK_BYTES = 4 * 2 ** 20;
/** What an abandoned study leaves is gone after a week. */
export const KEPT_SECONDS = 7 * 24 * 3600;
const LABEL = "label";

const labelSchema = z.object({ head: z.unknown(), lengths: z.array(z.int().nonnegative()), digest: z.string() });

export interface Parcel {
  /** Anything that JSON can hold. */
  readonly head: unknown;
  readonly parts: readonly Uint8Array[];
}

/** The label goes last, so a parcel whose sender died does not exist. Sending it twice, even at once, does no harm. */
export async function putParcel(redis: Redis, key: string, { head, parts }: Parcel): Promise<void> {
  const bytes = Buffer.concat(parts);
  const put = (field: string, value: Buffer | string): Promise<unknown> =>
    Promise.all([redis.hset(key, field, value), redis.expire(key, KEPT_SECONDS)]);
  const hash = createHash("sha256");
  try {
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
      const chunk = bytes.subarray(at, at + CHUNK_BYTES);
      hash.update(chunk);
      await put(`${at}`, chunk);
    }
    await put(LABEL, JSON.stringify({ head, lengths: parts.map(({ length }) => length), digest: hash.digest("hex") }));
  } catch (error) {
    // A server that has run out of memory gets it back.
    await redis.unlink(key);
    throw error;
  }
}

export async function hasParcel(redis: Redis, key: string): Promise<boolean> {
  return (await redis.hexists(key, LABEL)) === 1;
}

/** One that is damaged is removed, and counts as absent. The parts lie end to end in a buffer of their own. */
export async function getParcel(redis: Redis, key: string): Promise<Parcel | undefined> {
  const text = await redis.hget(key, LABEL);
  if (text === null) return undefined;
  const label = labelSchema.safeParse(parsedJson(text)).data;
  const bytes = new Uint8Array(label?.lengths.reduce((sum, length) => sum + length, 0) ?? 0);
  const hash = createHash("sha256");
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    const chunk = (await redis.hgetBuffer(key, `${at}`))?.subarray(0, bytes.length - at);
    if (!chunk) break;
    hash.update(chunk);
    bytes.set(chunk, at);
  }
  if (label?.digest !== hash.digest("hex")) {
    await redis.unlink(key);
    return undefined;
  }
  let end = 0;
  const parts = label.lengths.map((length) => {
    end += length;
    return bytes.subarray(end - length, end);
  });
  return { head: label.head, parts };
}

export function parsedJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
