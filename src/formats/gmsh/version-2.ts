import type { Contents, ElementType, SectionReaders } from "./contents.js";

export const VERSION_2: SectionReaders = {
  $Nodes: (contents) => readNodes(contents, false),
  $ParametricNodes: (contents) => readNodes(contents, true),
  $Elements: readElements,
};

function readNodes(contents: Contents, isParametric: boolean): void {
  const { cursor } = contents;
  const count = contents.checkNodeCount(cursor.writtenInteger());
  cursor.restOfLine();
  for (let node = 0; node < count; node++) {
    contents.readNode(cursor.integer());
    if (!isParametric) continue;
    // The dimension and tag of its entity, then its place on a curve or a surface.
    const dimension = cursor.integer();
    cursor.integer();
    for (let index = 0; index < dimension % 3; index++) cursor.real();
  }
}

/** Text gives the type and the number of tags with each element, binary once for a run of them. */
function readElements(contents: Contents): void {
  const { cursor } = contents;
  let left = cursor.plausible(cursor.writtenInteger());
  cursor.restOfLine();
  while (left > 0) {
    if (!cursor.isBinary) cursor.integer();
    const type = contents.readType();
    const run = cursor.isBinary ? cursor.plausible(cursor.integer()) : 1;
    const tagCount = cursor.plausible(cursor.integer());
    for (let element = 0; element < run; element++) {
      if (cursor.isBinary) cursor.integer();
      readElement(contents, type, tagCount);
    }
    left -= run;
  }
}

/** The tags are its physical group or 0, its entity, and then how many partitions hold it. */
function readElement(contents: Contents, type: ElementType, tagCount: number): void {
  const readInteger = (): number => contents.cursor.integer();
  const [physical, , partitions] = Array.from({ length: tagCount }, readInteger);
  if (tagCount > 3 && partitions > 0) contents.failAsPartitioned();
  contents.readElement(type, physical ? [Math.abs(physical)] : [], readInteger);
}
