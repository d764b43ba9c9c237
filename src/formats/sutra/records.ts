// The lines of an input file that hold data, with those of inserted files in their place.
import type { InputError } from "../../errors.js";
import type { Limit } from "../../model/limits.js";
import { faultAt } from "./deck.js";
import { Fields } from "./fields.js";
import type { DeckFolder, TextFile } from "./folder.js";

const DEEPEST_INSERT = 20;

export class Records {
  private readonly open: { readonly file: TextFile; next: number }[];

  constructor(
    private readonly file: TextFile,
    private readonly folder: DeckFolder,
  ) {
    this.open = [{ file, next: 0 }];
  }

  /** The next line, which belongs to this dataset. */
  next(dataset: string): Fields {
    const fields = this.nextIfAny(`dataset ${dataset}`);
    if (fields) return fields;
    throw this.ended(`dataset ${dataset}`);
  }

  nextIfAny(setting: string): Fields | undefined {
    for (let top = this.open.at(-1); top; top = this.open.at(-1)) {
      const line = top.file.lines[top.next++];
      if (line === undefined) this.open.pop();
      else if (!/^\s*(?:#|$)/.test(line)) {
        const fields = new Fields(line, { file: top.file.path, line: top.next, setting });
        if (!/^\s*@INSERT\b/i.test(line)) return fields;
        this.insert(fields);
      }
    }
    return undefined;
  }

  /** Numbers that begin on a line and may run on over any number of further ones. */
  list(first: Fields, name: string, count: number, limit?: Limit): number[] {
    const values: number[] = [];
    for (let fields = first; values.length < count; ) {
      if (fields.isSpent) {
        const next = this.nextIfAny(first.origin.setting);
        if (!next) throw this.ended(first.origin.setting, ` after ${values.length} of ${count} values of ${name}`);
        fields = next;
      } else values.push(fields.real(`${name} (${values.length + 1} of ${count})`, limit));
    }
    return values;
  }

  private ended(setting: string, detail: string = " here"): InputError {
    const line = this.file.lines.findLastIndex((text) => text.trim() !== "") + 1 || 1;
    return faultAt({ file: this.file.path, line, setting }, `the file ends${detail}`, "Check that it is complete.");
  }

  private insert(fields: Fields): void {
    fields.text("@INSERT");
    fields.integer("the unit of @INSERT");
    const file = this.folder.read(fields.path("the file of @INSERT"), fields.origin);
    if (this.open.some((each) => each.file.path === file.path))
      throw fields.fault(`${file.path} is inserted within itself`, "Remove this @INSERT.");
    if (this.open.length > DEEPEST_INSERT)
      throw fields.fault(`inserts are nested more than ${DEEPEST_INSERT} deep`, "Join some of the files.");
    this.open.push({ file, next: 0 });
  }
}
