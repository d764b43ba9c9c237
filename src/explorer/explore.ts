import { InputError } from "../errors.js";
import type { Control } from "../execution/progress.js";
import { prepareFile, writeAtomically } from "../formats/files.js";
import type { ParameterValues } from "../model/definition.js";
import type { Setup } from "../model/setup.js";
import { adaptedTo } from "../studies/other-values.js";
import type { Surrogate } from "../studies/surrogate.js";
import { brief } from "../wording.js";

export interface ExploreOptions extends Control {
  /** The HTML file to write. */
  readonly out: string;
  /** The values that the page opens with. */
  readonly parameters?: ParameterValues;
}

export interface Exploration {
  /** The size of the page. */
  readonly bytes: number;
  /** The parameters that have a slider. */
  readonly sliders: readonly string[];
  readonly warnings: readonly string[];
}

/** Writes one HTML file in which the surrogate runs, offline. */
export async function explore(surrogate: Surrogate, options: ExploreOptions): Promise<Exploration> {
  const { out } = options;
  if (!/\.html?$/i.test(out)) {
    const cause = "a browser would not open this as a page";
    throw new InputError([{ file: out, setting: "--out", cause, remedy: "Give a file name that ends in .html." }]);
  }
  const adapted = adaptedTo(surrogate.trained, options.parameters);
  const { setup } = adapted.trained;
  checkOpeningValues(setup);
  await prepareFile(out);
  // Loaded late, since it holds the page's scripts and no other command needs those.
  const { composePage } = await import("./compose.js");
  const { page, warnings } = await composePage(adapted, options);
  writeAtomically(out, [page]);
  return { bytes: Buffer.byteLength(page), sliders: setup.varied.map(({ name }) => name), warnings };
}

function checkOpeningValues({ varied, scenario, values }: Setup): void {
  scenario.select(values);
  const opening = scenario.values();
  const faults = varied.flatMap(({ name, range: [low, high] }) => {
    if (opening[name] >= low && opening[name] <= high) return [];
    const cause = `a slider cannot open at ${brief(opening[name])}, which is outside the trained range`;
    return { setting: `--set ${name}`, cause, remedy: `Give a value from ${brief(low)} to ${brief(high)}.` };
  });
  if (faults.length > 0) throw new InputError(faults);
}
