import { settled } from '../../checks/promises.js';
import { defaultCompare } from '../../comparers/order.js';
import type { Block } from '../../query/pipeline.js';
import { GROUPS, NUMBERS } from '../loops/numbers.js';
import { Aggregate, fillTo, NumberAggregate, type Selector } from './aggregate.js';

// Aggregates that keep one value or item of each group.

type Compare = (a: never, b: never) => number;

/** Stands for the item of a group that has none yet. */
const NONE: unique symbol = /* @__PURE__ */ Symbol('none');

/** `min` and `max`: the first of the best values that are not null. */
export class Best extends NumberAggregate {
  private readonly best: unknown[] = [null];
  private readonly sign: number;

  constructor(
    operation: string,
    private readonly compare: Compare,
  ) {
    super(operation);
    this.sign = operation.startsWith('min') ? -1 : 1;
  }

  grow(groups: number): void {
    fillTo(this.best, groups, null);
  }

  add(group: number, value: unknown, item?: unknown): boolean {
    this.seen++;
    this.offer(group, settled('A selector', value, item));
    // In the default order nothing is smaller than NaN.
    return this.sign < 0 && this.compare === defaultCompare && Number.isNaN(value);
  }

  /** Says whether the value is the new best. */
  offer(group: number, value: unknown): boolean {
    const best = this.best[group];
    if (value === null || value === undefined || this.holds(best, value)) return false;
    const compare = this.compare;
    const wins = best === null || this.sign * compare(value as never, best as never) > 0;
    if (wins) this.best[group] = value;
    return wins;
  }

  /** A quick test that settles nearly every number. */
  private holds(best: unknown, value: unknown): boolean {
    const areNumbers = typeof value === 'number' && typeof best === 'number';
    return areNumbers && this.sign * value <= this.sign * best && this.compare === defaultCompare;
  }

  override takeBlock(block: Block<unknown>, groups: Int32Array, selector: Selector): void {
    // A comparer is user code, and so must not run among the numbers.
    if (this.compare === defaultCompare) super.takeBlock(block, groups, selector);
    else Aggregate.prototype.takeBlock.call(this, block, groups, selector);
  }

  protected addNumbers(from: number, to: number): void {
    const { best, sign } = this;
    for (let i = from | 0; i < to; i++) {
      const held = best[GROUPS[i]];
      if (typeof held !== 'number' || !(sign * NUMBERS[i] <= sign * held)) this.offer(GROUPS[i], NUMBERS[i]);
    }
  }

  override addAll(values: readonly unknown[], start: number, end: number): boolean {
    for (let i = start; i < end; i++) if (!this.holds(this.best[0], values[i]) && this.add(0, values[i])) return true;
    return false;
  }

  result(group: number): unknown {
    return this.best[group];
  }
}

/** `first` and `last`. */
export class Pick extends Aggregate {
  protected readonly picks: unknown[] = [NONE];

  grow(groups: number): void {
    fillTo(this.picks, groups, NONE);
  }

  add(group: number, value: unknown, _item?: unknown): boolean {
    if (this.operation === 'last' || this.picks[group] === NONE) this.picks[group] = value;
    return false;
  }

  result(group: number): unknown {
    return this.picks[group] === NONE ? null : this.picks[group];
  }
}

/** `minBy` and `maxBy`: the first item with the best key. If all keys are null, the first item. */
export class BestBy extends Pick {
  private readonly keys: Best;

  constructor(operation: string, compare: Compare) {
    super(operation);
    this.keys = new Best(operation, compare);
  }

  override grow(groups: number): void {
    super.grow(groups);
    this.keys.grow(groups);
  }

  override add(group: number, key: unknown, item: unknown): boolean {
    this.seen++;
    if (this.keys.offer(group, settled('A key selector', key, item)) || this.picks[group] === NONE) {
      this.picks[group] = item;
    }
    return false;
  }
}

/** `aggregate`: the user's own state for each group. */
export class Accumulation extends Pick {
  constructor(
    private readonly makeSeed: () => unknown,
    private readonly accumulate: (total: unknown, item: unknown) => unknown,
  ) {
    super('aggregate');
  }

  override add(group: number, item: unknown): boolean {
    const accumulate = this.accumulate;
    this.picks[group] = accumulate(this.result(group), item);
    return false;
  }

  override result(group: number): unknown {
    const makeSeed = this.makeSeed;
    return this.picks[group] === NONE ? makeSeed() : this.picks[group];
  }
}
