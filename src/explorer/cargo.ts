// A .rom file as text in a page. The modes are most of it, and most of their digits change no result.
import { strFromU8, strToU8 } from "fflate";
import { decodeNpy, encodeNpy } from "../formats/npy.js";
import { type Packed, unpack } from "../report/packing.js";
import { readModelRom } from "../studies/rom-file.js";
import { readRom } from "../studies/rom-parts/archive.js";
import { member } from "../studies/rom-parts/arrays.js";
import type { Trained } from "../studies/trained.js";

export interface Cargo {
  /** Base64 of the .rom file, whose modes have only their `exactRows`. */
  readonly archive: string;
  readonly bases: readonly RoundedBasis[];
}

export interface RoundedBasis {
  readonly member: string;
  readonly rows: number;
  readonly exactRows: readonly number[];
  /** Each mode is the sum of its parts. */
  readonly modes: readonly (readonly Packed[])[];
}

export function toBase64(bytes: Uint8Array): string {
  return btoa(strFromU8(bytes, true));
}

export function openCargo({ archive, bases }: Cargo): Trained {
  const file = "this page";
  return readRom(file, strToU8(atob(archive), true), (manifest, files) => {
    const restored = bases.map((basis) => [basis.member, restore(basis, member(files, basis.member))] as const);
    return readModelRom(file, manifest, new Map([...files, ...restored]));
  });
}

function restore({ rows, exactRows, modes }: RoundedBasis, stored: Uint8Array): Uint8Array {
  const exact = decodeNpy(stored)?.values ?? [];
  const values = new Float64Array(rows * modes.length);
  for (const [mode, parts] of modes.entries()) {
    const column = values.subarray(mode * rows);
    for (const part of parts.map(unpack)) for (let row = 0; row < rows; row++) column[row] += part[row];
    for (const [i, row] of exactRows.entries()) column[row] = exact[mode * exactRows.length + i];
  }
  return encodeNpy({ shape: [modes.length, rows], values });
}
