import type { Axis } from "../../fullorder/mesh/mesh.js";
import type { InputFiles } from "./input-files.js";
import type { Expectation } from "./limits.js";
import type { Numbering } from "./mesh/numbering.js";
import type { ModelSource, Path } from "./source.js";
import type { ModelUnits } from "./units.js";
import type { Scalar } from "./value.js";

/** What a value that comes from data may ask of the model around it. */
export interface DataContext {
  readonly source: ModelSource;
  readonly files: InputFiles;
  readonly units: ModelUnits;
  /** The coordinates that the value may depend on. */
  readonly axes: readonly Axis[];
  /** Once the mesh is known, and unless it has been made coarser than the one that the numbers refer to. */
  readonly numbering?: Numbering;
  /** The files of a mesh that is given as tables. */
  readonly meshTables?: { readonly nodes?: string; readonly elements?: string };
  /** For a random field that states no seed of its own. */
  readonly seed: number;
  /** The text of `time.start`: the date of time 0. */
  readonly start?: string;
  /** A faulty value is reported, and reads as NaN. */
  number(path: Path, written: Scalar, expectation: Expectation): number;
}
