import { bisectLeft } from "d3-array";
import type { Observed } from "../search/full-runs.js";

/** Gives each measurement's simulated value, linear in time between the ends of steps. */
export function interpolation(
  times: Float64Array,
  measurements: readonly { readonly observation: number; readonly time: number }[],
): (observed: Observed) => Float64Array {
  // The step that ends after it, and its share of the way back to the step before.
  const moments = measurements.map(({ observation, time }) => {
    const step = Math.min(bisectLeft(times, time), times.length - 1);
    return {
      observation,
      step,
      back: step > 0 ? Math.max(0, times[step] - time) / (times[step] - times[step - 1]) : 0,
    };
  });
  return (observed) =>
    Float64Array.from(moments, ({ observation, step, back }) => {
      const series = observed[observation];
      return back === 0 ? series[step] : series[step] + back * (series[step - 1] - series[step]);
    });
}
