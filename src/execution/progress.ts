const SLICE_MILLISECONDS = 25;

export interface Progress {
  /** What is being done, such as "full model". */
  readonly stage: string;
  readonly done: number;
  readonly total: number;
}

export interface Control {
  readonly onProgress?: (progress: Progress) => void;
  /** Stops the run, which then writes its results so far and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

/**
 * Does `total` units of work in slices, between which progress is reported and the event loop runs. `work` is asked
 * to get as far as `until`, and returns false to end early. An abort ends it early too, without throwing.
 * @internal
 */
export async function inSlices(
  stage: string,
  total: number,
  control: Control,
  work: (until: number) => boolean,
): Promise<void> {
  let sliceStart = performance.now();
  let batch = 1;
  control.onProgress?.({ stage, done: 0, total });
  for (let done = 0; done < total && !control.signal?.aborted; ) {
    const batchStart = performance.now();
    done = Math.min(total, done + batch);
    if (!work(done)) return;
    const now = performance.now();
    batch = now - batchStart < SLICE_MILLISECONDS / 4 ? 2 * batch : Math.ceil(batch / 2);
    if (now - sliceStart < SLICE_MILLISECONDS && done < total) continue;
    control.onProgress?.({ stage, done, total });
    await new Promise((resolve) => setImmediate(resolve));
    sliceStart = performance.now();
  }
}

/**
 * Reports progress and lets the event loop run. It throws if the work has been aborted.
 * @internal
 */
export async function pause(control: Control, progress: Progress): Promise<void> {
  control.onProgress?.(progress);
  await new Promise((resolve) => setImmediate(resolve));
  control.signal?.throwIfAborted();
}
