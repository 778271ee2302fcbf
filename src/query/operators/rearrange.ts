import { checkFunction, checkInteger, outOfRange } from '../../arguments.js';
import { Rearranged } from '../cursors/cursors.js';
import type { Query } from '../pipeline.js';
import { OrderedQuery } from './order.js';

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

export function reverse<T>(source: Query<T>): Query<T> {
  return new Reversed(source);
}

export function rotate<T>(source: Query<T>, count: number): Query<T> {
  checkInteger('rotate', 'count', count);
  return new Rearranged(source, (items) => {
    const split = -(count % items.length);
    return split ? items.slice(split).concat(items.slice(0, split)) : items;
  });
}

export function shuffle<T>(source: Query<T>, random: () => number = Math.random): Query<T> {
  checkFunction('shuffle', 'random', random);
  return new Rearranged(source, (items) => {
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
  });
}
