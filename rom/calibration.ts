// The estimate is set this far above the typical true error, which it would otherwise understate half the time.
const CAUTION = 1.5;
// No gap shows what all of a surrogate's runs left out. That is taken to be this share of the typical true error.
const UNSEEN_SHARE = 0.5;

/** For one field, estimate² = (scale·gap)² + floor². */
export interface Calibration {
  readonly scale: number;
  readonly floor: number;
}

/** Per field, from the geometric means of true errors and gaps. */
export function calibrate(
  pairs: readonly { errors: readonly number[]; gaps: readonly number[] }[],
  fieldCount: number,
): Calibration[] {
  const typical = (values: readonly number[]): number | undefined => {
    const logs = values.map(Math.log).filter(Number.isFinite);
    return logs.length === 0 ? undefined : Math.exp(logs.reduce((sum, log) => sum + log) / logs.length);
  };
  return Array.from({ length: fieldCount }, (_, field) => ({
    scale: CAUTION * (typical(pairs.map(({ errors, gaps }) => errors[field] / gaps[field])) ?? 1 / CAUTION),
    floor: UNSEEN_SHARE * (typical(pairs.map(({ errors }) => errors[field])) ?? 0),
  }));
}

/** Per field, the estimated NRMSE. */
export function estimatesOf(gaps: readonly number[], calibration: readonly Calibration[]): number[] {
  return calibration.map(({ scale, floor }, field) => Math.hypot(scale * gaps[field], floor));
}
