import { type Column, csvChunks } from "../../formats/csv.js";
import type { Outline } from "../outline.js";
import type { History } from "./charts.js";
import { snapshot } from "./snapshot.js";
import type { Solver } from "./solver.js";
import { type Store, scenariosOf } from "./state.js";
import { button } from "./widgets.js";
import { SCENARIO_STYLES, scenarioText } from "./wording.js";

const KEPT_MILLISECONDS = 60_000;

/** The tables are laid out as `halocline predict` writes them, in model units. A pinned scenario adds columns. */
export function downloadButtons(outline: Outline, store: Store, solver: Solver, figure: HTMLElement): HTMLElement[] {
  const { gauges, dials, clock, title } = outline;
  const observations = async (): Promise<void> => {
    const runs = await Promise.all(scenariosOf(store.state).map((values) => solver.ask("solve", values)));
    const columns = runs.map((run) => gauges.map(({ name }, i) => ({ name, values: run.observations[i] })));
    saveTable(outline, "observations", [{ name: "time", values: runs[0].times }, ...withPinned(columns)]);
  };
  const fields = async (): Promise<void> => {
    const { state } = store;
    const step = clock.steps[state.frame];
    const columns = await Promise.all(scenariosOf(state).map((values) => solver.ask("fields", values, step)));
    const name = clock.isSteady ? "fields" : `fields-at-${Number(clock.times[state.frame].toPrecision(6))}`;
    saveTable(outline, name, [...(await solver.ask("coordinates")), ...withPinned(columns)]);
  };
  const parameters = (): void => {
    const scenarios = scenariosOf(store.state);
    const columns = dials.map(({ name }) => ({ name, values: scenarios.map((values) => values[name]) }));
    saveTable(outline, "parameters", columns);
  };
  const picture = async (): Promise<void> => {
    const scenarios = dials.length > 0 ? scenariosOf(store.state) : [];
    const lines = scenarios.map((values, i) => `${SCENARIO_STYLES[i].label}: ${scenarioText(dials, values)}`);
    const estimate = [...document.querySelectorAll("#estimate > div > *")].map((part) => part.textContent).join(". ");
    save(outline, "map.png", await snapshot(figure, title, [...lines, estimate]));
  };
  return [
    button("Map (PNG)", picture),
    button("Fields (CSV)", fields),
    ...(gauges.length > 0 ? [button("Observations (CSV)", observations)] : []),
    ...(dials.length > 0 ? [button("Parameters (CSV)", parameters)] : []),
  ];
}

export function saveHistory(outline: Outline, { label, times, series }: History): void {
  const columns = series.map((values) => [{ name: label, values }]);
  saveTable(outline, "point", [{ name: "time", values: times }, ...withPinned(columns)]);
}

function withPinned([present, pinned = []]: readonly Column[][]): Column[] {
  return [...present, ...pinned.map(({ name, values }) => ({ name: `${name} (pinned)`, values }))];
}

function saveTable(outline: Outline, name: string, columns: readonly Column[]): void {
  save(outline, `${name}.csv`, new Blob([...csvChunks(columns)], { type: "text/csv" }));
}

function save({ stem }: Outline, name: string, contents: Blob): void {
  const href = URL.createObjectURL(contents);
  Object.assign(document.createElement("a"), { href, download: `${stem}-${name}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MILLISECONDS);
}
