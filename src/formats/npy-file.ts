// Reads the .npy files that NumPy writes, a piece at a time, so that they need not fit in memory.
import { closeSync, openSync, readSync, statSync } from "node:fs";
import { InputError } from "../errors.js";

const MAGIC = "\x93NUMPY";
const MOST_HEADER_BYTES = 2 ** 16;
const PIECE_BYTES = 2 ** 26;
const SAVE_AGAIN = "Write it with numpy.save, as float32 or float64.";

/** An array of float32 or float64, seen as rows along its last axis. Faults are thrown as an InputError. */
export class NpyFile {
  readonly shape: readonly number[];
  private readonly start: number;
  private readonly size: number;
  private readonly isLittleEndian: boolean;
  private readonly isFortran: boolean;

  constructor(readonly path: string) {
    const fault = (cause: string, remedy: string = SAVE_AGAIN): InputError =>
      new InputError([{ file: path, cause, remedy }]);
    const head = Buffer.alloc(MOST_HEADER_BYTES);
    const file = openSync(path, "r");
    try {
      readSync(file, head);
    } finally {
      closeSync(file);
    }
    if (head.toString("latin1", 0, 2) === "PK") throw fault("this is an archive of arrays, as numpy.savez writes");
    if (head.toString("latin1", 0, MAGIC.length) !== MAGIC) throw fault("this is not a .npy file");
    const version = head[MAGIC.length];
    if (version < 1 || version > 3) throw fault(`its format, ${version}, is not one of 1, 2 and 3`);
    this.start = version === 1 ? 10 + head.readUInt16LE(8) : 12 + head.readUInt32LE(8);
    const header = head.toString("latin1", 8, this.start);
    const [type, order, sizes] = [
      /'descr': *('[^']*'|\[)/,
      /'fortran_order': *(True|False)/,
      /'shape': *\(([\dL, ]*)\)/,
    ].map((pattern) => pattern.exec(header)?.[1]);
    if (type === undefined || order === undefined || sizes === undefined) throw fault("its header is damaged");
    if (!/^'[<>]f[48]'$/.test(type))
      throw fault(
        `it holds ${type === "[" ? "records" : `values of type ${type}`}, not floating-point numbers of 4 or 8 bytes`,
      );
    [this.isLittleEndian, this.size, this.isFortran] = [type[1] === "<", Number(type[3]), order === "True"];
    this.shape = (sizes.match(/\d+/g) ?? []).map(Number);
    const [needed, found] = [this.start + this.shape.reduce((a, b) => a * b, this.size), statSync(path).size];
    if (found !== needed)
      throw fault(
        `it has ${found} bytes, and its shape, (${this.shape.join(", ")}), needs ${needed}`,
        found < needed ? "Copy it again from its source." : "Save one array in each file.",
      );
  }

  /**
   * Each row with its number, counted as in C order. They come in the order of the file, in a buffer that is used again.
   */
  *rows(pieceBytes: number = PIECE_BYTES): Generator<[number, Float64Array]> {
    const { size, isLittleEndian, isFortran } = this;
    const width = this.shape[this.shape.length - 1];
    const count = this.shape.slice(0, -1).reduce((a, b) => a * b, 1);
    const most = Math.min(count, Math.max(1, Math.floor(pieceBytes / (size * width))));
    const piece = new DataView(new ArrayBuffer(most * width * size));
    const row = new Float64Array(width);
    const file = openSync(this.path, "r");
    const read = (to: number, length: number, from: number): void => {
      if (readSync(file, piece, to * size, length * size, this.start + from * size) < length * size)
        throw new InputError([{ file: this.path, cause: "it changed while it was read", remedy: "Try again." }]);
    };
    try {
      for (let first = 0; first < count; first += most) {
        const rows = Math.min(most, count - first);
        if (!isFortran || rows === count) read(0, rows * width, first * width);
        else for (let column = 0; column < width; column++) read(column * rows, rows, column * count + first);
        const [rowStride, stride] = isFortran ? [size, size * rows] : [size * width, size];
        for (let i = 0; i < rows; i++) {
          for (let j = 0, at = i * rowStride; j < width; j++, at += stride)
            row[j] = size === 4 ? piece.getFloat32(at, isLittleEndian) : piece.getFloat64(at, isLittleEndian);
          yield [isFortran ? this.inCOrder(first + i) : first + i, row];
        }
      }
    } finally {
      closeSync(file);
    }
  }

  /** In Fortran order the first axis runs fastest. */
  private inCOrder(place: number): number {
    let [rest, index] = [place, 0];
    for (const length of this.shape.slice(0, -1))
      [rest, index] = [Math.floor(rest / length), index * length + (rest % length)];
    return index;
  }
}
