import { checkLength } from '../../checks/capacity.js';
import { settled } from '../../checks/promises.js';
import { defaultCompare } from '../../comparers/order.js';
import { OrderWatch } from '../../comparers/order-watch.js';
import { GROUPS, NUMBERS } from '../loops/numbers.js';
import { Aggregate, fillTo } from './aggregate.js';

// Aggregates that keep values or items of each group as they are.

type Compare = (a: never, b: never) => number;

/** Stands for the pick of a group that has none yet. */
const NONE: unique symbol = /* @__PURE__ */ Symbol('none');

/** `first` and `last`. */
export class Pick extends Aggregate {
  readonly picks: unknown[] = [NONE];

  start(groups: number): void {
    fillTo(this.picks, groups, NONE);
  }

  update(group: number, value: unknown, _position: number, _item?: unknown): boolean {
    if (this.operation === 'last' || this.picks[group] === NONE) this.picks[group] = value;
    return false;
  }

  override merge(group: number, other: this, from: number): void {
    const pick = other.picks[from];
    if (pick !== NONE) this.update(group, pick, 0, pick);
  }

  clear(group: number): void {
    this.picks[group] = NONE;
  }

  finish(group: number): unknown {
    return this.picks[group] === NONE ? null : this.picks[group];
  }
}

/** `fillDown`: the last value that is not null. */
export class Latest extends Pick {
  override update(group: number, value: unknown): boolean {
    if (value !== null && value !== undefined) this.picks[group] = value;
    return false;
  }
}

/** `min` and `max`: the first of the best values that are not null. */
export class Best extends Pick {
  /** 1 if larger is better, or else -1. */
  readonly sign: number;
  private watch: OrderWatch<never> | undefined;

  constructor(
    operation: string,
    private readonly compare: Compare = defaultCompare,
  ) {
    super(operation);
    this.sign = operation.startsWith('min') ? -1 : 1;
    this.takesNumbers = compare === defaultCompare;
  }

  override update(group: number, value: unknown, _position: number, item?: unknown): boolean {
    this.offer(group, settled('A selector', value, item));
    // In the default order nothing is smaller than NaN.
    return this.sign < 0 && this.takesNumbers && Number.isNaN(value);
  }

  /** Says whether the value is the new best. */
  offer(group: number, value: unknown): boolean {
    const best = this.picks[group];
    if (value === null || value === undefined || this.holds(best, value)) return false;
    if (typeof value === 'object') {
      this.watch ??= this.newWatch();
      this.watch.follow(value);
    }
    const compare = this.compare;
    const wins = best === NONE || this.holds(value, best) || this.sign * compare(value as never, best as never) > 0;
    if (wins) this.picks[group] = value;
    return wins;
  }

  override newWatch(): OrderWatch<never> {
    return new OrderWatch(this.compare);
  }

  override merge(group: number, other: this, from: number): void {
    if (other.picks[from] !== NONE) this.offer(group, other.picks[from]);
  }

  /** A quick test that settles nearly every number: whether `value` is no better than `best`. */
  private holds(best: unknown, value: unknown): boolean {
    const areNumbers = typeof value === 'number' && typeof best === 'number';
    return areNumbers && this.sign * value <= this.sign * best && this.takesNumbers;
  }

  override updateNumbers(from: number, to: number): void {
    const { picks, sign } = this;
    for (let i = from | 0; i < to; i++) {
      const held = picks[GROUPS[i]];
      if (typeof held !== 'number' || !(sign * NUMBERS[i] <= sign * held)) this.offer(GROUPS[i], NUMBERS[i]);
    }
  }

  override updateWhole(values: readonly unknown[], start: number, end: number): boolean {
    const { sign } = this;
    // A number up to this one is no better.
    let bar = Number.NaN;
    for (let i = start | 0; i < end; i++) {
      const value = values[i];
      if (typeof value === 'number' && sign * value <= bar) continue;
      if (this.update(0, value, i)) return true;
      const best = this.picks[0];
      bar = typeof best === 'number' && this.takesNumbers ? sign * best : Number.NaN;
    }
    return false;
  }
}

/** `minBy` and `maxBy`: the first item with the best key. If all keys are null, the first item. */
export class BestBy extends Pick {
  private readonly keys: Best;

  constructor(operation: string, compare: Compare) {
    super(operation);
    this.keys = new Best(operation, compare);
  }

  override start(groups: number): void {
    super.start(groups);
    this.keys.start(groups);
  }

  override newWatch(): OrderWatch<never> {
    return this.keys.newWatch();
  }

  override update(group: number, key: unknown, _position: number, item?: unknown): boolean {
    if (this.keys.offer(group, settled('A key selector', key, item)) || this.picks[group] === NONE) {
      this.picks[group] = item;
    }
    return false;
  }

  override merge(group: number, other: this, from: number): void {
    if (other.picks[from] !== NONE) this.update(group, other.keys.finish(from), 0, other.picks[from]);
  }
}

/** `aggregate` and `aggregateBy`: the user's own state for each group. */
export class Accumulation extends Pick {
  constructor(
    private readonly seedOf: (group: number) => unknown,
    private readonly accumulate: (total: unknown, item: unknown) => unknown,
  ) {
    super('aggregate');
  }

  override update(group: number, item: unknown): boolean {
    const accumulate = this.accumulate;
    this.picks[group] = accumulate(this.finish(group), item);
    return false;
  }

  /** A loop of its own has one target for `update`. */
  override updateEach(groups: Int32Array, items: unknown[]): void {
    for (let i = 0; i < items.length; i++) this.update(groups[i], items[i]);
  }

  override merge = Aggregate.prototype.merge;

  override finish(group: number): unknown {
    return this.picks[group] === NONE ? this.seedOf(group) : this.picks[group];
  }
}

/** `toArray`. */
export class ValueLists extends Aggregate {
  private readonly lists: unknown[][] = [[]];

  start(groups: number): void {
    while (this.lists.length < groups) this.lists.push([]);
  }

  update(group: number, value: unknown): boolean {
    checkLength(this.lists[group].push(value));
    return false;
  }

  override merge(group: number, other: this, from: number): void {
    for (const value of other.lists[from]) this.update(group, value);
  }

  finish(group: number): unknown[] {
    return this.lists[group];
  }
}
