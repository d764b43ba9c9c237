/**
 * Records what an object remembers, or gives it back. One `replay(tape)` method serves for both, so the two cannot drift
 * apart. Checkpoints hold tapes: a change to what is replayed, or to its order, needs a new format there and a migration.
 */
export interface Tape {
  readonly isReading: boolean;
  /** Returns the value that is to hold from now on. */
  readonly number: (value: number) => number;
  /** Copies each out, or overwrites it. */
  arrays(...arrays: Float64Array[]): void;
}

export interface Taped {
  readonly numbers: readonly number[];
  readonly arrays: readonly Float64Array[];
}

export interface Replayable {
  replay(tape: Tape): void;
}

/** Its arrays are lent: they hold until the subject goes on. */
export function recorded(subject: Replayable): Taped {
  const numbers: number[] = [];
  const arrays: Float64Array[] = [];
  subject.replay({
    isReading: false,
    number(value: number): number {
      numbers.push(value);
      return value;
    },
    arrays: (...more) => void arrays.push(...more),
  });
  return { numbers, arrays };
}

/** Throws if the tape is not one of this subject. */
export function playBack(subject: Replayable, { numbers, arrays }: Taped): void {
  let [nextNumber, nextArray] = [0, 0];
  const check = (fits: boolean): void => {
    if (!fits) throw new RangeError("its contents do not fit this run");
  };
  subject.replay({
    isReading: true,
    number(): number {
      check(typeof numbers[nextNumber] === "number");
      return numbers[nextNumber++];
    },
    arrays(...targets: Float64Array[]): void {
      for (const target of targets) {
        check(arrays[nextArray]?.length === target.length);
        target.set(arrays[nextArray++]);
      }
    },
  });
  check(nextNumber === numbers.length && nextArray === arrays.length);
}
