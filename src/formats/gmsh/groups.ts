import type { Group } from "../../../fullorder/mesh/mesh.js";
import { indexLists, sortedUnion } from "../../../numerics/index-lists.js";
import { type Contents, type FileElement, tagKey } from "./contents.js";

const KINDS = ["point", "curve", "surface", "volume"];

/**
 * Groups of one name are joined, whatever their dimensions. One without a name goes by its number, or as "curve 1"
 * where "1" would mean two things. `nodeNumbers` is −1 for a node that no cell has.
 */
export function physicalGroups(
  { elements, names }: Contents,
  cellOf: ReadonlyMap<FileElement, number>,
  nodeNumbers: Int32Array,
  dimension: number,
): Map<string, Group> {
  const tagged = KINDS.map(() => new Map<number, FileElement[]>());
  for (const element of elements) {
    const ofDimension = tagged[element.type.dimension];
    for (const tag of element.physicalTags) {
      if (!ofDimension.get(tag)?.push(element)) ofDimension.set(tag, [element]);
    }
  }

  const named = new Map<string, FileElement[]>();
  const givenNames = new Set(names.values());
  for (const [rank, ofDimension] of tagged.entries()) {
    for (const [tag, members] of ofDimension) {
      const isShared = givenNames.has(`${tag}`) || tagged.filter((others) => others.has(tag)).length > 1;
      const name = names.get(tagKey(rank, tag)) ?? (isShared ? `${KINDS[rank]} ${tag}` : `${tag}`);
      named.set(name, (named.get(name) ?? []).concat(members));
    }
  }

  const groupOf = (members: readonly FileElement[]): Group => {
    const corners = members.map((member) => member.corners.map((node) => nodeNumbers[node]));
    const faces = corners.filter(
      (nodes, index) => members[index].type.dimension === dimension - 1 && !nodes.includes(-1),
    );
    return {
      cells: sortedUnion([members.flatMap((member) => cellOf.get(member) ?? [])]),
      faces: indexLists([...new Map(faces.map((nodes) => [nodes.toSorted().join(), nodes])).values()]),
      nodes: sortedUnion(corners).filter((node) => node >= 0),
    };
  };
  return new Map([...named].map(([name, members]) => [name, groupOf(members)]));
}
