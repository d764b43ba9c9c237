import type { Cursor } from "./cursor.js";

export interface ElementType {
  readonly dimension: number;
  /** The corners come first among the nodes. */
  readonly corners: number;
  readonly nodes: number;
}

/** The node count of each of Gmsh's type numbers, by shape. */
const SHAPE_TYPES: readonly (readonly [dimension: number, corners: number, nodes: Record<number, number>])[] = [
  [0, 1, { 15: 1 }],
  [1, 2, { 1: 2, 8: 3 }],
  [2, 3, { 2: 3, 9: 6 }],
  [2, 4, { 3: 4, 10: 9, 16: 8 }],
  [3, 4, { 4: 4, 11: 10 }],
  [3, 6, { 6: 6, 13: 18, 18: 15 }],
  [3, 8, { 5: 8, 12: 27, 17: 20 }],
];
const TYPES: ReadonlyMap<number, ElementType> = new Map(
  SHAPE_TYPES.flatMap(([dimension, corners, types]) =>
    Object.entries(types).map(([type, nodes]) => [Number(type), { dimension, corners, nodes }] as const),
  ),
);
const PYRAMID_TYPES = [7, 14, 19];

export interface FileElement {
  readonly type: ElementType;
  /** Counted from 0 in the file's order. */
  readonly corners: readonly number[];
  readonly physicalTags: readonly number[];
  /** Where it stands in the file. */
  readonly mark: number;
}

/** What both versions of the format hold, gathered as it is read. */
export class Contents {
  readonly coordinates: readonly [number[], number[], number[]] = [[], [], []];
  readonly elements: FileElement[] = [];
  /** Both by `tagKey`: the names of physical groups, and the physical groups of entities. */
  readonly names: Map<string, string> = new Map();
  readonly entities: Map<string, number[]> = new Map();
  private readonly nodeOfTag: Map<number, number> = new Map();

  constructor(
    readonly cursor: Cursor,
    private readonly mostNodes: number,
  ) {}

  checkNodeCount(count: number): number {
    if (count > this.mostNodes)
      this.cursor.fail(`the mesh has ${count} nodes, and the limit is ${this.mostNodes}`, "Use larger elements.");
    return this.cursor.plausible(count);
  }

  readNode(tag: number): void {
    if (this.nodeOfTag.has(tag)) this.cursor.fail(`node ${tag} is given twice`);
    this.nodeOfTag.set(tag, this.nodeOfTag.size);
    for (const values of this.coordinates) {
      const value = this.cursor.real();
      if (!Number.isFinite(value)) this.cursor.fail(`node ${tag} has the coordinate ${value}`);
      values.push(value);
    }
  }

  readType(): ElementType {
    const number = this.cursor.integer();
    if (PYRAMID_TYPES.includes(number))
      this.cursor.fail("the mesh has pyramids, which are not supported", "Use tetrahedra, prisms or hexahedra.");
    const cause = `element type ${number} is not supported`;
    return TYPES.get(number) ?? this.cursor.fail(cause, "Export first-order elements: gmsh -order 1.");
  }

  readElement(type: ElementType, physicalTags: readonly number[], readTag: () => number): void {
    const { mark } = this.cursor;
    const corners: number[] = [];
    for (let index = 0; index < type.nodes; index++) {
      const tag = readTag();
      const node = this.nodeOfTag.get(tag) ?? this.cursor.fail(`an element has node ${tag}, which is not in $Nodes`);
      if (index < type.corners) corners.push(node);
    }
    this.elements.push({ type, corners, physicalTags, mark });
  }

  failAsPartitioned(): never {
    return this.cursor.fail("the mesh is partitioned", "Export it in one piece, without -part.");
  }
}

export function tagKey(dimension: number, tag: number): string {
  return `${dimension} ${tag}`;
}

/** By the word that opens a section. */
export type SectionReaders = Readonly<Record<string, (contents: Contents) => void>>;
