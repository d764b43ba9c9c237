import { spawnSync } from "node:child_process";

// The libraries behind NumPy would otherwise take every core.
const ONE_THREAD = { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", MKL_NUM_THREADS: "1" };

export interface Finished {
  readonly stdout: string;
  readonly stderr: string;
  /** Of the whole process. */
  readonly seconds: number;
}

export function execute(command: string, args: readonly string[], cwd?: string, worstStatus: number = 0): Finished {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    encoding: "utf8",
    env: { ...process.env, ...ONE_THREAD },
    maxBuffer: 2 ** 28,
  });
  if (status === null || status > worstStatus)
    throw new Error(`${[command, ...args].join(" ")} failed: ${error?.message ?? stderr + stdout.slice(-500)}`);
  return { stdout, stderr, seconds: (performance.now() - start) / 1000 };
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function secondsOf(work: () => unknown): number {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

export function pythonWithScipy(): string | undefined {
  return [process.env.PYTHON ?? "python3", "/usr/bin/python3"].find(
    (command) => spawnSync(command, ["-c", "import scipy"]).status === 0,
  );
}
