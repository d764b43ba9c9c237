import { instantiateKernels, type Kernels } from "./kernels.js";

const PAGE_BYTES = 65536;
const MAX_BYTES = 2 ** 32 - PAGE_BYTES;
const CACHE_LINE = 64;

export class MemoryLimitError extends Error {
  constructor(purpose: string, bytes: number) {
    super(`${purpose} needs ${(bytes / 2 ** 30).toFixed(1)} GiB in one block, and WebAssembly allows 4 GiB`);
  }
}

/** Sizes that an arena is asked for: a length for zeroed doubles, or an array to copy in. */
type Request = number | Float64Array | Int32Array;
type Granted<R> = R extends Int32Array ? Int32Array : Float64Array;
type Layout = Record<string, Request | readonly Request[]>;
export type Arena<L extends Layout> = { readonly kernels: Kernels } & {
  readonly [Name in keyof L]: L[Name] extends readonly (infer R)[] ? Granted<R>[] : Granted<L[Name]>;
};

/**
 * Lays out named arrays in a WebAssembly memory of their own, with kernels bound to it. The memory never grows,
 * so the arrays never detach, and it is collected with the last of them: nothing needs freeing.
 */
export function createArena<L extends Layout>(purpose: string, layout: L): Arena<L> {
  const total = Object.values(layout)
    .flat()
    .reduce<number>((sum, request) => sum + paddedBytes(request), 0);
  if (total > MAX_BYTES) throw new MemoryLimitError(purpose, total);
  const pages = Math.max(1, Math.ceil(total / PAGE_BYTES));
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });

  let offset = 0;
  const grant = (request: Request): Float64Array | Int32Array => {
    const Type = request instanceof Int32Array ? Int32Array : Float64Array;
    const array = new Type(memory.buffer, offset, typeof request === "number" ? request : request.length);
    if (typeof request !== "number") array.set(request);
    offset += paddedBytes(request);
    return array;
  };
  const arrays = Object.entries(layout).map(([name, request]) => [
    name,
    Array.isArray(request) ? request.map(grant) : grant(request as Request),
  ]);
  return { kernels: instantiateKernels(memory), ...Object.fromEntries(arrays) };
}

function paddedBytes(request: Request): number {
  const bytes = typeof request === "number" ? 8 * request : request.byteLength;
  return Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
}
