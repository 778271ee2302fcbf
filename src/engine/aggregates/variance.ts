import { GROUPS, NUMBERS } from '../loops/numbers.js';
import { Aggregate, type Cells, grown } from './aggregate.js';
import { COVARIANCE_CELLS, VARIANCE_CELLS as WIDTH } from './moments.js';
import { addPair, addValue, mergePairs, mergeValues, spreadOf } from './welford.js';

/** `variance` and `standardDeviation`. */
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
    mergeValues(this.cells, group * WIDTH, other.cells, from * WIDTH);
  }

  clear(group: number): void {
    for (let at = group * this.width; at < (group + 1) * this.width; at++) this.cells[at] = 0;
  }

  finish(group: number): number | null {
    return spreadOf(this.cells, group * this.width, this.operation);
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

  override merge(group: number, other: this, from: number): void {
    mergePairs(this.cells, group * this.width, other.cells, from * this.width);
  }
}
