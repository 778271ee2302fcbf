import { checkInteger, outOfRange } from '../../checks/arguments.js';
import { checkSynchronous } from '../../checks/promises.js';
import { Rearranged } from '../cursors/cursors.js';
import { Family, type Mode, type Sequence } from '../family.js';
import type { Query } from '../pipeline.js';
import { OrderedQuery } from './order.js';

export abstract class RearrangeOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * The elements from last to first.
   *
   * @example
   * ```ts
   * from([1, 2, 3]).reverse().toArray(); // => [3, 2, 1]
   * ```
   */
  reverse(): Sequence<M, T> {
    return this.derive(new Reversed(this.query));
  }

  /**
   * Moves the last `count` elements to the front; a negative count moves the first ones to the end. The count wraps
   * around.
   *
   * @example
   * ```ts
   * from([1, 2, 3, 4]).rotate(1).toArray(); // => [4, 1, 2, 3]
   * ```
   */
  rotate(count: number): Sequence<M, T> {
    checkInteger('rotate', 'count', count);
    const rotated = new Rearranged(this.query, (items) => {
      const split = -(count % items.length);
      return split ? items.slice(split).concat(items.slice(0, split)) : items;
    });
    return this.derive(rotated);
  }

  /**
   * The elements in a random order, drawn afresh at each enumeration. `random` stands in for `Math.random`, and returns
   * a number that is at least 0 and less than 1.
   *
   * @example
   * ```ts
   * from([1, 2, 3]).shuffle().order().toArray(); // => [1, 2, 3]
   * from([1, 2, 3]).shuffle(() => 0).toArray(); // => [2, 3, 1]
   * ```
   */
  shuffle(random?: () => number): Sequence<M, T> {
    if (random !== undefined) checkSynchronous('shuffle', 'random', random);
    const draws = random ?? Math.random;
    return this.derive(new Rearranged(this.query, (items) => shuffle(items, draws)));
  }
}

/** The same elements without the sorts, reversals and shuffles at the end, for an answer that ignores order. */
export function inAnyOrder<T>(query: Query<T>): Query<T> {
  let source = query;
  while (source instanceof Rearranged || source instanceof OrderedQuery) source = source.source;
  return source;
}

/** A class of its own, so that an element can be looked up in the source from the other end. */
export class Reversed<T> extends Rearranged<T> {
  constructor(source: Query<T>) {
    super(source, (items) => items.reverse());
  }
}

function shuffle<T>(items: T[], random: () => number): T[] {
  for (let last = items.length - 1; last > 0; last--) {
    const draw = random();
    if (typeof draw !== 'number' || !(draw >= 0 && draw < 1)) {
      throw outOfRange('shuffle', 'the result of random', 'at least 0 and less than 1', draw);
    }
    const chosen = Math.floor(draw * (last + 1));
    const item = items[chosen];
    items[chosen] = items[last];
    items[last] = item;
  }
  return items;
}
