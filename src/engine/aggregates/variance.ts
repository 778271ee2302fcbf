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
  readonly width = WIDTH;
  cells: Cells = [0, 0, 0, 0];

  start(groups: number): void {
    this.cells = grown(this.cells, groups * WIDTH);
  }

  update(group: number, value: unknown, position: number): boolean {
    if (this.isNumeric(value, position)) add(this.cells, group * WIDTH, value);
    return false;
  }

  add(group: number, value: number | bigint): void {
    add(this.cells, group * WIDTH, value);
  }

  override updateNumbers(from: number, to: number): void {
    const { cells } = this;
    for (let i = from | 0; i < to; i++) add(cells, GROUPS[i] * WIDTH, NUMBERS[i]);
  }

  override merge(group: number, { cells: others }: this, from: number): void {
    const { cells } = this;
    const at = group * WIDTH;
    const other = from * WIDTH;
    const count = cells[at];
    if (others[other] === 0) return;
    if (count === 0) cells[at + ORIGIN] = others[other + ORIGIN];
    const gap = others[other + ORIGIN] - cells[at + ORIGIN] + (others[other + MEAN] - cells[at + MEAN]);
    cells[at] += others[other];
    const shift = gap * (others[other] / cells[at]);
    cells[at + MEAN] += shift;
    cells[at + SQUARES] += others[other + SQUARES] + count * gap * shift;
  }

  clear(group: number): void {
    for (let at = group * WIDTH; at < (group + 1) * WIDTH; at++) this.cells[at] = 0;
  }

  finish(group: number, operation = this.operation): number | null {
    const count = this.cells[group * WIDTH];
    if (count < 2) return null;
    const variance = this.cells[group * WIDTH + SQUARES] / (count - 1);
    return operation === 'standardDeviation' ? Math.sqrt(variance) : variance;
  }
}

function add(cells: Cells, at: number, value: number | bigint): void {
  const count = ++cells[at];
  if (count === 1) cells[at + ORIGIN] = Number(value);
  const origin = cells[at + ORIGIN];
  const isWhole = typeof value === 'bigint' && Number.isInteger(origin);
  const offset = isWhole ? Number(value - BigInt(origin)) : Number(value) - origin;
  const deviation = offset - cells[at + MEAN];
  cells[at + MEAN] += deviation / count;
  cells[at + SQUARES] += deviation * (offset - cells[at + MEAN]);
}
