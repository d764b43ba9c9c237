// The arrays of a .rom file.
import * as z from "zod";
import type { Matrix } from "../../../numerics/dense/matrix.js";
import { decodeNpy, type NpyArray } from "../../formats/npy.js";

export type Members = ReadonlyMap<string, Uint8Array>;
/** By name, without ".npy". */
export type Arrays = Record<string, NpyArray>;
/** A size that is undefined may be any. */
export type ArrayReader = (name: string, ...shape: (number | undefined)[]) => Float64Array;

export const index = z.int().min(0);
export const calibrationEntry = z.array(z.object({ scale: z.number(), floor: z.number() }));

export function vector(values: Float64Array | Int32Array): NpyArray {
  return { shape: [values.length], values };
}

/** A row for each of the matrix's columns. */
export function rowsOf({ rows, columns, values }: Matrix): NpyArray {
  return { shape: [columns, rows], values };
}

export function member(files: Members, name: string): Uint8Array {
  const bytes = files.get(name);
  if (!bytes) throw new Error(`it holds no ${name}`);
  return bytes;
}

export function arrayReader(files: Members): ArrayReader {
  return (name, ...shape) => {
    const array = decodeNpy(member(files, `${name}.npy`));
    if (
      array?.shape.length !== shape.length ||
      shape.some((size, axis) => size !== undefined && size !== array.shape[axis])
    )
      throw new Error(`${name}.npy is not the float64 array that the model needs`);
    if (!array.values.every(Number.isFinite)) throw new Error(`${name}.npy holds a value that is not a number`);
    return array.values;
  };
}
