import { InputError } from "../errors.js";
import { type ExploreOptions, explore } from "../explorer/explore.js";
import type { SnapshotSurrogate } from "../snapshots/surrogate.js";
import type { Surrogate } from "../studies/surrogate.js";
import { brief, counted, listed } from "../wording.js";
import type { Reply } from "./flags.js";
import { aligned } from "./summary-text.js";

const MOST_NAMED = 8;

export async function exploreCommand(
  file: string,
  surrogate: Surrogate | SnapshotSurrogate,
  options: ExploreOptions,
): Promise<Reply> {
  if (!("model" in surrogate)) {
    const cause = "it was trained on snapshots from another simulator, and holds no mesh to draw";
    throw new InputError([{ file, cause, remedy: 'Use "halocline predict", or train on a model file.' }]);
  }
  const exploration = await explore(surrogate, options);
  const { bytes, sliders, warnings } = exploration;
  const rows = [
    ["sliders", sliders.length > MOST_NAMED ? counted(sliders.length, "parameter") : listed(sliders) || "none"],
    ["page", `${options.out} (${brief(bytes / 1e6, 2)} MB)`],
  ];
  return { json: exploration, lines: aligned(surrogate.model.setup, rows), warnings };
}
