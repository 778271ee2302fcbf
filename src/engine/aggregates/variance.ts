import { GROUPS, NUMBERS } from '../loops/numbers.js';
import { Aggregate, type Cells, grown } from './aggregate.js';
import { COVARIANCE_CELLS, MEAN, ORIGIN, PRODUCTS, SQUARES, VARIANCE_CELLS as WIDTH } from './moments.js';

/**
 * `variance` and `standardDeviation`, of a sample. moments.ts draws the cells of a group.
 *
 * Values are measured from the group's first one, its origin, and then follow Welford's method. Either alone loses
 * digits: the method when the mean is large, a sum of squares when the first value is an outlier.
 */
export class Variance extends Aggregate {
  override takesNumbers = true;
  width = WIDTH;
  cells: Cells = [0, 0, 0, 0];

  start(groups: number): void {
    this.cells = grown(this.cells, groups * this.width);
  }

  update(group: number, value: unknown, position: number): boolean {
    if (this.isNumeric(value, position)) addValue(this.cells, group * WIDTH, value);
    return false;
  }

  override updateNumbers(from: number, to: number): void {
    const { cells } = this;
    for (let i = from | 0; i < to; i++) addValue(cells, GROUPS[i] * WIDTH, NUMBERS[i]);
  }

  override merge(group: number, other: this, from: number): void {
    merge(this.cells, group * WIDTH, other.cells, from * WIDTH);
  }

  clear(group: number): void {
    for (let at = group * this.width; at < (group + 1) * this.width; at++) this.cells[at] = 0;
  }

  finish(group: number, operation = this.operation): number | null {
    const count = this.cells[group * WIDTH];
    if (count < 2) return null;
    const variance = this.cells[group * WIDTH + SQUARES] / (count - 1);
    return operation === 'standardDeviation' ? Math.sqrt(variance) : variance;
  }
}

/** `covariance` and `correlation`, whose values are pairs. */
export class Covariance extends Variance {
  override takesNumbers = false;
  override width = COVARIANCE_CELLS;
  override cells: Cells = grown([], this.width);

  override update(group: number, pair: unknown, position: number): boolean {
    const [x, y] = pair as unknown[];
    const hasY = this.isNumeric(y, position);
    if (this.isNumeric(x, position) && hasY) addPair(this.cells, group * this.width, x, y);
    return false;
  }

  override merge(group: number, { cells: others }: this, from: number): void {
    const { cells, width } = this;
    const [at, other] = [group * width, from * width];
    const weight = (cells[at] * others[other]) / (cells[at] + others[other] || 1);
    const product = merge(cells, at, others, other) * merge(cells, at + WIDTH, others, other + WIDTH);
    cells[at + PRODUCTS] += others[other + PRODUCTS] + product * weight;
  }

  override finish(group: number, operation = this.operation): number | null {
    const { cells } = this;
    const at = group * this.width;
    if (operation === 'covariance') return cells[at] < 2 ? null : cells[at + PRODUCTS] / (cells[at] - 1);
    const [x, y] = [cells[at + SQUARES], cells[at + WIDTH + SQUARES]];
    const correlation = cells[at + PRODUCTS] / (Math.sqrt(x) * Math.sqrt(y));
    return cells[at] < 2 || x === 0 || y === 0 ? null : Math.min(Math.max(correlation, -1), 1);
  }
}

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
function merge(cells: Cells, at: number, others: Cells, other: number): number {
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
