import { outOfRange } from '../../arguments.js';
import { InvalidOperationError } from '../../errors.js';
import { inputOf, isFused, splitProjection } from '../cursors/fused.js';
import { filterStep, mapStep } from '../cursors/steps.js';
import { type Query, STOP } from '../pipeline.js';
import { terminal } from '../terminal.js';
import { Concat, concat } from './concat.js';
import { EMPTY, range } from './generate.js';
import { OrderedQuery } from './order.js';
import { Reversed } from './rearrange.js';
import { matching, type Predicate } from './select.js';
import { between, checkPosition, Slice, slice, tail } from './slice.js';

/** Gives the answer when no element qualifies, or throws. */
type Missing = () => unknown;
type Find = <T>(
  operation: string,
  source: Query<T>,
  predicate: Predicate<T> | undefined,
  missing: Missing,
) => Query<unknown>;

export function noElements(operation: string, filtered = false): InvalidOperationError {
  return new InvalidOperationError(`${operation}: ${filtered ? 'no element matches' : 'the sequence has no elements'}`);
}

export function orThrow<T>(find: Find, operation: string, source: Query<T>, predicate?: Predicate<T>): Query<unknown> {
  return find(operation, source, predicate, () => {
    throw noElements(operation, predicate !== undefined);
  });
}

/** The arguments are `()`, `(fallback)`, `(predicate)` or `(predicate, fallback)`. */
export function orDefault<T>(find: Find, operation: string, source: Query<T>, a: unknown, b: unknown): Query<unknown> {
  if (b === undefined && typeof a !== 'function') return find(operation, source, undefined, () => a);
  return find(operation, source, a as Predicate<T> | undefined, () => b);
}

export const first: Find = (operation, source, predicate, missing) =>
  head(predicate === undefined ? locate(source, 0) : matching(operation, source, predicate), missing);

export const last: Find = (operation, source, predicate, missing) => {
  // Filtering first saves the sort, unless the predicate asks for its element's place in the sorted order.
  const matches =
    source instanceof OrderedQuery && predicate?.length === 1
      ? new OrderedQuery(matching(operation, source.source, predicate), source.criteria)
      : matching(operation, source, predicate);
  return head(locate(matches, -1), missing);
};

export const single: Find = (operation, source, predicate, missing) =>
  terminal(matching(operation, source, predicate), (cursor, run) => {
    let found: unknown = STOP;
    return () => {
      for (let item = cursor.next(); item !== STOP; item = cursor.next()) {
        if (found !== STOP) {
          const cause = predicate ? 'more than one element matches' : 'the sequence has more than one element';
          throw new InvalidOperationError(`${operation}: ${cause}`);
        }
        found = item;
      }
      if (run.wait !== null) return STOP;
      return found === STOP ? missing() : found;
    };
  });

export function elementAt<T>(source: Query<T>, index: number): Query<unknown> {
  checkPosition('elementAt', 'index', index);
  return head(locate(source, index), () => {
    throw outOfRange('elementAt', 'index', 'within the sequence', index);
  });
}

export function elementAtOrDefault<T>(source: Query<T>, index: number, fallback: unknown): Query<unknown> {
  checkPosition('elementAtOrDefault', 'index', index);
  return head(locate(source, index), () => fallback);
}

function head<T>(source: Query<T>, missing: Missing): Query<unknown> {
  return terminal(source, (cursor, run) => () => {
    const item = cursor.next();
    return item === STOP && run.wait === null ? missing() : item;
  });
}

/** A query that begins with the element at `index` (negative from the end), or is empty, and does least work. */
export function locate<T>(source: Query<T>, index: number): Query<T> {
  if (source.indexed) return index === 0 ? source : between(source, index, index + 1 || Infinity);
  if (source instanceof Reversed) return locate(source.source, -1 - index);
  if (source instanceof OrderedQuery && index === -1) return source.lastOnly();
  if (source instanceof Slice && source.source instanceof OrderedQuery && index === -1) {
    return source.source.slice(source.start, source.end).lastOnly();
  }
  if (source instanceof Concat && index >= -1) return locateInLeaves(source, index);
  const count = index < 0 ? source.knownCount() : -1;
  if (count >= 0) return count + index < 0 ? EMPTY : locate(source, count + index);
  const projection = splitProjection(source);
  if (projection !== null) {
    const { input, project } = projection;
    if (index < 0) return tail(input, index, index + 1 || Infinity, project);
    return mapStep(locate(input, index), (item) => project(item, index));
  }
  if (index === -1 && isFused(source) && inputOf(source).indexed) {
    return matchesBackwards(inputOf(source), source.callback) as Query<T>;
  }
  const mayBeSorted = source instanceof OrderedQuery || source instanceof Slice;
  return index === 0 && !mayBeSorted ? source : between(source, index, index + 1 || Infinity);
}

function locateInLeaves<T>(source: Concat<T>, index: number): Query<T> {
  const leaves = source.leaves();
  if (index <= 0) {
    if (index < 0) leaves.reverse();
    return leaves.map((leaf) => locate(leaf, index)).reduce((a, b) => concat(a, b));
  }
  let remaining = index;
  for (const [i, leaf] of leaves.entries()) {
    const count = leaf.knownCount();
    if (remaining < count) return locate(leaf, remaining);
    if (count < 0) {
      const rest = leaves.slice(i).reduce((a, b) => concat(a, b));
      return slice(rest, remaining, remaining + 1);
    }
    remaining -= count;
  }
  return EMPTY;
}

function matchesBackwards<T>(source: Query<T>, predicate: Predicate<T>): Query<T> {
  const count = source.knownCount();
  const backwards = mapStep(range(0, count), (offset) => source.at(count - 1 - offset));
  return filterStep(backwards, (item, offset) => predicate(item, count - 1 - offset));
}
