/** Lists of indices, stored end to end: list i is `indices[starts[i]]` up to, not including, `indices[starts[i + 1]]`. */
export interface IndexLists {
  readonly starts: Int32Array;
  readonly indices: Int32Array;
}

/** Packs ordinary arrays of indices. */
export function indexLists(lists: readonly ArrayLike<number>[]): IndexLists {
  const starts = new Int32Array(lists.length + 1);
  for (let i = 0; i < lists.length; i++) starts[i + 1] = starts[i] + lists[i].length;
  const indices = new Int32Array(starts[lists.length]);
  for (let i = 0; i < lists.length; i++) indices.set(lists[i], starts[i]);
  return { starts, indices };
}

/** Cuts `indices` into lists of one length. */
export function evenLists(indices: Int32Array, length: number): IndexLists {
  return { starts: range(0, indices.length / length + 1).map((list) => list * length), indices };
}

export function listCount(lists: IndexLists): number {
  return lists.starts.length - 1;
}

export function listAt(lists: IndexLists, index: number): Int32Array {
  return lists.indices.subarray(lists.starts[index], lists.starts[index + 1]);
}

export function longestList({ starts }: IndexLists): number {
  let longest = 0;
  for (let i = 1; i < starts.length; i++) longest = Math.max(longest, starts[i] - starts[i - 1]);
  return longest;
}

/** For each index below `count`, the lists that hold it, in ascending order. */
export function transposeLists(lists: IndexLists, count: number): IndexLists {
  const starts = new Int32Array(count + 1);
  for (let entry = 0; entry < lists.indices.length; entry++) starts[lists.indices[entry] + 1]++;
  for (let i = 0; i < count; i++) starts[i + 1] += starts[i];
  const next = starts.slice(0, count);
  const indices = new Int32Array(lists.indices.length);
  for (let list = 0; list < listCount(lists); list++) {
    for (let entry = lists.starts[list]; entry < lists.starts[list + 1]; entry++) {
      indices[next[lists.indices[entry]]++] = list;
    }
  }
  return { starts, indices };
}

/** from, from + 1, … up to but not including `to`. */
export function range(from: number, to: number): Int32Array {
  const indices = new Int32Array(to - from);
  for (let i = 0; i < indices.length; i++) indices[i] = from + i;
  return indices;
}

/** For each index below `count`, where `indices` holds it, or −1. */
export function positionsOf(indices: Int32Array, count: number): Int32Array {
  const positions = new Int32Array(count).fill(-1);
  for (let i = 0; i < indices.length; i++) positions[indices[i]] = i;
  return positions;
}

export function sortedUnion(lists: readonly ArrayLike<number>[]): Int32Array {
  const all = new Int32Array(lists.reduce((sum, { length }) => sum + length, 0));
  let count = 0;
  for (const list of lists) {
    all.set(list, count);
    count += list.length;
  }
  return all.sort().filter((index, i) => i === 0 || index !== all[i - 1]);
}
