import type { SeriesStyle } from "./chart.js";

/** From Okabe and Ito's set, which stays distinct under every common colour-vision deficiency. */
export const SERIES_COLOURS: string[] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
export const MUTED_COLOUR = "#8793a0";

export const FULL_MODEL_STYLE: SeriesStyle = { label: "Full model", colour: "#14263a", mark: "solid" };
export const SURROGATE_STYLE: SeriesStyle = { label: "Surrogate", colour: "#ee7a16", mark: "dashed" };

export function seriesColour(index: number): string {
  return SERIES_COLOURS[index % SERIES_COLOURS.length];
}
