import { outOfRange } from '../../checks/arguments.js';
import { InvalidOperationError } from '../../checks/errors.js';
import { checkSynchronous } from '../../checks/promises.js';
import { inputOf, isFused, splitProjection } from '../cursors/fused.js';
import { filterStep, mapStep } from '../cursors/steps.js';
import { type Answer, Family, type Mode } from '../family.js';
import { withItemAlone } from '../item-alone.js';
import { type Query, STOP } from '../pipeline.js';
import { terminal } from '../terminal.js';
import { Concat, concat } from './concat.js';
import { EMPTY, range } from './generate.js';
import { OrderedQuery } from './order.js';
import { Reversed } from './rearrange.js';
import { matching, type Predicate } from './select.js';
import { between, checkPosition, Slice, slice, tail } from './slice.js';
import type { NotFunction } from './types.js';

export abstract class ElementOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * The first element, or the first that satisfies a predicate. Throws `InvalidOperationError` if there is none.
   *
   * @example
   * ```ts
   * from([1, 2, 3]).first((n) => n > 1); // => 2
   * ```
   */
  first<S extends T>(predicate: (item: T, index: number) => item is S): Answer<M, S>;
  /** The first element, or the first that satisfies a predicate. Throws if there is no such element. */
  first(predicate?: (item: T, index: number) => M['verdict']): Answer<M, T>;
  first(predicate?: Predicate<T>): unknown {
    return this.answer(orThrow(first, 'first', this.query, predicate));
  }

  /**
   * Like `first`, but gives a default if there is none. The default is `undefined` unless one is passed; a function in
   * first place is the predicate.
   *
   * @example
   * ```ts
   * from([1]).firstOrDefault((n) => n > 1); // => undefined
   * from<number>([]).firstOrDefault(0); // => 0
   * ```
   */
  firstOrDefault(): Answer<M, T | undefined>;
  /** With a type guard, which narrows the result. */
  firstOrDefault<S extends T, D = undefined>(
    predicate: (item: T, index: number) => item is S,
    defaultValue?: D,
  ): Answer<M, S | D>;
  /** With a predicate, and a default if you like. */
  firstOrDefault<D = undefined>(
    predicate: (item: T, index: number) => M['verdict'],
    defaultValue?: D,
  ): Answer<M, T | D>;
  /** With a default that is not a function. */
  firstOrDefault<D>(defaultValue: D & NotFunction<D>): Answer<M, T | D>;
  firstOrDefault(predicateOrDefault?: unknown, defaultValue?: unknown): unknown {
    return this.answer(orDefault(first, 'firstOrDefault', this.query, predicateOrDefault, defaultValue));
  }

  /**
   * The last element, or the last that satisfies a predicate. Throws `InvalidOperationError` if there is none.
   *
   * @example
   * ```ts
   * from([1, 2, 3]).last((n) => n < 3); // => 2
   * ```
   */
  last<S extends T>(predicate: (item: T) => item is S): Answer<M, S>;
  /** The last element, or the last that satisfies a predicate. Throws if there is no such element. */
  last(predicate?: (item: T) => M['verdict']): Answer<M, T>;
  last(predicate?: (item: T) => unknown): unknown {
    return this.answer(orThrow(last, 'last', this.query, predicate));
  }

  /**
   * Like `last`, but gives a default if there is none. The default is `undefined` unless one is passed; a function in
   * first place is the predicate.
   *
   * @example
   * ```ts
   * from([1]).lastOrDefault((n) => n > 1); // => undefined
   * from<number>([]).lastOrDefault(0); // => 0
   * ```
   */
  lastOrDefault(): Answer<M, T | undefined>;
  /** With a type guard, which narrows the result. */
  lastOrDefault<S extends T, D = undefined>(predicate: (item: T) => item is S, defaultValue?: D): Answer<M, S | D>;
  /** With a predicate, and a default if you like. */
  lastOrDefault<D = undefined>(predicate: (item: T) => M['verdict'], defaultValue?: D): Answer<M, T | D>;
  /** With a default that is not a function. */
  lastOrDefault<D>(defaultValue: D & NotFunction<D>): Answer<M, T | D>;
  lastOrDefault(predicateOrDefault?: unknown, defaultValue?: unknown): unknown {
    return this.answer(orDefault(last, 'lastOrDefault', this.query, predicateOrDefault, defaultValue));
  }

  /**
   * The only element, or the only one that satisfies a predicate. Throws `InvalidOperationError` if there is none or
   * more than one.
   *
   * @example
   * ```ts
   * from([1, 2, 3]).single((n) => n > 2); // => 3
   * from([1, 2]).single(); // throws InvalidOperationError
   * ```
   */
  single<S extends T>(predicate: (item: T, index: number) => item is S): Answer<M, S>;
  /** The only element, or the only one that satisfies a predicate. Throws if there is no such element. */
  single(predicate?: (item: T, index: number) => M['verdict']): Answer<M, T>;
  single(predicate?: Predicate<T>): unknown {
    return this.answer(orThrow(single, 'single', this.query, predicate));
  }

  /**
   * Like `single`, but gives a default if there is none. More than one is still an error. The default is `undefined`
   * unless one is passed; a function in first place is the predicate.
   *
   * @example
   * ```ts
   * from([1]).singleOrDefault((n) => n > 1); // => undefined
   * from<number>([]).singleOrDefault(0); // => 0
   * ```
   */
  singleOrDefault(): Answer<M, T | undefined>;
  /** With a type guard, which narrows the result. */
  singleOrDefault<S extends T, D = undefined>(
    predicate: (item: T, index: number) => item is S,
    defaultValue?: D,
  ): Answer<M, S | D>;
  /** With a predicate, and a default if you like. */
  singleOrDefault<D = undefined>(
    predicate: (item: T, index: number) => M['verdict'],
    defaultValue?: D,
  ): Answer<M, T | D>;
  /** With a default that is not a function. */
  singleOrDefault<D>(defaultValue: D & NotFunction<D>): Answer<M, T | D>;
  singleOrDefault(predicateOrDefault?: unknown, defaultValue?: unknown): unknown {
    return this.answer(orDefault(single, 'singleOrDefault', this.query, predicateOrDefault, defaultValue));
  }

  /**
   * The element at a position; a negative one counts from the end. Throws a `RangeError` outside the sequence.
   *
   * @example
   * ```ts
   * from('abc').elementAt(1); // => 'b'
   * from('abc').elementAt(-1); // => 'c'
   * ```
   */
  elementAt(index: number): Answer<M, T> {
    checkPosition('elementAt', 'index', index);
    const element = head(locate(this.query, index), () => {
      throw outOfRange('elementAt', 'index', 'within the sequence', index);
    });
    return this.answer(element as Query<T>);
  }

  /**
   * Like `elementAt`, but gives a default outside the sequence: `undefined` unless one is passed.
   *
   * @example
   * ```ts
   * from('abc').elementAtOrDefault(3, '?'); // => '?'
   * ```
   */
  elementAtOrDefault<D = undefined>(index: number, defaultValue?: D): Answer<M, T | D> {
    checkPosition('elementAtOrDefault', 'index', index);
    return this.answer(head(locate(this.query, index), () => defaultValue) as Query<T | D>);
  }
}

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

function orThrow<T>(find: Find, operation: string, source: Query<T>, predicate?: Predicate<T>): Query<unknown> {
  return find(operation, source, predicate, () => {
    throw noElements(operation, predicate !== undefined);
  });
}

/** The arguments are `()`, `(fallback)`, `(predicate)` or `(predicate, fallback)`. */
function orDefault<T>(find: Find, operation: string, source: Query<T>, a: unknown, b: unknown): Query<unknown> {
  if (b === undefined && typeof a !== 'function') return find(operation, source, undefined, () => a);
  return find(operation, source, a as Predicate<T> | undefined, () => b);
}

const first: Find = (operation, source, predicate, missing) =>
  head(predicate === undefined ? locate(source, 0) : matching(operation, source, predicate), missing);

const last: Find = (operation, source, predicate, missing) => {
  if (predicate === undefined) return head(locate(source, -1), missing);
  checkSynchronous(operation, 'predicate', predicate);
  const test = withItemAlone(source, predicate as (item: unknown) => unknown);
  // Filtering first saves the sort.
  const matches =
    source instanceof OrderedQuery
      ? new OrderedQuery(filterStep(source.source, test), source.criteria)
      : filterStep(source, test);
  return head(locate(matches, -1), missing);
};

const single: Find = (operation, source, predicate, missing) =>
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
