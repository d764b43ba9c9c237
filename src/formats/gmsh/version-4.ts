import { type Contents, type SectionReaders, tagKey } from "./contents.js";
import type { Cursor } from "./cursor.js";

export const VERSION_4: SectionReaders = {
  $Entities: readEntities,
  $PartitionedEntities: (contents) => contents.failAsPartitioned(),
  $Nodes: readNodes,
  $Elements: readElements,
};

function readFourSizes(cursor: Cursor): number[] {
  cursor.restOfLine();
  return Array.from({ length: 4 }, () => cursor.size());
}

/** A tag's sign gives an orientation, which is of no use here. */
function readTags(cursor: Cursor): number[] {
  return Array.from({ length: cursor.plausible(cursor.size()) }, () => Math.abs(cursor.integer()));
}

function readEntities({ cursor, entities }: Contents): void {
  for (const [dimension, count] of readFourSizes(cursor).entries()) {
    for (let entity = 0; entity < count; entity++) {
      const tag = cursor.integer();
      // A point's place, or the bounding box of anything else.
      for (let index = 0; index < (dimension === 0 ? 3 : 6); index++) cursor.real();
      entities.set(tagKey(dimension, tag), readTags(cursor));
      if (dimension > 0) readTags(cursor);
    }
  }
}

function readNodes(contents: Contents): void {
  const { cursor } = contents;
  const [blocks, total] = readFourSizes(cursor);
  contents.checkNodeCount(total);
  for (let block = 0; block < blocks; block++) {
    const [dimension, , isParametric] = [cursor.integer(), cursor.integer(), cursor.integer()];
    for (const tag of Array.from({ length: cursor.plausible(cursor.size()) }, () => cursor.size())) {
      contents.readNode(tag);
      for (let index = 0; isParametric && index < dimension; index++) cursor.real();
    }
  }
}

function readElements(contents: Contents): void {
  const { cursor } = contents;
  const [blocks] = readFourSizes(cursor);
  for (let block = 0; block < blocks; block++) {
    const physicalTags = contents.entities.get(tagKey(cursor.integer(), cursor.integer())) ?? [];
    const type = contents.readType();
    for (let left = cursor.plausible(cursor.size()); left > 0; left--) {
      cursor.size();
      contents.readElement(type, physicalTags, () => cursor.size());
    }
  }
}
