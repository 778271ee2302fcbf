// The running variance of each group, in four cells that start at 0:
//
//   | count | origin | mean | sum of squared deviations |
//
// Values are measured from the group's first one, its origin, and then follow Welford's method. Either alone loses
// digits: the method when the mean is large, a sum of squares when the first value is an outlier.

export const VARIANCE_CELLS = 4;

type Cells = Float64Array | number[];

export function addToVariance(cells: Cells, group: number, value: number | bigint): void {
  const at = group * VARIANCE_CELLS;
  const count = ++cells[at];
  if (count === 1) cells[at + 1] = Number(value);
  const origin = cells[at + 1];
  const isWhole = typeof value === 'bigint' && Number.isInteger(origin);
  const offset = isWhole ? Number(value - BigInt(origin)) : Number(value) - origin;
  const deviation = offset - cells[at + 2];
  cells[at + 2] += deviation / count;
  cells[at + 3] += deviation * (offset - cells[at + 2]);
}

/** The sample variance, or `null` for fewer than two values. */
export function varianceOf(cells: Cells, group: number): number | null {
  const at = group * VARIANCE_CELLS;
  return cells[at] < 2 ? null : cells[at + 3] / (cells[at] - 1);
}
