import { GROUPS, NUMBERS } from '../loops/numbers.js';
import { Aggregate, type Cells, grown } from './aggregate.js';

const ORIGIN = 1;
const MEAN = 2;
const SQUARES = 3;
const WIDTH = 4;

/**
 * `variance` and `standardDeviation`, of a sample. Each group has four cells:
 *
 *   | count | ORIGIN | MEAN | SQUARES: the sum of the squared deviations |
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
    if (this.isNumeric(value, position)) add(this.cells, group * WIDTH, value);
    return false;
  }

  override updateNumbers(from: number, to: number): void {
    const { cells } = this;
    for (let i = from | 0; i < to; i++) add(cells, GROUPS[i] * WIDTH, NUMBERS[i]);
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

const PRODUCTS = WIDTH * 2;

/**
 * `covariance` and `correlation`, whose values are pairs. A group has the cells of a variance for each side, and then:
 *
 *   | PRODUCTS: the sum of those of the deviations |
 */
export class Covariance extends Variance {
  override takesNumbers = false;
  override width = PRODUCTS + 1;
  override cells: Cells = grown([], this.width);

  override update(group: number, pair: unknown, position: number): boolean {
    const [x, y] = pair as unknown[];
    const hasY = this.isNumeric(y, position);
    const { cells } = this;
    const at = group * this.width;
    if (this.isNumeric(x, position) && hasY) addProduct(cells, at, add(cells, at, x) * add(cells, at + WIDTH, y));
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

/** For columns. A row whose group is below 0 does not count. Only a covariance reads `ys`. */
export function updateAll({ cells, width }: Variance, groups: Int32Array, xs: Float64Array, ys: Float64Array): void {
  for (let i = 0; i < groups.length; i++) {
    const at = groups[i] * width;
    if (at < 0) continue;
    const deviation = add(cells, at, xs[i]);
    if (width > WIDTH) addProduct(cells, at, deviation * add(cells, at + WIDTH, ys[i]));
  }
}

function addProduct(cells: Cells, at: number, product: number): void {
  cells[at + PRODUCTS] += product - product / cells[at];
}

/** Returns how far the value lies from the mean of those before. */
function add(cells: Cells, at: number, value: number | bigint): number {
  const count = ++cells[at];
  if (count === 1) cells[at + ORIGIN] = Number(value);
  const offset = typeof value === 'number' ? value - cells[at + ORIGIN] : distance(value, cells[at + ORIGIN]);
  const deviation = offset - cells[at + MEAN];
  cells[at + MEAN] += deviation / count;
  cells[at + SQUARES] += deviation * (offset - cells[at + MEAN]);
  return deviation;
}

function distance(value: bigint, origin: number): number {
  return Number.isInteger(origin) ? Number(value - BigInt(origin)) : Number(value) - origin;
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
