import { checkFunction, isIterable, wrongType } from '../arguments.js';
import type { Inspect, InspectOptions } from '../collections/collection.js';
import type { Dictionary } from '../collections/hashed/dictionary.js';
import type { HashSet } from '../collections/hashed/hash-set.js';
import type { List } from '../collections/linear/list.js';
import type { Comparer, ComparerLike, EqualityComparer } from '../comparers/types.js';
import { QueryIterator } from './cursors/iterate.js';
import { type Lookup, toLookup } from './lookup.js';
import { aggregate, forEach } from './operators/aggregate.js';
import { chunk } from './operators/chunk.js';
import { toArray, toList, toMap, toSet } from './operators/collect.js';
import { crossJoin, mergeSorted, zip } from './operators/combine.js';
import { append, concat, defaultIfEmpty, prepend } from './operators/concat.js';
import { elementAt, elementAtOrDefault, first, last, orDefault, orThrow, single } from './operators/element.js';
import { extreme, extremeBy } from './operators/extremes.js';
import { EMPTY, infiniteSequence, range, repeat, sequence } from './operators/generate.js';
import { aggregateBy, countBy, groupBy } from './operators/group.js';
import { filterJoin, groupJoin, join } from './operators/join.js';
import { type OrderedQuery, orderBy, thenBy } from './operators/order.js';
import { print, storedElements } from './operators/print.js';
import { all, any, contains, sequenceEqual } from './operators/quantifiers.js';
import { reverse, rotate, shuffle } from './operators/rearrange.js';
import { cast, index, ofType, select, where } from './operators/select.js';
import { selectMany } from './operators/select-many.js';
import {
  distinct,
  distinctBy,
  distinctLastBy,
  except,
  exceptBy,
  intersect,
  intersectBy,
  union,
  unionBy,
} from './operators/set.js';
import { skip, skipLast, take, takeLast } from './operators/slice.js';
import { toDictionary, toHashSet } from './operators/to-hashed.js';
import { average, count, knownCount, sum } from './operators/totals.js';
import type { Callback, Extreme, NotFunction, Nullish, OfType, TypeOf, TypeToken } from './operators/types.js';
import { skipWhile, takeWhile } from './operators/while.js';
import { evaluate, type Query } from './pipeline.js';
import { sourceOf } from './sources.js';

/**
 * Starts a query over any iterable. Nothing is read until the query is enumerated.
 *
 * @example
 * ```ts
 * from([3, 1, 2]).where((n) => n > 1).order().toArray(); // => [2, 3]
 * ```
 */
export function from<T>(source: Iterable<T>): Enumerable<T> {
  return new Enumerable(queryOf(source, 'from', 'source'));
}

function queryOf<T>(iterable: Iterable<T>, operation: string, argument: string): Query<T> {
  if (iterable instanceof Enumerable) return iterable.query;
  if (!isIterable(iterable)) {
    const isAsync = (iterable as AsyncIterable<T> | undefined)?.[Symbol.asyncIterator] !== undefined;
    throw wrongType(
      operation,
      argument,
      isAsync ? "synchronous (use fromAsync of 'hashlinq/async')" : 'iterable',
      iterable,
    );
  }
  return sourceOf(iterable);
}

function wrap<T>(query: Query<T>): Enumerable<T> {
  return new Enumerable(query);
}

function makeGrouping<K, T>(key: K, query: Query<T>): Grouping<K, T> {
  return new Grouping(key, query);
}

/**
 * A query: a source and the operators to apply to it. Arguments are checked at each call; the work starts when the
 * query is enumerated, and starts afresh each time.
 *
 * @example
 * ```ts
 * const evens: Enumerable<number> = Enumerable.range(1, 6).where((n) => n % 2 === 0);
 * evens.toArray(); // => [2, 4, 6]
 * evens.sum(); // => 12
 * ```
 */
export class Enumerable<out T> implements Iterable<T> {
  /** @internal */
  readonly query: Query<T>;

  /** A query starts with `from`, or with a static method such as `range`. */
  constructor(useFrom: never);
  /** @internal */
  constructor(query: Query<T>);
  constructor(query: Query<T>) {
    if (typeof query?.open !== 'function') throw new TypeError('Enumerable: start a query with from(source)');
    this.query = query;
  }

  // The operators reach the outside through these four methods only, so that asynchronous queries can share them.

  /** @internal */
  protected derive<R>(query: Query<R>): Enumerable<R> {
    return new Enumerable(query);
  }

  /** @internal */
  protected deriveOrdered(query: OrderedQuery<T>): OrderedEnumerable<T> {
    return new OrderedEnumerable(query);
  }

  /** @internal */
  protected answer<R>(terminal: Query<R>): R {
    return evaluate(terminal);
  }

  /** @internal */
  protected adopt<U>(iterable: Iterable<U>, operation: string, argument: string): Query<U> {
    return queryOf(iterable, operation, argument);
  }

  // Sources

  /**
   * `count` consecutive integers, beginning with `start`.
   *
   * @example
   * ```ts
   * Enumerable.range(3, 4).toArray(); // => [3, 4, 5, 6]
   * ```
   */
  static range(start: number, count: number): Enumerable<number> {
    return new Enumerable(range(start, count));
  }

  /**
   * The same item, `count` times.
   *
   * @example
   * ```ts
   * Enumerable.repeat('a', 2).toArray(); // => ['a', 'a']
   * ```
   */
  static repeat<T>(item: T, count: number): Enumerable<T> {
    return new Enumerable(repeat(item, count));
  }

  /**
   * A sequence without elements.
   *
   * @example
   * ```ts
   * Enumerable.empty<number>().toArray(); // => []
   * ```
   */
  static empty<T = never>(): Enumerable<T> {
    return new Enumerable<T>(EMPTY);
  }

  /**
   * Numbers or bigints from `start` to `endInclusive`, each `step` more than the one before. Throws a `RangeError` if
   * the step leads away from the end.
   *
   * @example
   * ```ts
   * Enumerable.sequence(10, 0, -5).toArray(); // => [10, 5, 0]
   * ```
   */
  static sequence(start: number, endInclusive: number, step: number): Enumerable<number>;
  /** The same for bigints. */
  static sequence(start: bigint, endInclusive: bigint, step: bigint): Enumerable<bigint>;
  static sequence(start: unknown, endInclusive: unknown, step: unknown): Enumerable<unknown> {
    return new Enumerable(sequence(start as number, endInclusive as number, step as number));
  }

  /**
   * Numbers or bigints from `start` on, each `step` more than the one before, without end.
   *
   * @example
   * ```ts
   * Enumerable.infiniteSequence(1, 2).take(3).toArray(); // => [1, 3, 5]
   * ```
   */
  static infiniteSequence(start: number, step: number): Enumerable<number>;
  /** The same for bigints. */
  static infiniteSequence(start: bigint, step: bigint): Enumerable<bigint>;
  static infiniteSequence(start: unknown, step: unknown): Enumerable<unknown> {
    return new Enumerable(infiniteSequence(start as number, step as number));
  }

  /**
   * Runs the query afresh. Leaving the loop early closes its sources.
   *
   * @example
   * ```ts
   * [...from([1, 2]).select((n) => n * 2)]; // => [2, 4]
   * ```
   */
  [Symbol.iterator](): IterableIterator<T> {
    return new QueryIterator(this.query);
  }

  // Filtering and projecting

  /**
   * Keeps the elements that satisfy a predicate. A type guard narrows the element type.
   *
   * @example
   * ```ts
   * from([1, 2, 3, 4]).where((n) => n % 2 === 0).toArray(); // => [2, 4]
   * ```
   */
  where<S extends T>(predicate: (item: T, index: number) => item is S): Enumerable<S>;
  /** Keeps the elements that satisfy a predicate. */
  where(predicate: (item: T, index: number) => unknown): Enumerable<T>;
  where(predicate: (item: T, index: number) => unknown): Enumerable<T> {
    return this.derive(where(this.query, predicate));
  }

  /**
   * Keeps the elements that have a `typeof` name or are instances of a class. `'object'` leaves out `null`.
   *
   * @example
   * ```ts
   * from([1, 'a', new Date(0)]).ofType('string').toArray(); // => ['a']
   * from([1, 'a', new Date(0)]).ofType(Date).count(); // => 1
   * ```
   */
  ofType<S, Type extends TypeToken>(this: Iterable<S>, type: Type): Enumerable<OfType<S, Type>>;
  ofType(type: TypeToken): Enumerable<unknown> {
    return this.derive(ofType(this.query, type));
  }

  /**
   * Checks that each element has a `typeof` name or is an instance of a class. Enumeration throws a `TypeError` at one
   * that is not, `null` included.
   *
   * @example
   * ```ts
   * from<unknown>([1, 2]).cast('number').sum(); // => 3
   * from([1, 'a']).cast('number').toArray(); // throws TypeError
   * ```
   */
  cast<Type extends TypeToken>(type: Type): Enumerable<TypeOf<Type>>;
  cast(type: TypeToken): Enumerable<unknown> {
    return this.derive(cast(this.query, type));
  }

  /**
   * Turns each element into another. As in .NET, the selector may not run for elements that a later `skip`, `last` or
   * `elementAt` passes over.
   *
   * @example
   * ```ts
   * from(['a', 'b']).select((s, i) => s + i).toArray(); // => ['a0', 'b1']
   * ```
   */
  select<R>(selector: (item: T, index: number) => R): Enumerable<R> {
    return this.derive(select(this.query, selector));
  }

  /**
   * Turns each element into a sequence, and yields the elements of them all.
   *
   * @example
   * ```ts
   * from([[1, 2], [3]]).selectMany((row) => row).toArray(); // => [1, 2, 3]
   * from(['ab']).selectMany((s) => s, (s, letter) => s + letter).toArray(); // => ['aba', 'abb']
   * ```
   */
  selectMany<C>(selector: (item: T, index: number) => Iterable<C>): Enumerable<C>;
  /** Combines each element with each of its children. */
  selectMany<C, R>(selector: (item: T, index: number) => Iterable<C>, result: (item: T, child: C) => R): Enumerable<R>;
  selectMany(selector: (item: T, index: number) => unknown, result?: Callback): Enumerable<unknown> {
    return this.derive(
      selectMany(this.query, selector, result as never, (children) =>
        this.adopt(children as Iterable<unknown>, 'selectMany', 'the result of selector'),
      ),
    );
  }

  /**
   * Pairs each element with its position, as `[index, item]`.
   *
   * @example
   * ```ts
   * from(['a', 'b']).index().toArray(); // => [[0, 'a'], [1, 'b']]
   * ```
   */
  index(): Enumerable<[index: number, item: T]> {
    return this.derive(index(this.query));
  }

  /**
   * The same elements as a plain `Enumerable`, without the `key` of a grouping or the `thenBy` of an ordered query.
   *
   * @example
   * ```ts
   * from([2, 1]).order().asEnumerable().toArray(); // => [1, 2]
   * ```
   */
  asEnumerable(): Enumerable<T> {
    return this.derive(this.query);
  }

  /**
   * Applies an operator of your own, and returns what it returns.
   *
   * @example
   * ```ts
   * const squares = (source: Enumerable<number>) => source.select((n) => n * n);
   * from([1, 2, 3]).pipe(squares).sum(); // => 14
   * ```
   */
  pipe<R>(operator: (source: this) => R): R {
    checkFunction('pipe', 'operator', operator);
    return operator(this);
  }

  // Partitioning

  /**
   * Leaves out the first `count` elements; a negative count leaves out none.
   *
   * @example
   * ```ts
   * from([1, 2, 3]).skip(2).toArray(); // => [3]
   * ```
   */
  skip(count: number): Enumerable<T> {
    return this.derive(skip(this.query, count));
  }

  /**
   * Leaves out the last `count` elements.
   *
   * @example
   * ```ts
   * from([1, 2, 3]).skipLast(2).toArray(); // => [1]
   * ```
   */
  skipLast(count: number): Enumerable<T> {
    return this.derive(skipLast(this.query, count));
  }

  /**
   * Leaves out elements until one fails the predicate, and yields the rest.
   *
   * @example
   * ```ts
   * from([1, 5, 2]).skipWhile((n) => n < 3).toArray(); // => [5, 2]
   * ```
   */
  skipWhile(predicate: (item: T, index: number) => unknown): Enumerable<T> {
    return this.derive(skipWhile(this.query, predicate));
  }

  /**
   * The first `count` elements; a negative count takes none.
   *
   * @example
   * ```ts
   * from([1, 2, 3]).take(2).toArray(); // => [1, 2]
   * ```
   */
  take(count: number): Enumerable<T>;
  /**
   * The elements from `start` up to, but not including, `end`. A negative position counts from the end, as in
   * `Array.prototype.slice`, and `Infinity` is the end itself.
   *
   * @example
   * ```ts
   * from([1, 2, 3, 4]).take(1, -1).toArray(); // => [2, 3]
   * from([1, 2, 3, 4]).take(-2, Infinity).toArray(); // => [3, 4]
   * ```
   */
  take(start: number, end: number): Enumerable<T>;
  take(countOrStart: number, end?: number): Enumerable<T> {
    return this.derive(take(this.query, countOrStart, end));
  }

  /**
   * The last `count` elements.
   *
   * @example
   * ```ts
   * from([1, 2, 3]).takeLast(2).toArray(); // => [2, 3]
   * ```
   */
  takeLast(count: number): Enumerable<T> {
    return this.derive(takeLast(this.query, count));
  }

  /**
   * Yields elements until one fails the predicate. A type guard narrows the element type.
   *
   * @example
   * ```ts
   * from([1, 5, 2]).takeWhile((n) => n < 3).toArray(); // => [1]
   * ```
   */
  takeWhile<S extends T>(predicate: (item: T, index: number) => item is S): Enumerable<S>;
  /** Yields elements until one fails the predicate. */
  takeWhile(predicate: (item: T, index: number) => unknown): Enumerable<T>;
  takeWhile(predicate: (item: T, index: number) => unknown): Enumerable<T> {
    return this.derive(takeWhile(this.query, predicate));
  }

  /**
   * Splits the sequence into arrays of `size` elements; the last may be shorter.
   *
   * @example
   * ```ts
   * from([1, 2, 3]).chunk(2).toArray(); // => [[1, 2], [3]]
   * ```
   */
  chunk(size: number): Enumerable<T[]> {
    return this.derive(chunk(this.query, size));
  }

  // Combining

  /**
   * This sequence, then another.
   *
   * @example
   * ```ts
   * from([1]).concat([2, 3]).toArray(); // => [1, 2, 3]
   * ```
   */
  concat<U = T>(second: Iterable<U>): Enumerable<T | U> {
    return this.derive(concat<T | U>(this.query, this.adopt(second, 'concat', 'second')));
  }

  /**
   * This sequence, then one more element.
   *
   * @example
   * ```ts
   * from([1, 2]).append(3).toArray(); // => [1, 2, 3]
   * ```
   */
  append(item: T): Enumerable<T> {
    return this.derive(append(this.query, item));
  }

  /**
   * One element, then this sequence.
   *
   * @example
   * ```ts
   * from([1, 2]).prepend(0).toArray(); // => [0, 1, 2]
   * ```
   */
  prepend(item: T): Enumerable<T> {
    return this.derive(prepend(this.query, item));
  }

  /**
   * This sequence or, if it is empty, the one element `defaultValue`.
   *
   * @example
   * ```ts
   * from<number>([]).defaultIfEmpty(0).toArray(); // => [0]
   * ```
   */
  defaultIfEmpty(defaultValue: T): Enumerable<T>;
  /** The default may have another type, and is `undefined` if left out. */
  defaultIfEmpty<D = undefined>(defaultValue?: D): Enumerable<T | D>;
  defaultIfEmpty<D>(defaultValue?: D): Enumerable<T | D> {
    return this.derive(defaultIfEmpty<T | D>(this.query, defaultValue as D));
  }

  /**
   * Pairs the elements of two sequences by position, until the shorter one ends.
   *
   * @example
   * ```ts
   * from([1, 2]).zip('abc').toArray(); // => [[1, 'a'], [2, 'b']]
   * from([1, 2]).zip([10, 20], (a, b) => a + b).toArray(); // => [11, 22]
   * from([1]).zip('a', [true]).toArray(); // => [[1, 'a', true]]
   * ```
   */
  zip<U>(second: Iterable<U>): Enumerable<[T, U]>;
  /** Combines the elements of two sequences by position. */
  zip<U, R>(second: Iterable<U>, result: (first: T, second: U) => R): Enumerable<R>;
  /** Makes triples of three sequences. */
  zip<U, V>(second: Iterable<U>, third: Iterable<V>): Enumerable<[T, U, V]>;
  /** Combines the elements of three sequences by position. */
  zip<U, V, R>(second: Iterable<U>, third: Iterable<V>, result: (first: T, second: U, third: V) => R): Enumerable<R>;
  zip(second: Iterable<unknown>, thirdOrResult?: unknown, result?: unknown): Enumerable<unknown> {
    return this.derive(
      zip(this.query, this.adopt(second, 'zip', 'second'), thirdOrResult, result, (third) =>
        this.adopt(third as Iterable<unknown>, 'zip', 'third'),
      ),
    );
  }

  /**
   * Merges two sorted sequences into one, without buffering. On a tie this sequence goes first. It does not check that
   * they are sorted.
   *
   * @example
   * ```ts
   * from([1, 4]).mergeSorted([2, 3, 5]).toArray(); // => [1, 2, 3, 4, 5]
   * ```
   */
  mergeSorted(second: Iterable<T>, comparer?: ComparerLike<T>): Enumerable<T> {
    return this.derive(mergeSorted(this.query, this.adopt(second, 'mergeSorted', 'second'), comparer));
  }

  // Joining

  /**
   * Pairs each element with each inner element of equal key, in outer and then inner order. A `null` or `undefined` key
   * matches nothing.
   *
   * @example
   * ```ts
   * const pairs = from([1, 2]).join(['bb', 'ccc'], (n) => n, (s) => s.length);
   * pairs.toArray(); // => [[2, 'bb']]
   * ```
   */
  join<I, K>(
    inner: Iterable<I>,
    outerKey: (outer: T) => K | Nullish,
    innerKey: (inner: I) => K | Nullish,
    comparer?: EqualityComparer<K>,
  ): Enumerable<[outer: T, inner: I]>;
  /** The same, with a `result` in the place of each pair. */
  join<I, K, R>(
    inner: Iterable<I>,
    outerKey: (outer: T) => K | Nullish,
    innerKey: (inner: I) => K | Nullish,
    result: (outer: T, inner: I) => R,
    comparer?: EqualityComparer<K>,
  ): Enumerable<R>;
  /** The same, with the place of `result` left empty. */
  join<I, K>(
    inner: Iterable<I>,
    outerKey: (outer: T) => K | Nullish,
    innerKey: (inner: I) => K | Nullish,
    result: undefined,
    comparer?: EqualityComparer<K>,
  ): Enumerable<[outer: T, inner: I]>;
  join(
    inner: Iterable<unknown>,
    outerKey: Callback,
    innerKey: Callback,
    result?: unknown,
    comparer?: unknown,
  ): Enumerable<unknown> {
    return this.derive(
      join(
        'join',
        this.query,
        this.adopt(inner, 'join', 'inner'),
        outerKey as never,
        innerKey as never,
        result as never,
        comparer as never,
      ),
    );
  }

  /**
   * Like `join`, but an element without a match is kept, paired with `undefined`.
   *
   * @example
   * ```ts
   * const pairs = from([1, 2]).leftJoin(['bb', 'ccc'], (n) => n, (s) => s.length);
   * pairs.toArray(); // => [[1, undefined], [2, 'bb']]
   * ```
   */
  leftJoin<I, K>(
    inner: Iterable<I>,
    outerKey: (outer: T) => K | Nullish,
    innerKey: (inner: I) => K | Nullish,
    comparer?: EqualityComparer<K>,
  ): Enumerable<[outer: T, inner: I | undefined]>;
  /** The same, with a `result` in the place of each pair. */
  leftJoin<I, K, R>(
    inner: Iterable<I>,
    outerKey: (outer: T) => K | Nullish,
    innerKey: (inner: I) => K | Nullish,
    result: (outer: T, inner: I | undefined) => R,
    comparer?: EqualityComparer<K>,
  ): Enumerable<R>;
  /** The same, with the place of `result` left empty. */
  leftJoin<I, K>(
    inner: Iterable<I>,
    outerKey: (outer: T) => K | Nullish,
    innerKey: (inner: I) => K | Nullish,
    result: undefined,
    comparer?: EqualityComparer<K>,
  ): Enumerable<[outer: T, inner: I | undefined]>;
  leftJoin(
    inner: Iterable<unknown>,
    outerKey: Callback,
    innerKey: Callback,
    result?: unknown,
    comparer?: unknown,
  ): Enumerable<unknown> {
    return this.derive(
      join(
        'leftJoin',
        this.query,
        this.adopt(inner, 'leftJoin', 'inner'),
        outerKey as never,
        innerKey as never,
        result as never,
        comparer as never,
      ),
    );
  }

  /**
   * Like `join`, but in inner order, and an inner element without a match is kept, paired with `undefined`.
   *
   * @example
   * ```ts
   * const pairs = from([1, 2]).rightJoin(['bb', 'ccc'], (n) => n, (s) => s.length);
   * pairs.toArray(); // => [[2, 'bb'], [undefined, 'ccc']]
   * ```
   */
  rightJoin<I, K>(
    inner: Iterable<I>,
    outerKey: (outer: T) => K | Nullish,
    innerKey: (inner: I) => K | Nullish,
    comparer?: EqualityComparer<K>,
  ): Enumerable<[outer: T | undefined, inner: I]>;
  /** The same, with a `result` in the place of each pair. */
  rightJoin<I, K, R>(
    inner: Iterable<I>,
    outerKey: (outer: T) => K | Nullish,
    innerKey: (inner: I) => K | Nullish,
    result: (outer: T | undefined, inner: I) => R,
    comparer?: EqualityComparer<K>,
  ): Enumerable<R>;
  /** The same, with the place of `result` left empty. */
  rightJoin<I, K>(
    inner: Iterable<I>,
    outerKey: (outer: T) => K | Nullish,
    innerKey: (inner: I) => K | Nullish,
    result: undefined,
    comparer?: EqualityComparer<K>,
  ): Enumerable<[outer: T | undefined, inner: I]>;
  rightJoin(
    inner: Iterable<unknown>,
    outerKey: Callback,
    innerKey: Callback,
    result?: unknown,
    comparer?: unknown,
  ): Enumerable<unknown> {
    return this.derive(
      join(
        'rightJoin',
        this.query,
        this.adopt(inner, 'rightJoin', 'inner'),
        outerKey as never,
        innerKey as never,
        result as never,
        comparer as never,
      ),
    );
  }

  /**
   * Like `leftJoin`, followed by the inner elements that matched nothing.
   *
   * @example
   * ```ts
   * const pairs = from([1, 2]).fullJoin(['bb', 'ccc'], (n) => n, (s) => s.length);
   * pairs.toArray(); // => [[1, undefined], [2, 'bb'], [undefined, 'ccc']]
   * ```
   */
  fullJoin<I, K>(
    inner: Iterable<I>,
    outerKey: (outer: T) => K | Nullish,
    innerKey: (inner: I) => K | Nullish,
    comparer?: EqualityComparer<K>,
  ): Enumerable<[outer: T | undefined, inner: I | undefined]>;
  /** The same, with a `result` in the place of each pair. */
  fullJoin<I, K, R>(
    inner: Iterable<I>,
    outerKey: (outer: T) => K | Nullish,
    innerKey: (inner: I) => K | Nullish,
    result: (outer: T | undefined, inner: I | undefined) => R,
    comparer?: EqualityComparer<K>,
  ): Enumerable<R>;
  /** The same, with the place of `result` left empty. */
  fullJoin<I, K>(
    inner: Iterable<I>,
    outerKey: (outer: T) => K | Nullish,
    innerKey: (inner: I) => K | Nullish,
    result: undefined,
    comparer?: EqualityComparer<K>,
  ): Enumerable<[outer: T | undefined, inner: I | undefined]>;
  fullJoin(
    inner: Iterable<unknown>,
    outerKey: Callback,
    innerKey: Callback,
    result?: unknown,
    comparer?: unknown,
  ): Enumerable<unknown> {
    return this.derive(
      join(
        'fullJoin',
        this.query,
        this.adopt(inner, 'fullJoin', 'inner'),
        outerKey as never,
        innerKey as never,
        result as never,
        comparer as never,
      ),
    );
  }

  /**
   * Pairs each element with the sequence of its matches, which may be empty.
   *
   * @example
   * ```ts
   * from([1, 2])
   *   .groupJoin(['aa', 'bb'], (n) => n, (s) => s.length, (n, words) => [n, words.count()])
   *   .toArray(); // => [[1, 0], [2, 2]]
   * ```
   */
  groupJoin<I, K>(
    inner: Iterable<I>,
    outerKey: (outer: T) => K | Nullish,
    innerKey: (inner: I) => K | Nullish,
    comparer?: EqualityComparer<K>,
  ): Enumerable<[outer: T, matches: Enumerable<I>]>;
  /** The same, with a `result` in the place of each pair. */
  groupJoin<I, K, R>(
    inner: Iterable<I>,
    outerKey: (outer: T) => K | Nullish,
    innerKey: (inner: I) => K | Nullish,
    result: (outer: T, matches: Enumerable<I>) => R,
    comparer?: EqualityComparer<K>,
  ): Enumerable<R>;
  /** The same, with the place of `result` left empty. */
  groupJoin<I, K>(
    inner: Iterable<I>,
    outerKey: (outer: T) => K | Nullish,
    innerKey: (inner: I) => K | Nullish,
    result: undefined,
    comparer?: EqualityComparer<K>,
  ): Enumerable<[outer: T, matches: Enumerable<I>]>;
  groupJoin(
    inner: Iterable<unknown>,
    outerKey: Callback,
    innerKey: Callback,
    result?: unknown,
    comparer?: unknown,
  ): Enumerable<unknown> {
    return this.derive(
      groupJoin(
        this.query,
        this.adopt(inner, 'groupJoin', 'inner'),
        outerKey as never,
        innerKey as never,
        result as never,
        comparer as never,
        wrap,
      ),
    );
  }

  /**
   * Keeps the elements that have a match in `inner`, duplicates included.
   *
   * @example
   * ```ts
   * from([1, 2, 2]).semiJoin(['aa', 'bb'], (n) => n, (s) => s.length).toArray(); // => [2, 2]
   * ```
   */
  semiJoin<I, K>(
    inner: Iterable<I>,
    outerKey: (outer: T) => K | Nullish,
    innerKey: (inner: I) => K | Nullish,
    comparer?: EqualityComparer<K>,
  ): Enumerable<T> {
    return this.derive(
      filterJoin('semiJoin', this.query, this.adopt(inner, 'semiJoin', 'inner'), outerKey, innerKey, comparer as never),
    );
  }

  /**
   * Keeps the elements that have no match in `inner`, duplicates and null keys included.
   *
   * @example
   * ```ts
   * from([1, 2, 2]).antiJoin(['aa', 'bb'], (n) => n, (s) => s.length).toArray(); // => [1]
   * ```
   */
  antiJoin<I, K>(
    inner: Iterable<I>,
    outerKey: (outer: T) => K | Nullish,
    innerKey: (inner: I) => K | Nullish,
    comparer?: EqualityComparer<K>,
  ): Enumerable<T> {
    return this.derive(
      filterJoin('antiJoin', this.query, this.adopt(inner, 'antiJoin', 'inner'), outerKey, innerKey, comparer as never),
    );
  }

  /**
   * Pairs each element with every inner element. `inner` is read once.
   *
   * @example
   * ```ts
   * from([1, 2]).crossJoin('ab').toArray(); // => [[1, 'a'], [1, 'b'], [2, 'a'], [2, 'b']]
   * ```
   */
  crossJoin<I>(inner: Iterable<I>): Enumerable<[outer: T, inner: I]>;
  /** The same, with a `result` in the place of each pair. */
  crossJoin<I, R>(inner: Iterable<I>, result: (outer: T, inner: I) => R): Enumerable<R>;
  crossJoin(inner: Iterable<unknown>, result?: unknown): Enumerable<unknown> {
    return this.derive(crossJoin(this.query, this.adopt(inner, 'crossJoin', 'inner'), result));
  }

  // Grouping

  /**
   * Groups the elements by key, in order of first appearance.
   *
   * @example
   * ```ts
   * from(['a', 'bb', 'c'])
   *   .groupBy((s) => s.length)
   *   .select((group) => [group.key, group.toArray()])
   *   .toArray(); // => [[1, ['a', 'c']], [2, ['bb']]]
   * ```
   */
  groupBy<K>(key: (item: T) => K, comparer?: EqualityComparer<K>): Enumerable<Grouping<K, T>>;
  /** Groups what `element` selects. */
  groupBy<K, E>(
    key: (item: T) => K,
    element: (item: T) => E,
    comparer?: EqualityComparer<K>,
  ): Enumerable<Grouping<K, E>>;
  /** Groups what `element` selects, and turns each group into a result. */
  groupBy<K, E, R>(
    key: (item: T) => K,
    element: (item: T) => E,
    result: (key: K, group: Grouping<K, E>) => R,
    comparer?: EqualityComparer<K>,
  ): Enumerable<R>;
  /** Turns each group of the elements themselves into a result. */
  groupBy<K, R>(
    key: (item: T) => K,
    element: undefined,
    result: (key: K, group: Grouping<K, T>) => R,
    comparer?: EqualityComparer<K>,
  ): Enumerable<R>;
  groupBy(key: Callback, element?: unknown, result?: unknown, comparer?: unknown): Enumerable<unknown> {
    return this.derive(
      groupBy(this.query, key as never, element as never, result as never, comparer as never, makeGrouping),
    );
  }

  /**
   * Counts the elements of each key, as `[key, count]` in order of first appearance.
   *
   * @example
   * ```ts
   * from('aba').countBy((s) => s).toArray(); // => [['a', 2], ['b', 1]]
   * ```
   */
  countBy<K>(key: (item: T) => K, comparer?: EqualityComparer<K>): Enumerable<[key: K, count: number]> {
    return this.derive(countBy(this.query, key, comparer));
  }

  /**
   * Folds the elements of each key, as `[key, total]` in order of first appearance. A function as `seed` makes the seed
   * of each key: use one when the total is an object that `accumulate` changes.
   *
   * @example
   * ```ts
   * from([1, 2, 3]).aggregateBy((n) => n % 2, 0, (sum, n) => sum + n).toArray(); // => [[1, 4], [0, 2]]
   * ```
   */
  aggregateBy<K, A>(
    key: (item: T) => K,
    seed: A | ((key: K) => A),
    accumulate: (total: A, item: T) => A,
    comparer?: EqualityComparer<K>,
  ): Enumerable<[key: K, total: A]> {
    return this.derive(aggregateBy(this.query, key, seed, accumulate, comparer));
  }

  // Sets

  /**
   * Keeps the first of equal elements.
   *
   * @example
   * ```ts
   * from([1, 2, 1]).distinct().toArray(); // => [1, 2]
   * ```
   */
  distinct(comparer?: EqualityComparer<T>): Enumerable<T> {
    return this.derive(distinct(this.query, comparer));
  }

  /**
   * Keeps the first element of each key.
   *
   * @example
   * ```ts
   * from(['a', 'bb', 'c']).distinctBy((s) => s.length).toArray(); // => ['a', 'bb']
   * ```
   */
  distinctBy<K>(key: (item: T) => K, comparer?: EqualityComparer<K>): Enumerable<T> {
    return this.derive(distinctBy(this.query, key, comparer));
  }

  /**
   * Keeps the last element of each key, in source order.
   *
   * @example
   * ```ts
   * from(['a', 'bb', 'c']).distinctLastBy((s) => s.length).toArray(); // => ['bb', 'c']
   * ```
   */
  distinctLastBy<K>(key: (item: T) => K, comparer?: EqualityComparer<K>): Enumerable<T> {
    return this.derive(distinctLastBy(this.query, key, comparer));
  }

  /**
   * The distinct elements of both sequences.
   *
   * @example
   * ```ts
   * from([1, 1, 2]).union([2, 3]).toArray(); // => [1, 2, 3]
   * ```
   */
  union(second: Iterable<T>, comparer?: EqualityComparer<T>): Enumerable<T> {
    return this.derive(union(this.query, this.adopt(second, 'union', 'second'), comparer));
  }

  /**
   * The first element of each key, from both sequences.
   *
   * @example
   * ```ts
   * from(['a']).unionBy(['b', 'cc'], (s) => s.length).toArray(); // => ['a', 'cc']
   * ```
   */
  unionBy<K>(second: Iterable<T>, key: (item: T) => K, comparer?: EqualityComparer<K>): Enumerable<T> {
    return this.derive(unionBy(this.query, this.adopt(second, 'unionBy', 'second'), key, comparer));
  }

  /**
   * The distinct elements that are also in `second`.
   *
   * @example
   * ```ts
   * from([1, 1, 2]).intersect([2, 3]).toArray(); // => [2]
   * ```
   */
  intersect(second: Iterable<T>, comparer?: EqualityComparer<T>): Enumerable<T> {
    return this.derive(intersect(this.query, this.adopt(second, 'intersect', 'second'), comparer));
  }

  /**
   * The first element of each key that is in `keys`.
   *
   * @example
   * ```ts
   * from(['a', 'bb', 'c']).intersectBy([1], (s) => s.length).toArray(); // => ['a']
   * ```
   */
  intersectBy<K>(keys: Iterable<K>, key: (item: T) => K, comparer?: EqualityComparer<K>): Enumerable<T> {
    return this.derive(intersectBy(this.query, this.adopt(keys, 'intersectBy', 'keys'), key, comparer));
  }

  /**
   * The distinct elements that are not in `second`.
   *
   * @example
   * ```ts
   * from([1, 1, 2]).except([2, 3]).toArray(); // => [1]
   * ```
   */
  except(second: Iterable<T>, comparer?: EqualityComparer<T>): Enumerable<T> {
    return this.derive(except(this.query, this.adopt(second, 'except', 'second'), comparer));
  }

  /**
   * The first element of each key that is not in `keys`.
   *
   * @example
   * ```ts
   * from(['a', 'bb', 'c']).exceptBy([2], (s) => s.length).toArray(); // => ['a']
   * ```
   */
  exceptBy<K>(keys: Iterable<K>, key: (item: T) => K, comparer?: EqualityComparer<K>): Enumerable<T> {
    return this.derive(exceptBy(this.query, this.adopt(keys, 'exceptBy', 'keys'), key, comparer));
  }

  // Ordering

  /**
   * Sorts the elements in ascending order. The sort is stable.
   *
   * @example
   * ```ts
   * from([2, 3, 1]).order().toArray(); // => [1, 2, 3]
   * ```
   */
  order(comparer?: ComparerLike<T>): OrderedEnumerable<T> {
    return this.deriveOrdered(orderBy('order', this.query, undefined, comparer, false));
  }

  /**
   * Sorts the elements in descending order. The sort is stable.
   *
   * @example
   * ```ts
   * from([2, 3, 1]).orderDescending().toArray(); // => [3, 2, 1]
   * ```
   */
  orderDescending(comparer?: ComparerLike<T>): OrderedEnumerable<T> {
    return this.deriveOrdered(orderBy('orderDescending', this.query, undefined, comparer, true));
  }

  /**
   * Sorts by a key in ascending order. The sort is stable and computes each key once.
   *
   * @example
   * ```ts
   * from(['bb', 'c', 'aa']).orderBy((s) => s.length).toArray(); // => ['c', 'bb', 'aa']
   * ```
   */
  orderBy<K>(key: (item: T) => K, comparer?: ComparerLike<K>): OrderedEnumerable<T> {
    return this.deriveOrdered(orderBy('orderBy', this.query, key, comparer, false));
  }

  /**
   * Sorts by a key in descending order. The sort is stable and computes each key once.
   *
   * @example
   * ```ts
   * from(['bb', 'c', 'aa']).orderByDescending((s) => s.length).toArray(); // => ['bb', 'aa', 'c']
   * ```
   */
  orderByDescending<K>(key: (item: T) => K, comparer?: ComparerLike<K>): OrderedEnumerable<T> {
    return this.deriveOrdered(orderBy('orderByDescending', this.query, key, comparer, true));
  }

  /**
   * The elements from last to first.
   *
   * @example
   * ```ts
   * from([1, 2, 3]).reverse().toArray(); // => [3, 2, 1]
   * ```
   */
  reverse(): Enumerable<T> {
    return this.derive(reverse(this.query));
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
  rotate(count: number): Enumerable<T> {
    return this.derive(rotate(this.query, count));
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
  shuffle(random?: () => number): Enumerable<T> {
    return this.derive(shuffle(this.query, random));
  }

  // Single elements

  /**
   * The first element, or the first that satisfies a predicate. Throws `InvalidOperationError` if there is none.
   *
   * @example
   * ```ts
   * from([1, 2, 3]).first((n) => n > 1); // => 2
   * ```
   */
  first<S extends T>(predicate: (item: T, index: number) => item is S): S;
  /** The first element, or the first that satisfies a predicate. Throws if there is no such element. */
  first(predicate?: (item: T, index: number) => unknown): T;
  first(predicate?: (item: T, index: number) => unknown): unknown {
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
  firstOrDefault(): T | undefined;
  /** With a type guard, which narrows the result. */
  firstOrDefault<S extends T, D = undefined>(predicate: (item: T, index: number) => item is S, defaultValue?: D): S | D;
  /** With a predicate, and a default if you like. */
  firstOrDefault<D = undefined>(predicate: (item: T, index: number) => unknown, defaultValue?: D): T | D;
  /** With a default that is not a function. */
  firstOrDefault<D>(defaultValue: D & NotFunction<D>): T | D;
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
  last<S extends T>(predicate: (item: T) => item is S): S;
  /** The last element, or the last that satisfies a predicate. Throws if there is no such element. */
  last(predicate?: (item: T) => unknown): T;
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
  lastOrDefault(): T | undefined;
  /** With a type guard, which narrows the result. */
  lastOrDefault<S extends T, D = undefined>(predicate: (item: T) => item is S, defaultValue?: D): S | D;
  /** With a predicate, and a default if you like. */
  lastOrDefault<D = undefined>(predicate: (item: T) => unknown, defaultValue?: D): T | D;
  /** With a default that is not a function. */
  lastOrDefault<D>(defaultValue: D & NotFunction<D>): T | D;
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
  single<S extends T>(predicate: (item: T, index: number) => item is S): S;
  /** The only element, or the only one that satisfies a predicate. Throws if there is no such element. */
  single(predicate?: (item: T, index: number) => unknown): T;
  single(predicate?: (item: T, index: number) => unknown): unknown {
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
  singleOrDefault(): T | undefined;
  /** With a type guard, which narrows the result. */
  singleOrDefault<S extends T, D = undefined>(
    predicate: (item: T, index: number) => item is S,
    defaultValue?: D,
  ): S | D;
  /** With a predicate, and a default if you like. */
  singleOrDefault<D = undefined>(predicate: (item: T, index: number) => unknown, defaultValue?: D): T | D;
  /** With a default that is not a function. */
  singleOrDefault<D>(defaultValue: D & NotFunction<D>): T | D;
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
  elementAt(index: number): T {
    return this.answer(elementAt(this.query, index)) as T;
  }

  /**
   * Like `elementAt`, but gives a default outside the sequence: `undefined` unless one is passed.
   *
   * @example
   * ```ts
   * from('abc').elementAtOrDefault(3, '?'); // => '?'
   * ```
   */
  elementAtOrDefault<D = undefined>(index: number, defaultValue?: D): T | D {
    return this.answer(elementAtOrDefault(this.query, index, defaultValue)) as T | D;
  }

  // Questions

  /**
   * Whether there is any element, or any that satisfies a predicate.
   *
   * @example
   * ```ts
   * from([1, 2]).any((n) => n > 1); // => true
   * ```
   */
  any(predicate?: (item: T, index: number) => unknown): boolean {
    return this.answer(any(this.query, predicate));
  }

  /**
   * Whether every element satisfies a predicate; true for an empty sequence.
   *
   * @example
   * ```ts
   * from([1, 2]).all((n) => n > 1); // => false
   * ```
   */
  all(predicate: (item: T, index: number) => unknown): boolean {
    return this.answer(all(this.query, predicate));
  }

  /**
   * Whether an element equals `value`, by default equality or by a comparer.
   *
   * @example
   * ```ts
   * from([{ id: 1 }]).contains({ id: 1 }); // => true
   * ```
   */
  contains(value: T, comparer?: EqualityComparer<T>): boolean {
    return this.answer(contains(this.query, value, comparer));
  }

  /**
   * Whether two sequences have equal elements in the same order.
   *
   * @example
   * ```ts
   * from([1, 2]).sequenceEqual(new Set([1, 2])); // => true
   * ```
   */
  sequenceEqual(second: Iterable<T>, comparer?: EqualityComparer<T>): boolean {
    return this.answer(sequenceEqual(this.query, this.adopt(second, 'sequenceEqual', 'second'), comparer));
  }

  // Totals

  /**
   * The number of elements, or of those that satisfy a predicate.
   *
   * @example
   * ```ts
   * from([1, 2, 3]).count((n) => n > 1); // => 2
   * ```
   */
  count(predicate?: (item: T, index: number) => unknown): number {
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
  longCount(predicate?: (item: T, index: number) => unknown): number {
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
    return knownCount(this.query);
  }

  /**
   * Adds up numbers, skipping `null` and `undefined`. Nothing adds up to 0; a string throws a `TypeError`.
   *
   * @example
   * ```ts
   * from([1, null, 2]).sum(); // => 3
   * from(['a', 'bb']).sum((s) => s.length); // => 3
   * ```
   */
  sum(this: Iterable<number | Nullish>): number;
  /** Adds up the numbers that a selector gives. */
  sum(selector: (item: T, index: number) => number | Nullish): number;
  /** Adds up bigints. With nothing to add, the sum is the number 0. */
  sum(this: Iterable<bigint | Nullish>): bigint | 0;
  /** Adds up the bigints that a selector gives. With nothing to add, the sum is the number 0. */
  sum(selector: (item: T, index: number) => bigint | Nullish): bigint | 0;
  sum(selector?: unknown): unknown {
    return this.answer(sum(this.query, selector));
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
  average(this: Iterable<number | bigint>): number;
  /** The mean of the values that are not null; `null` if all are. */
  average(this: Iterable<number | bigint | Nullish>): number | null;
  /** The mean of what a selector gives. */
  average(selector: (item: T, index: number) => number | bigint): number;
  /** The mean of what a selector gives, without the nulls; `null` if all are. */
  average(selector: (item: T, index: number) => number | bigint | Nullish): number | null;
  average(selector?: unknown): unknown {
    return this.answer(average(this.query, selector));
  }

  /**
   * The smallest element, skipping `null` and `undefined`; `null` if all are. Throws `InvalidOperationError` on an
   * empty sequence. A function in first place is a selector, so a comparer there is an object.
   *
   * @example
   * ```ts
   * from([3, null, 1]).min(); // => 1
   * from(['a', 'bb']).min((s) => s.length); // => 1
   * ```
   */
  min<R>(selector: (item: T) => R, comparer?: ComparerLike<NonNullable<R>>): Extreme<R>;
  /** Of the elements themselves. */
  min<S>(this: Iterable<S>, comparer?: Comparer<NonNullable<S>>): Extreme<S>;
  min(selectorOrComparer?: unknown, comparer?: unknown): unknown {
    return this.answer(extreme('min', this.query, selectorOrComparer, comparer));
  }

  /**
   * The first element with the smallest key. Null keys are skipped, unless all are null. Throws `InvalidOperationError`
   * on an empty sequence.
   *
   * @example
   * ```ts
   * from(['a', 'bb', 'c']).minBy((s) => s.length); // => 'a'
   * ```
   */
  minBy<K>(key: (item: T) => K | Nullish, comparer?: ComparerLike<K>): T {
    return this.answer(extremeBy('minBy', this.query, key as (item: T) => K, comparer)) as T;
  }

  /**
   * The largest element, skipping `null` and `undefined`; `null` if all are. Throws `InvalidOperationError` on an empty
   * sequence. A function in first place is a selector, so a comparer there is an object.
   *
   * @example
   * ```ts
   * from([3, null, 1]).max(); // => 3
   * from(['a', 'bb']).max((s) => s.length); // => 2
   * ```
   */
  max<R>(selector: (item: T) => R, comparer?: ComparerLike<NonNullable<R>>): Extreme<R>;
  /** Of the elements themselves. */
  max<S>(this: Iterable<S>, comparer?: Comparer<NonNullable<S>>): Extreme<S>;
  max(selectorOrComparer?: unknown, comparer?: unknown): unknown {
    return this.answer(extreme('max', this.query, selectorOrComparer, comparer));
  }

  /**
   * The first element with the largest key. Null keys are skipped, unless all are null. Throws `InvalidOperationError`
   * on an empty sequence.
   *
   * @example
   * ```ts
   * from(['a', 'bb', 'c']).maxBy((s) => s.length); // => 'bb'
   * ```
   */
  maxBy<K>(key: (item: T) => K | Nullish, comparer?: ComparerLike<K>): T {
    return this.answer(extremeBy('maxBy', this.query, key as (item: T) => K, comparer)) as T;
  }

  /**
   * Folds the elements into one value, starting with the first. Throws `InvalidOperationError` on an empty sequence.
   *
   * @example
   * ```ts
   * from([2, 3, 4]).aggregate((product, n) => product * n); // => 24
   * from([2, 3]).aggregate('', (text, n) => text + n, Number); // => 23
   * ```
   */
  aggregate(accumulate: (total: T, item: T) => T): T;
  /** Folds the elements into one value, starting with `seed`. */
  aggregate<A>(seed: A, accumulate: (total: A, item: T) => A): A;
  /** Folds the elements, starting with `seed`, and turns the total into a result. */
  aggregate<A, R>(seed: A, accumulate: (total: A, item: T) => A, result: (total: NoInfer<A>) => R): R;
  aggregate(seedOrAccumulate: unknown, accumulate?: unknown, result?: unknown): unknown {
    return this.answer(aggregate(this.query, seedOrAccumulate, accumulate, result));
  }

  // Results

  /**
   * Calls `action` for each element, before the next one is read.
   *
   * @example
   * ```ts
   * const seen: string[] = [];
   * from('ab').forEach((s, i) => seen.push(s + i));
   * seen; // => ['a0', 'b1']
   * ```
   */
  forEach(action: (item: T, index: number) => void): void {
    // biome-ignore lint/correctness/noVoidTypeReturn: the answer is a promise when the query is asynchronous
    return this.answer(forEach(this.query, action));
  }

  /**
   * The elements in a new array.
   *
   * @example
   * ```ts
   * from(new Set([1, 2])).toArray(); // => [1, 2]
   * ```
   */
  toArray(): T[] {
    return this.answer(toArray(this.query));
  }

  /**
   * The elements in a new `List`.
   *
   * @example
   * ```ts
   * from([1, 2]).toList().get(1); // => 2
   * ```
   */
  toList<S>(this: Iterable<S>): List<S>;
  toList(): unknown {
    return this.answer(toList(this.query));
  }

  /**
   * The elements in a native `Set`, which compares objects by reference.
   *
   * @example
   * ```ts
   * from([1, 2, 1]).toSet(); // => new Set([1, 2])
   * ```
   */
  toSet(): Set<T> {
    return this.answer(toSet(this.query));
  }

  /**
   * A native `Map` of `[key, value]` pairs. It compares object keys by reference, and throws `DuplicateKeyError` if a
   * key occurs twice.
   *
   * @example
   * ```ts
   * from('aba').countBy((s) => s).toMap(); // => new Map([['a', 2], ['b', 1]])
   * from(['a', 'bb']).toMap((s) => s.length); // => new Map([[1, 'a'], [2, 'bb']])
   * ```
   */
  toMap<K, V>(this: Iterable<readonly [K, V]>): Map<K, V>;
  /** A native `Map` of the elements by key. Throws `DuplicateKeyError` if a key occurs twice. */
  toMap<K>(key: (item: T) => K): Map<K, T>;
  /** A native `Map` of what `element` selects. Throws `DuplicateKeyError` if a key occurs twice. */
  toMap<K, V>(key: (item: T) => K, element: (item: T) => V): Map<K, V>;
  toMap(key?: (item: T) => unknown, element?: (item: T) => unknown): unknown {
    return this.answer(toMap(this.query, key, element));
  }

  /**
   * The distinct elements in a new `HashSet`.
   *
   * @example
   * ```ts
   * from(['a', 'A']).toHashSet(StringComparer.ordinalIgnoreCase).size; // => 1
   * ```
   */
  toHashSet<S>(this: Iterable<S>): HashSet<S>;
  /** The same with a comparer, which becomes part of the type. */
  toHashSet<S, C extends EqualityComparer<S> = EqualityComparer<S>>(
    this: Iterable<S>,
    comparer: C | NoInfer<EqualityComparer<S>> | undefined,
  ): HashSet<S, C>;
  toHashSet(comparer?: EqualityComparer<T>): unknown {
    return this.answer(toHashSet(this.query, comparer));
  }

  /**
   * A `Dictionary` of `[key, value]` pairs. Throws `DuplicateKeyError` if a key occurs twice, and a `TypeError` for a
   * `null` or `undefined` key.
   *
   * @example
   * ```ts
   * from('aba').countBy((s) => s).toDictionary().get('a'); // => 2
   * from(['a', 'bb']).toDictionary((s) => s, (s) => s.length, StringComparer.ordinalIgnoreCase).get('BB'); // => 2
   * ```
   */
  toDictionary<K, V>(this: Iterable<readonly [K, V]>): Dictionary<K, V>;
  /** A `Dictionary` of the elements by key. */
  toDictionary<K>(key: (item: T) => K): Dictionary<K, T>;
  /** A `Dictionary` of what `element` selects. */
  toDictionary<K, V>(key: (item: T) => K, element: (item: T) => V): Dictionary<K, V>;
  /** A `Dictionary` of pairs, with a comparer that becomes part of the type. */
  toDictionary<K, V, C extends EqualityComparer<K>>(
    this: Iterable<readonly [K, V]>,
    comparer: (C & EqualityComparer<K>) | undefined,
  ): Dictionary<K, V, C>;
  /** A `Dictionary` of the elements by key, with a comparer that becomes part of the type. */
  toDictionary<K, C extends EqualityComparer<K>>(
    key: (item: T) => K,
    comparer: (C & EqualityComparer<K>) | undefined,
  ): Dictionary<K, T, C>;
  /** A `Dictionary` of what `element` selects, with a comparer that becomes part of the type. */
  toDictionary<K, V, C extends EqualityComparer<K>>(
    key: (item: T) => K,
    element: (item: T) => V,
    comparer: (C & EqualityComparer<K>) | undefined,
  ): Dictionary<K, V, C>;
  toDictionary(key?: unknown, element?: unknown, comparer?: unknown): unknown {
    return this.answer(toDictionary(this.query, key as never, element as never, comparer as never));
  }

  /**
   * Groups the elements by key at once, into a `Lookup`.
   *
   * @example
   * ```ts
   * from(['a', 'bb', 'c']).toLookup((s) => s.length).get(1).toArray(); // => ['a', 'c']
   * ```
   */
  toLookup<S, K>(this: Iterable<S>, key: (item: S) => K, comparer?: EqualityComparer<K>): Lookup<K, S>;
  /** A `Lookup` of what `element` selects. */
  toLookup<K, E>(key: (item: T) => K, element: (item: T) => E, comparer?: EqualityComparer<K>): Lookup<K, E>;
  toLookup(key: Callback, element?: unknown, comparer?: unknown): unknown {
    return this.answer(toLookup(this.query, key as never, element as never, comparer as never, makeGrouping));
  }

  /** @internal Without it, `JSON.stringify` would write out the inside of the query. */
  toJSON(): unknown {
    return storedElements(this.query);
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](depth: number | null, options: InspectOptions, inspect: Inspect): string {
    const name = this instanceof Grouping ? `Grouping(${inspect(this.key, options)})` : 'Enumerable';
    return print(name, this.query, depth, options, inspect);
  }
}

/**
 * A sorted query, to which `thenBy` can add further keys.
 *
 * @example
 * ```ts
 * const byLength: OrderedEnumerable<string> = from(['bb', 'c', 'aa']).orderBy((s) => s.length);
 * byLength.thenBy((s) => s).toArray(); // => ['c', 'aa', 'bb']
 * ```
 */
export class OrderedEnumerable<out T> extends Enumerable<T> {
  /**
   * Breaks the ties of the order so far by another key, in ascending order.
   *
   * @example
   * ```ts
   * from(['bb', 'c', 'aa']).orderBy((s) => s.length).thenBy((s) => s).toArray(); // => ['c', 'aa', 'bb']
   * ```
   */
  thenBy<K>(key: (item: T) => K, comparer?: ComparerLike<K>): OrderedEnumerable<T> {
    return this.deriveOrdered(thenBy('thenBy', this.query as OrderedQuery<T>, key, comparer, false));
  }

  /**
   * Breaks the ties of the order so far by another key, in descending order.
   *
   * @example
   * ```ts
   * from(['bb', 'c', 'aa']).orderBy((s) => s.length).thenByDescending((s) => s).toArray(); // => ['c', 'bb', 'aa']
   * ```
   */
  thenByDescending<K>(key: (item: T) => K, comparer?: ComparerLike<K>): OrderedEnumerable<T> {
    return this.deriveOrdered(thenBy('thenByDescending', this.query as OrderedQuery<T>, key, comparer, true));
  }
}

/**
 * The elements that share a key.
 *
 * @example
 * ```ts
 * const group: Grouping<number, string> = from(['a', 'bb', 'c']).groupBy((s) => s.length).first();
 * group.key; // => 1
 * group.toArray(); // => ['a', 'c']
 * ```
 */
export class Grouping<out K, out T> extends Enumerable<T> {
  /** The key, as the first element of the group gave it. */
  readonly key: K;

  /** @internal */
  constructor(key: K, query: Query<T>) {
    super(query);
    this.key = key;
  }

  /** @internal */
  override toJSON(): unknown {
    return { key: this.key, elements: super.toJSON() };
  }
}
