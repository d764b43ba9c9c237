import type { Chart, Series, SeriesStyle } from "../../report/drawing/chart.js";
import { drawAtEveryWidth, element } from "../../report/drawing/dom.js";
import { drawChart } from "../../report/drawing/line-chart.js";
import { capitalise, titleWithUnit } from "../../report/format.js";
import { finiteRange, spanOf } from "../../report/range.js";
import { thinnedIndices } from "../../report/thinning.js";
import type { Clock, Gauge } from "../outline.js";
import type { Verdict } from "../worker/verdicts.js";
import { boundText, cleaned, comparisonText, readingText, SCENARIO_STYLES, timeText } from "./wording.js";

const COLUMNS = 200;
const PLOT_HEIGHT = 110;
/** A line may pass the end of its axis by this share, or round-off below zero would add a whole interval. */
const SPILL = 0.01;
const LIMIT_STYLE: Omit<SeriesStyle, "label"> = { colour: "#dd4a3c", mark: "dashed" };

/** One quantity through time, in each of the state's scenarios. */
export interface History extends Gauge {
  readonly times: Float64Array;
  readonly series: readonly Float64Array[];
  /** At the time that the map shows. */
  readonly readings: readonly number[];
  /** Those that limit it, in the present scenario. */
  readonly verdicts: readonly Verdict[];
}

/** A card with a quantity's present value, its limits and its chart. */
export class GaugeCard {
  readonly node: HTMLElement;
  private readonly name: HTMLElement = element("h3", "");
  private readonly reading: HTMLElement = element("output", "");
  private readonly remarks: HTMLElement = element("p", "remarks");
  private readonly plot: HTMLElement = element("div", "");
  private chart: Chart | undefined;

  constructor(
    host: HTMLElement,
    private readonly clock: Clock,
  ) {
    this.reading.ariaLive = "off";
    const head = element("div", "gauge-head", this.name, this.reading);
    this.node = element("article", "card gauge", head, this.remarks, this.plot);
    host.append(this.node);
    drawAtEveryWidth(this.plot, () => this.chart && drawChart(this.plot, this.chart));
  }

  draw(history: History, time: number): void {
    const { name, label, unit, reach, readings, verdicts } = history;
    const text = (value: number): string => readingText(value, unit, reach);
    this.name.textContent = name;
    this.reading.textContent = text(readings[0]);
    Object.assign(this.reading.dataset, { name, value: readings[0] });
    this.node.classList.toggle(
      "broken",
      verdicts.some(({ breaches }) => breaches.length > 0),
    );
    this.remarks.replaceChildren(
      ...(this.clock.isSteady ? [element("span", "", capitalise(label))] : []),
      ...verdicts.map((verdict) => this.badge(verdict, unit)),
      ...readings.slice(1).map((value) => element("span", "pinned", `pinned ${text(value)}`)),
    );
    if (this.clock.isSteady) return;
    this.chart = this.chartOf(history, time);
    this.node.classList.toggle("lone", this.chart.series.length === 1 && !this.chart.band);
    drawChart(this.plot, this.chart);
  }

  private badge(verdict: Verdict, unit: string): HTMLElement {
    const [first] = verdict.breaches;
    const limit = boundText(verdict, unit) ?? comparisonText(verdict);
    if (!first) return element("span", "badge good", `✓ Limit kept: ${limit}`);
    const when = this.clock.isSteady ? "" : ` from ${timeText(this.clock, first[0])}`;
    return element("span", "badge bad", `✕ Limit broken${when}: ${limit}`);
  }

  private chartOf({ label, unit, reach, times, series, verdicts }: History, time: number): Chart {
    const { scale, trainedUntil, ...clock } = this.clock;
    const line = (style: SeriesStyle, values: Float64Array): Series => {
      const kept = thinnedIndices(times, values, COLUMNS);
      const y = Float64Array.from(kept, (i) => values[i]);
      // A line through a single point would not show.
      const mark = y.filter(Number.isFinite).length === 1 ? "dots" : style.mark;
      return { ...style, mark, y, x: Float64Array.from(kept, (i) => times[i] / scale) };
    };
    const lines = [
      ...series.map((values, i) => line(SCENARIO_STYLES[i], values)).reverse(),
      ...verdicts.flatMap(({ limit }) =>
        limit ? line({ ...LIMIT_STYLE, label: limit.isUpper ? "Upper limit" : "Lower limit" }, limit.bounds) : [],
      ),
    ];
    const breaches = verdicts.flatMap((verdict) => verdict.breaches);
    const extent = finiteRange([reach ?? [], ...lines.map(({ y }) => y)]);
    return {
      xTitle: titleWithUnit("Time", clock.unit),
      xRange: [0, cleaned(times[times.length - 1] / scale)],
      yTitle: titleWithUnit(
        capitalise(label).replace(/^[XYZ] /, (axis) => axis.toLowerCase()),
        unit,
      ),
      yRange: extent && [extent[0] + SPILL * spanOf(extent), extent[1] - SPILL * spanOf(extent)],
      height: PLOT_HEIGHT,
      series: lines,
      cursor: time / scale,
      band: trainedUntil ? { until: trainedUntil / scale, label: "Trained", beyondLabel: "Forecast" } : undefined,
      spans:
        breaches.length > 0
          ? { ranges: breaches.map(([from, to]) => [from / scale, to / scale]), label: "Broken" }
          : undefined,
    };
  }
}
