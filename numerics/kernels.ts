import { KERNELS_BASE64 } from "./kernels.generated.js";

/** The `byteOffset` of an array in the same arena. */
type Address = number;

/** The exports of assembly/, where each is documented. */
export interface Kernels {
  gemv(m: number, n: number, alpha: number, a: Address, ld: number, x: Address, y: Address): void;
  gemvTransposed: Kernels["gemv"];
  gemm(
    m: number,
    n: number,
    k: number,
    alpha: number,
    a: Address,
    lda: number,
    b: Address,
    ldb: number,
    c: Address,
    ldc: number,
  ): void;
  gemmTransposed(
    m: number,
    n: number,
    k: number,
    a: Address,
    lda: number,
    b: Address,
    ldb: number,
    c: Address,
    ldc: number,
  ): void;
  luFactor(n: number, a: Address, ld: number, pivots: Address): number;
  luInvert(n: number, lu: Address, ld: number, pivots: Address, inverse: Address): void;
  pivotedQr(m: number, n: number, a: Address, cutoff: number, tau: Address, lengths: Address, order?: Address): number;
  applyQ(m: number, rank: number, qr: Address, tau: Address, count: number, b: Address): void;
  jacobiSvd(m: number, n: number, a: Address, v: Address, lengths: Address): number;
  contract(
    rows: number,
    alpha: number,
    tensor: Address,
    nx: number,
    x: Address,
    ny: number,
    y: Address,
    pairs: Address,
    out: Address,
  ): void;
  contractJacobian(
    rows: number,
    alpha: number,
    tensor: Address,
    nx: number,
    x: Address,
    ny: number,
    y: Address,
    byX: Address,
    byY: Address,
    ld: number,
  ): void;
  march(
    steps: number,
    size: number,
    inputCount: number,
    outputCount: number,
    w: Address,
    z: Address,
    y: Address,
    inputs: Address,
    series: Address,
    stride: number,
  ): void;
  axpy(n: number, alpha: number, x: Address, y: Address): void;
  sparseProduct(
    rows: number,
    alpha: number,
    starts: Address,
    columns: Address,
    values: Address,
    x: Address,
    y: Address,
  ): void;
  sparseTimesRows(
    rows: number,
    width: number,
    starts: Address,
    columns: Address,
    values: Address,
    x: Address,
    y: Address,
  ): void;
  factorFronts(
    count: number,
    fronts: Address,
    inParent: Address,
    places: Address,
    values: Address,
    factors: Address,
    stack: Address,
    work: Address,
    pivots: Address,
  ): number;
  solveFronts(count: number, fronts: Address, remaining: Address, factors: Address, x: Address, work: Address): void;
}

let compiled: WebAssembly.Module | undefined;

export function instantiateKernels(memory: WebAssembly.Memory): Kernels {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNELS_BASE64), (letter) => letter.charCodeAt(0)));
  return new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernels;
}
