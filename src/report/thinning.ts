/**
 * The indices worth plotting from a long series over ascending `x`: both ends and, in each of `columns` equal
 * intervals, the lowest value, the highest and the first gap. Peaks and breaks in the line therefore survive.
 */
export function thinnedIndices(x: ArrayLike<number>, y: ArrayLike<number>, columns: number): number[] {
  const count = x.length;
  if (count <= 2 * columns) return Array.from({ length: count }, (_, i) => i);
  const kept = new Set([0, count - 1]);
  const width = (x[count - 1] - x[0]) / columns;
  let i = 0;
  for (let column = 1; column <= columns; column++) {
    const end = column === columns ? Infinity : x[0] + column * width;
    let lowest = -1;
    let highest = -1;
    let gap = -1;
    for (; i < count && x[i] < end; i++) {
      if (Number.isFinite(y[i])) {
        if (lowest < 0 || y[i] < y[lowest]) lowest = i;
        if (highest < 0 || y[i] > y[highest]) highest = i;
      } else if (gap < 0) gap = i;
    }
    kept.add(lowest).add(highest).add(gap);
  }
  kept.delete(-1);
  return [...kept].sort((a, b) => a - b);
}
