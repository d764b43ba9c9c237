import { arrowLength, arrowPath } from "../../report/drawing/arrow-layer.js";
import { colourBar } from "../../report/drawing/colour-scale.js";
import { drawAtEveryWidth, element, svg } from "../../report/drawing/dom.js";
import { openingExaggeration } from "../../report/drawing/exaggeration.js";
import { isolineKey } from "../../report/drawing/field-key.js";
import { FieldMap, type MapOptions, type Picture } from "../../report/drawing/field-map.js";
import { landmarkLegend } from "../../report/drawing/landmark-legend.js";
import { legend, swatch } from "../../report/drawing/legend.js";
import { aspectOf } from "../../report/drawing/surface.js";
import { capitalise, formatNumber, titleWithUnit, withUnit } from "../../report/format.js";
import type { Outline } from "../outline.js";
import type { Plate } from "../worker/plates.js";
import type { Layer } from "../worker/service.js";
import { slicers } from "./map-controls.js";
import { connectPicking } from "./picking.js";
import { fieldOf, fluxName, isFitted, panesOf, showsDifference } from "./pictures.js";
import type { State, Store } from "./state.js";
import { nextTask } from "./widgets.js";
import { frameText } from "./wording.js";

/** In pixels: what the window must hold beside a map, and the limits of a map's height. */
const [SURROUNDINGS, LOWEST, TALLEST] = [430, 280, 560];
const SECTION_HEIGHT = 200;
/** Maps flatter than this are compared one above the other. */
const LONG_ASPECT = 2.6;

/** The maps, a row for each plate and a column for each pane, with their keys. */
export class Figure {
  readonly node: HTMLElement;
  private readonly caption: HTMLElement = element("figcaption", "");
  private readonly rows: HTMLElement = element("div", "rows");
  private readonly bar: HTMLElement = element("div", "");
  private readonly lines: HTMLElement = element("div", "");
  private readonly marks: HTMLElement = element("div", "");
  private readonly slicers: HTMLElement[];
  private cells: { map: FieldMap; title: HTMLElement }[][] = [];
  private plates: readonly Plate[] = [];
  /** The picture whose colours the bar explains. */
  private keyed: Picture | undefined;

  constructor(
    host: HTMLElement,
    private readonly outline: Outline,
    private readonly store: Store,
  ) {
    this.node = element(
      "figure",
      "",
      this.caption,
      this.rows,
      this.bar,
      element("div", "keys", this.lines, this.marks),
    );
    this.slicers = slicers(outline, store);
    host.append(this.node);
    drawAtEveryWidth(this.bar, () => this.drawBar());
  }

  /** Each map is a task of its own, so that input is taken in between. */
  async draw(state: State, plates: readonly Plate[], layers: readonly Layer[][]): Promise<void> {
    const panes = panesOf(this.outline, state, plates, layers);
    if (this.cells[0]?.length !== panes.length) await this.build(plates, panes.length);
    else if (plates !== this.plates)
      for (const [row, plate] of plates.entries())
        for (const { map } of this.cells[row]) map.reshape(plate.surface, this.optionsOf(plate));
    if (plates !== this.plates) this.marks.replaceChildren(landmarkLegend(plates.map(({ landmarks }) => landmarks)));
    this.plates = plates;

    const [first] = panes[0].pictures;
    const isRekeyed =
      this.keyed?.description !== first.description || `${this.keyed.scale.range}` !== `${first.scale.range}`;
    this.keyed = first;
    if (isRekeyed) this.drawBar();
    const subject = showsDifference(state) ? `Change in ${state.field}` : capitalise(state.field);
    this.caption.textContent = `${subject} ${frameText(this.outline.clock, state.frame)}`;
    this.lines.replaceChildren(...this.lineKeys(state, first));
    for (const [row, cells] of this.cells.entries()) {
      for (const [column, { map, title }] of cells.entries()) {
        if (row + column > 0) await nextTask();
        title.textContent = [panes[column].title, plates[row].title].filter(Boolean).join(" · ");
        map.draw(panes[column].pictures[row]);
      }
    }
  }

  private async build(plates: readonly Plate[], columns: number): Promise<void> {
    const frames = plates.map(() =>
      Array.from({ length: columns }, () => ({ title: element("h3", ""), host: element("div", "") })),
    );
    this.rows.replaceChildren(
      ...frames.flatMap((row, i) => {
        const aspect = aspectOf(plates[i].surface);
        const isLong = aspect / openingExaggeration(aspect) > LONG_ASPECT;
        const panes = row.map(({ title, host }) => element("div", "pane", title, host));
        return [this.slicers[i] ?? "", element("div", isLong ? "row long" : "row", ...panes)];
      }),
    );
    this.cells = plates.map(() => []);
    for (const [row, plate] of plates.entries()) {
      for (const { title, host } of frames[row]) {
        const map = new FieldMap(host, plate.surface, this.optionsOf(plate));
        connectPicking(map, () => this.plates[row], this.store);
        this.cells[row].push({ map, title });
        await nextTask();
      }
    }
  }

  private optionsOf({ axes, surface, landmarks, footprint }: Plate): MapOptions {
    const { volume, lengthUnit } = this.outline;
    const isPlan = axes[1] === "y";
    const room = innerHeight - SURROUNDINGS - (volume ? SECTION_HEIGHT : 0);
    const names = [landmarks.hasSymmetryAxis ? "Radius x" : axes[0], axes[1]];
    return {
      landmarks,
      footprint,
      isPlan,
      axisTitles: [titleWithUnit(names[0], lengthUnit), titleWithUnit(names[1], lengthUnit)],
      maxPlotHeight: volume && !isPlan ? SECTION_HEIGHT : Math.max(LOWEST, Math.min(TALLEST, room)),
      exaggeration: openingExaggeration(aspectOf(surface)),
      density: Math.min(2, devicePixelRatio),
    };
  }

  private drawBar(): void {
    const { keyed, bar } = this;
    if (keyed) bar.replaceChildren(colourBar(keyed.scale, keyed.description, bar.clientWidth));
  }

  private lineKeys(state: State, { isolines, flow }: Picture): HTMLElement[] {
    const field = fieldOf(this.outline, state);
    const key = isolineKey(isFitted(state) ? { ...field, isPhysical: false, core: undefined } : field);
    const line = swatch(svg("path", { class: "key-line", d: "M1,6H23" }));
    const arrows = [1, 0.1].map((share) => ({
      symbol: swatch(svg("path", { class: "key-line", d: arrowPath([12, 6], [1, 0], arrowLength(share)) })),
      label:
        withUnit(formatNumber(share * (flow?.reference ?? 0)), this.outline.fluxUnit) + (share < 1 ? "" : " or more"),
    }));
    return [
      ...(isolines?.levels.length ? [legend([{ symbol: line, label: key }], "Isolines")] : []),
      ...(flow ? [legend(arrows, fluxName(this.outline, state))] : []),
    ];
  }
}
