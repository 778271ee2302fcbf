import type { Cells } from './aggregate.js';
import { MEAN, ORIGIN, PRODUCTS, SQUARES, VARIANCE_CELLS as WIDTH } from './moments.js';

// The arithmetic of variances and covariances, of a sample, on the cells that moments.ts draws.
//
// Values are measured from the group's first one, its origin, and then follow Welford's method. Either alone loses
// digits: the method when the mean is large, a sum of squares when the first value is an outlier.

export function addPair(cells: Cells, at: number, x: number | bigint, y: number | bigint): void {
  const product = addValue(cells, at, x) * addValue(cells, at + WIDTH, y);
  cells[at + PRODUCTS] += product - product / cells[at];
}

/** Returns how far the value lies from the mean of those before. */
export function addValue(cells: Cells, at: number, value: number | bigint): number {
  const count = ++cells[at];
  if (count === 1) cells[at + ORIGIN] = Number(value);
  const origin = cells[at + ORIGIN];
  const isWhole = typeof value === 'bigint' && Number.isInteger(origin);
  const offset = isWhole ? Number(value - BigInt(origin)) : Number(value) - origin;
  const deviation = offset - cells[at + MEAN];
  cells[at + MEAN] += deviation / count;
  cells[at + SQUARES] += deviation * (offset - cells[at + MEAN]);
  return deviation;
}

/** Returns the gap between the two means. */
export function mergeValues(cells: Cells, at: number, others: Cells, other: number): number {
  const count = cells[at];
  if (others[other] === 0) return 0;
  if (count === 0) cells[at + ORIGIN] = others[other + ORIGIN];
  const gap = others[other + ORIGIN] - cells[at + ORIGIN] + (others[other + MEAN] - cells[at + MEAN]);
  cells[at] += others[other];
  const shift = gap * (others[other] / cells[at]);
  cells[at + MEAN] += shift;
  cells[at + SQUARES] += others[other + SQUARES] + count * gap * shift;
  return gap;
}

export function mergePairs(cells: Cells, at: number, others: Cells, other: number): void {
  const weight = (cells[at] * others[other]) / (cells[at] + others[other] || 1);
  const product = mergeValues(cells, at, others, other) * mergeValues(cells, at + WIDTH, others, other + WIDTH);
  cells[at + PRODUCTS] += others[other + PRODUCTS] + product * weight;
}

/** @param statistic `'variance'`, `'standardDeviation'`, `'covariance'` or `'correlation'`. */
export function spreadOf(cells: Cells, at: number, statistic: string): number | null {
  const freedom = cells[at] - 1;
  const x = cells[at + SQUARES];
  if (freedom < 1) return null;
  if (statistic === 'variance') return x / freedom;
  if (statistic === 'standardDeviation') return Math.sqrt(x / freedom);
  if (statistic === 'covariance') return cells[at + PRODUCTS] / freedom;
  const y = cells[at + WIDTH + SQUARES];
  const correlation = cells[at + PRODUCTS] / (Math.sqrt(x) * Math.sqrt(y));
  return x === 0 || y === 0 ? null : Math.min(Math.max(correlation, -1), 1);
}
