import { DecimalSum } from '../../engine/aggregates/decimal-sum.js';
import { Average, Sum } from '../../engine/aggregates/sums.js';
import { Whole } from '../aggregates/whole.js';
import { type Fold, Folded } from '../cursors/fold.js';
import { isFused } from '../cursors/fused.js';
import { Collected } from '../cursors/group-stage.js';
import { type Answer, Family, type Mode, type Receiver } from '../family.js';
import type { Query } from '../pipeline.js';
import { ArraySource } from '../sources.js';
import { inAnyOrder } from './rearrange.js';
import { matching, type Predicate, selected } from './select.js';
import type { DecimalLike, Nullish } from './types.js';

export abstract class TotalOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * The number of elements, or of those that satisfy a predicate.
   *
   * @example
   * ```ts
   * from([1, 2, 3]).count((n) => n > 1); // => 2
   * ```
   */
  count(predicate?: (item: T, index: number) => M['verdict']): Answer<M, number> {
    return this.answer(count('count', this.query, predicate));
  }

  /**
   * The same as `count`: a JavaScript number counts exactly up to 2⁵³.
   *
   * @example
   * ```ts
   * Enumerable.range(0, 2 ** 40).longCount(); // => 2 ** 40
   * ```
   */
  longCount(predicate?: (item: T, index: number) => M['verdict']): Answer<M, number> {
    return this.answer(count('longCount', this.query, predicate));
  }

  /**
   * The number of elements if it is known without running the query, and otherwise `undefined`.
   *
   * @example
   * ```ts
   * from([1, 2]).select(String).tryGetNonEnumeratedCount(); // => 2
   * from([1, 2]).where(Boolean).tryGetNonEnumeratedCount(); // => undefined
   * ```
   */
  tryGetNonEnumeratedCount(): number | undefined {
    const known = this.query.knownCount();
    return known < 0 ? undefined : known;
  }

  /**
   * Adds up numbers, skipping `null` and `undefined`. Nothing adds up to 0; a string throws a `TypeError`. For
   * money, use `sumDecimal`.
   *
   * @example
   * ```ts
   * from([1, null, 2]).sum(); // => 3
   * from(['a', 'bb']).sum((s) => s.length); // => 3
   * ```
   */
  sum(this: Receiver<M, number | Nullish>): Answer<M, number>;
  /** Adds up the numbers that a selector gives. */
  sum(selector: (item: T, index: number) => number | Nullish): Answer<M, number>;
  /** Adds up bigints. With nothing to add, the sum is the number 0. */
  sum(this: Receiver<M, bigint | Nullish>): Answer<M, bigint | 0>;
  /** Adds up the bigints that a selector gives. With nothing to add, the sum is the number 0. */
  sum(selector: (item: T, index: number) => bigint | Nullish): Answer<M, bigint | 0>;
  /** Adds up integers among bigints, exactly. The sum is a bigint if there is one. */
  sum(this: Receiver<M, number | bigint | Nullish>): Answer<M, number | bigint>;
  /** The same for what a selector gives. */
  sum(selector: (item: T, index: number) => number | bigint | Nullish): Answer<M, number | bigint>;
  sum(selector?: unknown): unknown {
    return this.answer(new Folded(selected('sum', this.query, selector), new Whole(new Sum('sum'))));
  }

  /**
   * Adds up decimals exactly, skipping `null` and `undefined`, and gives a string with as many places as the longest. It
   * takes decimal strings, bigints, finite numbers by their shortest spelling, and objects that print as a decimal.
   *
   * @example
   * ```ts
   * from(['1.10', '2']).sumDecimal(); // => '3.10'
   * from([{ price: 0.1 }, { price: 0.2 }]).sumDecimal((line) => line.price); // => '0.3'
   * ```
   */
  sumDecimal(this: Receiver<M, DecimalLike | Nullish>): Answer<M, string>;
  /** Adds up what a selector gives. */
  sumDecimal(selector: (item: T, index: number) => DecimalLike | Nullish): Answer<M, string>;
  sumDecimal(selector?: unknown): unknown {
    const values = selected('sumDecimal', this.query, selector);
    return this.answer(new Folded(values, new Whole(new DecimalSum('sumDecimal'))));
  }

  /**
   * The mean of numbers or bigints, skipping `null` and `undefined`; `null` if all are. Throws `InvalidOperationError`
   * on an empty sequence.
   *
   * @example
   * ```ts
   * from([1, null, 2]).average(); // => 1.5
   * ```
   */
  average(this: Receiver<M, number | bigint>): Answer<M, number>;
  /** The mean of the values that are not null; `null` if all are. */
  average(this: Receiver<M, number | bigint | Nullish>): Answer<M, number | null>;
  /** The mean of what a selector gives. */
  average(selector: (item: T, index: number) => number | bigint): Answer<M, number>;
  /** The mean of what a selector gives, without the nulls; `null` if all are. */
  average(selector: (item: T, index: number) => number | bigint | Nullish): Answer<M, number | null>;
  average(selector?: unknown): unknown {
    return this.answer(new Folded(selected('average', this.query, selector), new Whole(new Average('average'), true)));
  }
}

function count<T>(operation: string, source: Query<T>, predicate: Predicate<T> | undefined): Query<number> {
  const counted = inAnyOrder(matching(operation, source, predicate));
  if (counted instanceof Collected) return new Folded(counted.withoutResults(), new Count());
  // As in .NET, counting runs the selectors: people use it to force their side effects.
  const known = isFused(counted) ? -1 : counted.knownCount();
  return known < 0 ? new Folded(counted, new Count()) : new ArraySource([known]);
}

class Count implements Fold<unknown, number> {
  private count = 0;

  add(): boolean {
    this.count++;
    return false;
  }

  addBlock(_items: readonly unknown[], start: number, end: number): boolean {
    this.count += end - start;
    return false;
  }

  result(): number {
    return this.count;
  }
}
