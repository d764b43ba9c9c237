// AssemblyScript float64 SIMD kernels. Arguments of type usize are byte addresses in memory that the caller owns.
// Matrices are column-major; `ld` is the distance between columns, in elements.
export { luFactor, luInvert } from "./lu";
export { march } from "./march";
export { gemm, gemmTransposed } from "./matrix-matrix";
export { gemv, gemvTransposed } from "./matrix-vector";
export { factorFronts, solveFronts } from "./multifrontal";
export { applyQ, pivotedQr } from "./qr";
export { sparseProduct, sparseTimesRows } from "./sparse";
export { jacobiSvd } from "./svd";
export { contract, contractJacobian } from "./tensor";
export { axpy } from "./vector";
