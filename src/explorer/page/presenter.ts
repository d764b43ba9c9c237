import { valuesAt } from "../../model/scenario.js";
import { element } from "../../report/drawing/dom.js";
import type { Outline } from "../outline.js";
import type { Solved } from "../worker/service.js";
import { GaugeCard, type History } from "./charts.js";
import { saveHistory } from "./downloads.js";
import type { Figure } from "./figure.js";
import { fragmentOf } from "./fragment.js";
import { observedHistories, pointHistory } from "./histories.js";
import type { Solver } from "./solver.js";
import { cutsOf, type State, type Store, scenariosOf } from "./state.js";
import type { Status } from "./status.js";
import { button, byId, nextTask } from "./widgets.js";

const TASK_MILLISECONDS = 10;
/** The first runs are several times slower than later ones, until the browser has compiled the solver. */
const REHEARSALS = [0.3, 0.7, 0.5];
const LONGEST_REHEARSAL_MILLISECONDS = 500;

/**
 * Brings the page up to the store's state. One update is under way at a time, and the next begins with the newest
 * state, so the positions that a slider has passed through are never computed.
 */
export class Presenter {
  private readonly pointCard: GaugeCard;
  private readonly cards: GaugeCard[];
  private readonly rehearsals: number[] = [...REHEARSALS];
  private point: History | undefined;
  private shown: State | undefined;
  private isBusy = false;

  constructor(
    private readonly outline: Outline,
    private readonly store: Store,
    private readonly solver: Solver,
    private readonly figure: Figure,
    private readonly status: Status,
  ) {
    const host = byId("charts");
    this.pointCard = new GaugeCard(host, outline.clock);
    const save = button("Series (CSV)", () => this.point && saveHistory(outline, this.point));
    const remove = button("Remove", () => store.update({ point: undefined }));
    this.pointCard.node.append(element("div", "buttons", save, remove));
    Object.assign(this.pointCard.node, { id: "point", hidden: true });
    this.cards = outline.gauges.map(() => new GaugeCard(host, outline.clock));
    store.follow(() => void this.catchUp());
  }

  private async catchUp(): Promise<void> {
    const { dataset } = document.documentElement;
    const { store, shown } = this;
    // An estimate that belongs to another scenario is dimmed.
    if (shown) dataset.state = dataset.state === "solving" || isMoved(shown, store.state) ? "solving" : "drawing";
    if (this.isBusy) return;
    this.isBusy = true;
    while (this.shown !== store.state) {
      const { state } = store;
      let outcome = "ready";
      try {
        await this.show(state);
      } catch (error) {
        this.status.showFailure(error);
        outcome = "failed";
      }
      this.shown = state;
      if (state === store.state) dataset.state = outcome;
      else if (!isMoved(state, store.state)) dataset.state = "drawing";
      if (outcome === "ready") await this.rehearse(state);
    }
    this.isBusy = false;
  }

  /** The maps come first. The estimate costs half a run more, and waits until the sliders rest. */
  private async show(state: State): Promise<void> {
    const { outline, solver, figure, status } = this;
    const scenarios = scenariosOf(state);
    const cuts = cutsOf(outline, state);
    const step = outline.clock.steps[state.frame];
    const [runs, plates, layers] = await Promise.all([
      Promise.all(scenarios.map((values) => solver.ask("solve", values))),
      solver.ask("plates", cuts),
      Promise.all(
        scenarios.map((values) => solver.ask("layers", values, step, state.field, cuts, state.arrows === "on")),
      ),
    ]);
    await figure.draw(state, plates, layers);
    figure.node.dataset.shown = fragmentOf(outline, state);
    status.showLimits(runs[0]);
    await nextTask();
    this.point = await pointHistory(
      outline,
      state,
      outline.volume ? ["x", "y", "z"] : plates[0].axes.slice(0, 2),
      solver,
    );
    await this.drawCharts(state, runs);
    if (isMoved(state, this.store.state)) return;
    status.showEstimates(runs, await Promise.all(scenarios.map((values) => solver.ask("estimate", values))));
  }

  private async drawCharts(state: State, runs: readonly Solved[]): Promise<void> {
    const time = this.outline.clock.times[state.frame];
    this.pointCard.node.hidden = !this.point;
    if (this.point) this.pointCard.draw(this.point, time);
    let start = performance.now();
    for (const [i, history] of observedHistories(this.outline, state, runs).entries()) {
      this.cards[i].draw(history, time);
      if (performance.now() - start < TASK_MILLISECONDS) continue;
      await nextTask();
      start = performance.now();
    }
  }

  private async rehearse(resting: State): Promise<void> {
    const { dials } = this.outline;
    while (this.store.state === resting && dials.length > 0 && this.rehearsals.length > 0) {
      const start = performance.now();
      const values = valuesAt(dials, new Array(dials.length).fill(this.rehearsals.shift()));
      // What goes wrong in a scenario that nobody has asked for is of no concern.
      await this.solver.ask("rehearse", values).catch(() => {});
      if (performance.now() - start > LONGEST_REHEARSAL_MILLISECONDS) this.rehearsals.length = 0;
    }
  }
}

function isMoved(from: State, to: State): boolean {
  return from.values !== to.values || from.pinned !== to.pinned;
}
