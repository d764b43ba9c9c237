import { Contents, type SectionReaders, tagKey } from "./contents.js";
import type { Cursor } from "./cursor.js";
import { VERSION_2 } from "./version-2.js";
import { VERSION_4 } from "./version-4.js";

const EXPORT_AS = "Export it in version 4.1 or 2.2: gmsh FILE -save -format msh41.";

/** Sections that say nothing of the mesh are passed over. */
export function readSections(cursor: Cursor, mostNodes: number): Contents {
  const contents = new Contents(cursor, mostNodes);
  let readers: SectionReaders | undefined;
  while (!cursor.isAtEnd()) {
    const section = cursor.word();
    if (section === "$NOD") cursor.fail("Gmsh's format 1 is not supported", EXPORT_AS);
    if (!readers && section !== "$MeshFormat" && section !== "$Comments") break;
    if (!/^\$\w+$/.test(section)) {
      cursor.restOfLine();
      continue;
    }
    const end = `$End${section.slice(1)}`;
    cursor.section = section;
    if (section === "$MeshFormat") readers = readFormat(cursor);
    else if (section === "$PhysicalNames") readNames(contents);
    else if (readers?.[section]) readers[section](contents);
    else cursor.skipTo(end);
    cursor.expect(end);
  }
  if (readers) return contents;
  return cursor.fail(
    "this is not a Gmsh mesh: it does not begin with $MeshFormat",
    "Give a .msh file. Gmsh makes one from a .geo file: gmsh -2 FILE.geo.",
  );
}

function readFormat(cursor: Cursor): SectionReaders {
  const version = cursor.word();
  const readers = Number(version) === 2.2 ? VERSION_2 : Number(version) === 4.1 ? VERSION_4 : undefined;
  if (!readers) return cursor.fail(`Gmsh's format ${version.slice(0, 10)} is not supported`, EXPORT_AS);
  const [isBinary, sizeBytes] = [cursor.writtenInteger(), cursor.writtenInteger()];
  if (isBinary) cursor.turnBinary(sizeBytes);
  return readers;
}

function readNames({ cursor, names }: Contents): void {
  for (let left = cursor.writtenInteger(); left > 0; left--) {
    const key = tagKey(cursor.writtenInteger(), cursor.writtenInteger());
    const name = cursor.restOfLine().replace(/^"\s*|\s*"$/g, "");
    if (name) names.set(key, name);
  }
}
