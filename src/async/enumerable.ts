import type { Dictionary } from '../collections/hashed/dictionary.js';
import type { HashSet } from '../collections/hashed/hash-set.js';
import type { List } from '../collections/linear/list.js';
import type { Comparer, ComparerLike, EqualityComparer } from '../comparers/types.js';
import type { Enumerable, Grouping } from '../query/enumerable.js';
import type { Lookup } from '../query/lookup.js';
import type { Extreme, NotFunction, Nullish, OfType, TypeOf, TypeToken } from '../query/operators/types.js';
import type { AsyncSource, Awaitable, NotPromise, Verdict } from './types.js';

/**
 * A query over an asynchronous source, with the operators of `Enumerable`. Terminals return promises, and a second
 * sequence may be synchronous or not. `select`, `where`, `selectMany` and `forEach` await their callbacks; every other
 * callback must be synchronous. Groups are in memory, and so are plain `Enumerable`s.
 *
 * @example
 * ```ts
 * const lengths: AsyncEnumerable<number> = fromAsync(['a', 'bb']).select(async (s) => s.length);
 * await lengths.sum(); // => 3
 * ```
 */
export interface AsyncEnumerable<out T> extends AsyncIterable<T> {
  /**
   * Runs the query afresh. Leaving the loop early closes its sources, and waits for that.
   *
   * @example
   * ```ts
   * const seen: number[] = [];
   * for await (const n of fromAsync([1, 2])) seen.push(n);
   * seen; // => [1, 2]
   * ```
   */
  [Symbol.asyncIterator](): AsyncIterableIterator<T>;

  /**
   * The same query, cancelled by a signal, as is every query built on it. An abort closes the sources and rejects with
   * the signal's reason. Earlier signals still count.
   *
   * @example
   * ```ts
   * const signal = AbortSignal.abort('no longer needed');
   * await fromAsync([1]).withSignal(signal).count().catch((reason) => reason); // => 'no longer needed'
   * ```
   */
  withSignal(signal: AbortSignal | undefined): this;

  // Filtering and projecting

  /**
   * Keeps the elements that pass a type guard, and narrows the element type.
   *
   * @example
   * ```ts
   * await fromAsync([1, 2, 3]).where(async (n) => n > 1).toArray(); // => [2, 3]
   * ```
   */
  where<S extends T>(predicate: (item: T, index: number) => item is S): AsyncEnumerable<S>;
  /** Keeps the elements that satisfy a predicate. A promise is awaited before the next element is looked at. */
  where(predicate: (item: T, index: number) => unknown): AsyncEnumerable<T>;

  /** Keeps the elements that have a `typeof` name or are instances of a class. `'object'` leaves out `null`. */
  ofType<S, Type extends TypeToken>(this: AsyncIterable<S>, type: Type): AsyncEnumerable<OfType<S, Type>>;

  /**
   * Checks that each element has a `typeof` name or is an instance of a class. Enumeration throws a `TypeError` at one
   * that is not, `null` included.
   */
  cast<Type extends TypeToken>(type: Type): AsyncEnumerable<TypeOf<Type>>;

  /**
   * Turns each element into another. A promise is awaited before the next element is looked at.
   *
   * @example
   * ```ts
   * await fromAsync([1, 2]).select(async (n) => n * 2).toArray(); // => [2, 4]
   * ```
   */
  select<R>(selector: (item: T, index: number) => R): AsyncEnumerable<Awaited<R>>;

  /**
   * Turns each element into a sequence, synchronous or not, and yields the elements of them all. A promise of a
   * sequence is awaited.
   *
   * @example
   * ```ts
   * await fromAsync([1, 2]).selectMany(async (n) => [n, -n]).toArray(); // => [1, -1, 2, -2]
   * ```
   */
  selectMany<C>(selector: (item: T, index: number) => Awaitable<AsyncSource<C>>): AsyncEnumerable<C>;
  /** Combines each element with each of its children. A promise from `result` is awaited too. */
  selectMany<C, R>(
    selector: (item: T, index: number) => Awaitable<AsyncSource<C>>,
    result: (item: T, child: C) => R,
  ): AsyncEnumerable<Awaited<R>>;

  /** Pairs each element with its position, as `[index, item]`. */
  index(): AsyncEnumerable<[index: number, item: T]>;

  /** The same elements, still asynchronous, without the `thenBy` of an ordered query. */
  asEnumerable(): AsyncEnumerable<T>;

  /** Applies an operator of your own, and returns what it returns. */
  pipe<R>(operator: (source: this) => R): R;

  // Partitioning

  /** Leaves out the first `count` elements; a negative count leaves out none. */
  skip(count: number): AsyncEnumerable<T>;

  /** Leaves out the last `count` elements. */
  skipLast(count: number): AsyncEnumerable<T>;

  /** Leaves out elements until one fails the predicate, and yields the rest. */
  skipWhile(predicate: (item: T, index: number) => Verdict): AsyncEnumerable<T>;

  /** The first `count` elements; a negative count takes none. */
  take(count: number): AsyncEnumerable<T>;
  /**
   * The elements from `start` up to, but not including, `end`. A negative position counts from the end, as in
   * `Array.prototype.slice`, and `Infinity` is the end itself.
   */
  take(start: number, end: number): AsyncEnumerable<T>;

  /** The last `count` elements. */
  takeLast(count: number): AsyncEnumerable<T>;

  /** Yields elements until one fails the predicate. A type guard narrows the element type. */
  takeWhile<S extends T>(predicate: (item: T, index: number) => item is S): AsyncEnumerable<S>;
  /** Yields elements until one fails the predicate. */
  takeWhile(predicate: (item: T, index: number) => Verdict): AsyncEnumerable<T>;

  /** Splits the sequence into arrays of `size` elements; the last may be shorter. */
  chunk(size: number): AsyncEnumerable<T[]>;

  // Combining

  /** This sequence, then another. */
  concat<U = T>(second: AsyncSource<U>): AsyncEnumerable<T | U>;

  /** This sequence, then one more element. */
  append(item: T): AsyncEnumerable<T>;

  /** One element, then this sequence. */
  prepend(item: T): AsyncEnumerable<T>;

  /** This sequence or, if it is empty, the one element `defaultValue`. */
  defaultIfEmpty(defaultValue: T): AsyncEnumerable<T>;
  /** The default may have another type, and is `undefined` if left out. */
  defaultIfEmpty<D = undefined>(defaultValue?: D): AsyncEnumerable<T | D>;

  /** Pairs the elements of two sequences by position, until the shorter one ends. */
  zip<U>(second: AsyncSource<U>): AsyncEnumerable<[T, U]>;
  /** Combines the elements of two sequences by position. */
  zip<U, R>(second: AsyncSource<U>, result: (first: T, second: U) => NotPromise<R>): AsyncEnumerable<R>;
  /** Makes triples of three sequences. */
  zip<U, V>(second: AsyncSource<U>, third: AsyncSource<V>): AsyncEnumerable<[T, U, V]>;
  /** Combines the elements of three sequences by position. */
  zip<U, V, R>(
    second: AsyncSource<U>,
    third: AsyncSource<V>,
    result: (first: T, second: U, third: V) => NotPromise<R>,
  ): AsyncEnumerable<R>;

  /**
   * Merges two sorted sequences into one, without buffering. On a tie this sequence goes first. It does not check that
   * they are sorted.
   */
  mergeSorted(second: AsyncSource<T>, comparer?: ComparerLike<T>): AsyncEnumerable<T>;

  // Joining

  /**
   * Pairs each element with each inner element of equal key, in outer and then inner order. A `null` or `undefined` key
   * matches nothing.
   */
  join<I, K>(
    inner: AsyncSource<I>,
    outerKey: (outer: T) => NotPromise<K> | Nullish,
    innerKey: (inner: I) => NotPromise<K> | Nullish,
    comparer?: EqualityComparer<K>,
  ): AsyncEnumerable<[outer: T, inner: I]>;
  /** The same, with a `result` in the place of each pair. */
  join<I, K, R>(
    inner: AsyncSource<I>,
    outerKey: (outer: T) => NotPromise<K> | Nullish,
    innerKey: (inner: I) => NotPromise<K> | Nullish,
    result: (outer: T, inner: I) => NotPromise<R>,
    comparer?: EqualityComparer<K>,
  ): AsyncEnumerable<R>;
  /** The same, with the place of `result` left empty. */
  join<I, K>(
    inner: AsyncSource<I>,
    outerKey: (outer: T) => NotPromise<K> | Nullish,
    innerKey: (inner: I) => NotPromise<K> | Nullish,
    result: undefined,
    comparer?: EqualityComparer<K>,
  ): AsyncEnumerable<[outer: T, inner: I]>;

  /** Like `join`, but an element without a match is kept, paired with `undefined`. */
  leftJoin<I, K>(
    inner: AsyncSource<I>,
    outerKey: (outer: T) => NotPromise<K> | Nullish,
    innerKey: (inner: I) => NotPromise<K> | Nullish,
    comparer?: EqualityComparer<K>,
  ): AsyncEnumerable<[outer: T, inner: I | undefined]>;
  /** The same, with a `result` in the place of each pair. */
  leftJoin<I, K, R>(
    inner: AsyncSource<I>,
    outerKey: (outer: T) => NotPromise<K> | Nullish,
    innerKey: (inner: I) => NotPromise<K> | Nullish,
    result: (outer: T, inner: I | undefined) => NotPromise<R>,
    comparer?: EqualityComparer<K>,
  ): AsyncEnumerable<R>;
  /** The same, with the place of `result` left empty. */
  leftJoin<I, K>(
    inner: AsyncSource<I>,
    outerKey: (outer: T) => NotPromise<K> | Nullish,
    innerKey: (inner: I) => NotPromise<K> | Nullish,
    result: undefined,
    comparer?: EqualityComparer<K>,
  ): AsyncEnumerable<[outer: T, inner: I | undefined]>;

  /** Like `join`, but in inner order, and an inner element without a match is kept, paired with `undefined`. */
  rightJoin<I, K>(
    inner: AsyncSource<I>,
    outerKey: (outer: T) => NotPromise<K> | Nullish,
    innerKey: (inner: I) => NotPromise<K> | Nullish,
    comparer?: EqualityComparer<K>,
  ): AsyncEnumerable<[outer: T | undefined, inner: I]>;
  /** The same, with a `result` in the place of each pair. */
  rightJoin<I, K, R>(
    inner: AsyncSource<I>,
    outerKey: (outer: T) => NotPromise<K> | Nullish,
    innerKey: (inner: I) => NotPromise<K> | Nullish,
    result: (outer: T | undefined, inner: I) => NotPromise<R>,
    comparer?: EqualityComparer<K>,
  ): AsyncEnumerable<R>;
  /** The same, with the place of `result` left empty. */
  rightJoin<I, K>(
    inner: AsyncSource<I>,
    outerKey: (outer: T) => NotPromise<K> | Nullish,
    innerKey: (inner: I) => NotPromise<K> | Nullish,
    result: undefined,
    comparer?: EqualityComparer<K>,
  ): AsyncEnumerable<[outer: T | undefined, inner: I]>;

  /** Like `leftJoin`, followed by the inner elements that matched nothing. */
  fullJoin<I, K>(
    inner: AsyncSource<I>,
    outerKey: (outer: T) => NotPromise<K> | Nullish,
    innerKey: (inner: I) => NotPromise<K> | Nullish,
    comparer?: EqualityComparer<K>,
  ): AsyncEnumerable<[outer: T | undefined, inner: I | undefined]>;
  /** The same, with a `result` in the place of each pair. */
  fullJoin<I, K, R>(
    inner: AsyncSource<I>,
    outerKey: (outer: T) => NotPromise<K> | Nullish,
    innerKey: (inner: I) => NotPromise<K> | Nullish,
    result: (outer: T | undefined, inner: I | undefined) => NotPromise<R>,
    comparer?: EqualityComparer<K>,
  ): AsyncEnumerable<R>;
  /** The same, with the place of `result` left empty. */
  fullJoin<I, K>(
    inner: AsyncSource<I>,
    outerKey: (outer: T) => NotPromise<K> | Nullish,
    innerKey: (inner: I) => NotPromise<K> | Nullish,
    result: undefined,
    comparer?: EqualityComparer<K>,
  ): AsyncEnumerable<[outer: T | undefined, inner: I | undefined]>;

  /** Pairs each element with the sequence of its matches, which may be empty. */
  groupJoin<I, K>(
    inner: AsyncSource<I>,
    outerKey: (outer: T) => NotPromise<K> | Nullish,
    innerKey: (inner: I) => NotPromise<K> | Nullish,
    comparer?: EqualityComparer<K>,
  ): AsyncEnumerable<[outer: T, matches: Enumerable<I>]>;
  /** The same, with a `result` in the place of each pair. */
  groupJoin<I, K, R>(
    inner: AsyncSource<I>,
    outerKey: (outer: T) => NotPromise<K> | Nullish,
    innerKey: (inner: I) => NotPromise<K> | Nullish,
    result: (outer: T, matches: Enumerable<I>) => NotPromise<R>,
    comparer?: EqualityComparer<K>,
  ): AsyncEnumerable<R>;
  /** The same, with the place of `result` left empty. */
  groupJoin<I, K>(
    inner: AsyncSource<I>,
    outerKey: (outer: T) => NotPromise<K> | Nullish,
    innerKey: (inner: I) => NotPromise<K> | Nullish,
    result: undefined,
    comparer?: EqualityComparer<K>,
  ): AsyncEnumerable<[outer: T, matches: Enumerable<I>]>;

  /** Keeps the elements that have a match in `inner`, duplicates included. */
  semiJoin<I, K>(
    inner: AsyncSource<I>,
    outerKey: (outer: T) => NotPromise<K> | Nullish,
    innerKey: (inner: I) => NotPromise<K> | Nullish,
    comparer?: EqualityComparer<K>,
  ): AsyncEnumerable<T>;

  /** Keeps the elements that have no match in `inner`, duplicates and null keys included. */
  antiJoin<I, K>(
    inner: AsyncSource<I>,
    outerKey: (outer: T) => NotPromise<K> | Nullish,
    innerKey: (inner: I) => NotPromise<K> | Nullish,
    comparer?: EqualityComparer<K>,
  ): AsyncEnumerable<T>;

  /** Pairs each element with every inner element. `inner` is read once. */
  crossJoin<I>(inner: AsyncSource<I>): AsyncEnumerable<[outer: T, inner: I]>;
  /** The same, with a `result` in the place of each pair. */
  crossJoin<I, R>(inner: AsyncSource<I>, result: (outer: T, inner: I) => NotPromise<R>): AsyncEnumerable<R>;

  // Grouping

  /** Groups the elements by key, in order of first appearance. */
  groupBy<K>(key: (item: T) => NotPromise<K>, comparer?: EqualityComparer<K>): AsyncEnumerable<Grouping<K, T>>;
  /** Groups what `element` selects. */
  groupBy<K, E>(
    key: (item: T) => NotPromise<K>,
    element: (item: T) => NotPromise<E>,
    comparer?: EqualityComparer<K>,
  ): AsyncEnumerable<Grouping<K, E>>;
  /** Groups what `element` selects, and turns each group into a result. */
  groupBy<K, E, R>(
    key: (item: T) => NotPromise<K>,
    element: (item: T) => NotPromise<E>,
    result: (key: K, group: Grouping<K, E>) => NotPromise<R>,
    comparer?: EqualityComparer<K>,
  ): AsyncEnumerable<R>;
  /** Turns each group of the elements themselves into a result. */
  groupBy<K, R>(
    key: (item: T) => NotPromise<K>,
    element: undefined,
    result: (key: K, group: Grouping<K, T>) => NotPromise<R>,
    comparer?: EqualityComparer<K>,
  ): AsyncEnumerable<R>;

  /** Counts the elements of each key, as `[key, count]` in order of first appearance. */
  countBy<K>(key: (item: T) => NotPromise<K>, comparer?: EqualityComparer<K>): AsyncEnumerable<[key: K, count: number]>;

  /**
   * Folds the elements of each key, as `[key, total]` in order of first appearance. A function as `seed` makes the seed
   * of each key: use one when the total is an object that `accumulate` changes.
   */
  aggregateBy<K, A>(
    key: (item: T) => NotPromise<K>,
    seed: A | ((key: K) => A),
    accumulate: (total: A, item: T) => A,
    comparer?: EqualityComparer<K>,
  ): AsyncEnumerable<[key: K, total: A]>;

  // Sets

  /** Keeps the first of equal elements. */
  distinct(comparer?: EqualityComparer<T>): AsyncEnumerable<T>;

  /** Keeps the first element of each key. */
  distinctBy<K>(key: (item: T) => NotPromise<K>, comparer?: EqualityComparer<K>): AsyncEnumerable<T>;

  /** Keeps the last element of each key, in source order. */
  distinctLastBy<K>(key: (item: T) => NotPromise<K>, comparer?: EqualityComparer<K>): AsyncEnumerable<T>;

  /** The distinct elements of both sequences. */
  union(second: AsyncSource<T>, comparer?: EqualityComparer<T>): AsyncEnumerable<T>;

  /** The first element of each key, from both sequences. */
  unionBy<K>(
    second: AsyncSource<T>,
    key: (item: T) => NotPromise<K>,
    comparer?: EqualityComparer<K>,
  ): AsyncEnumerable<T>;

  /** The distinct elements that are also in `second`. */
  intersect(second: AsyncSource<T>, comparer?: EqualityComparer<T>): AsyncEnumerable<T>;

  /** The first element of each key that is in `keys`. */
  intersectBy<K>(
    keys: AsyncSource<K>,
    key: (item: T) => NotPromise<K>,
    comparer?: EqualityComparer<K>,
  ): AsyncEnumerable<T>;

  /** The distinct elements that are not in `second`. */
  except(second: AsyncSource<T>, comparer?: EqualityComparer<T>): AsyncEnumerable<T>;

  /** The first element of each key that is not in `keys`. */
  exceptBy<K>(
    keys: AsyncSource<K>,
    key: (item: T) => NotPromise<K>,
    comparer?: EqualityComparer<K>,
  ): AsyncEnumerable<T>;

  // Ordering

  /** Sorts the elements in ascending order. The sort is stable. */
  order(comparer?: ComparerLike<T>): OrderedAsyncEnumerable<T>;

  /** Sorts the elements in descending order. The sort is stable. */
  orderDescending(comparer?: ComparerLike<T>): OrderedAsyncEnumerable<T>;

  /** Sorts by a key in ascending order. The sort is stable and computes each key once. */
  orderBy<K>(key: (item: T) => NotPromise<K>, comparer?: ComparerLike<K>): OrderedAsyncEnumerable<T>;

  /** Sorts by a key in descending order. The sort is stable and computes each key once. */
  orderByDescending<K>(key: (item: T) => NotPromise<K>, comparer?: ComparerLike<K>): OrderedAsyncEnumerable<T>;

  /** The elements from last to first. */
  reverse(): AsyncEnumerable<T>;

  /**
   * Moves the last `count` elements to the front; a negative count moves the first ones to the end. The count wraps
   * around.
   */
  rotate(count: number): AsyncEnumerable<T>;

  /**
   * The elements in a random order, drawn afresh at each enumeration. `random` stands in for `Math.random`, and returns
   * a number that is at least 0 and less than 1.
   */
  shuffle(random?: () => number): AsyncEnumerable<T>;

  // Single elements

  /**
   * The first element, or the first that satisfies a predicate. Rejects with `InvalidOperationError` if there is none.
   */
  first<S extends T>(predicate: (item: T, index: number) => item is S): Promise<S>;
  /** The first element, or the first that satisfies a predicate. Rejects if there is no such element. */
  first(predicate?: (item: T, index: number) => Verdict): Promise<T>;

  /**
   * Like `first`, but gives a default if there is none. The default is `undefined` unless one is passed; a function in
   * first place is the predicate.
   */
  firstOrDefault(): Promise<T | undefined>;
  /** With a type guard, which narrows the result. */
  firstOrDefault<S extends T, D = undefined>(
    predicate: (item: T, index: number) => item is S,
    defaultValue?: D,
  ): Promise<S | D>;
  /** With a predicate, and a default if you like. */
  firstOrDefault<D = undefined>(predicate: (item: T, index: number) => Verdict, defaultValue?: D): Promise<T | D>;
  /** With a default that is not a function. */
  firstOrDefault<D>(defaultValue: D & NotFunction<D>): Promise<T | D>;

  /**
   * The last element, or the last that satisfies a predicate. Rejects with `InvalidOperationError` if there is none.
   */
  last<S extends T>(predicate: (item: T) => item is S): Promise<S>;
  /** The last element, or the last that satisfies a predicate. Rejects if there is no such element. */
  last(predicate?: (item: T) => Verdict): Promise<T>;

  /**
   * Like `last`, but gives a default if there is none. The default is `undefined` unless one is passed; a function in
   * first place is the predicate.
   */
  lastOrDefault(): Promise<T | undefined>;
  /** With a type guard, which narrows the result. */
  lastOrDefault<S extends T, D = undefined>(predicate: (item: T) => item is S, defaultValue?: D): Promise<S | D>;
  /** With a predicate, and a default if you like. */
  lastOrDefault<D = undefined>(predicate: (item: T) => Verdict, defaultValue?: D): Promise<T | D>;
  /** With a default that is not a function. */
  lastOrDefault<D>(defaultValue: D & NotFunction<D>): Promise<T | D>;

  /**
   * The only element, or the only one that satisfies a predicate. Rejects with `InvalidOperationError` if there is none
   * or more than one.
   */
  single<S extends T>(predicate: (item: T, index: number) => item is S): Promise<S>;
  /** The only element, or the only one that satisfies a predicate. Rejects if there is no such element. */
  single(predicate?: (item: T, index: number) => Verdict): Promise<T>;

  /**
   * Like `single`, but gives a default if there is none. More than one is still an error. The default is `undefined`
   * unless one is passed; a function in first place is the predicate.
   */
  singleOrDefault(): Promise<T | undefined>;
  /** With a type guard, which narrows the result. */
  singleOrDefault<S extends T, D = undefined>(
    predicate: (item: T, index: number) => item is S,
    defaultValue?: D,
  ): Promise<S | D>;
  /** With a predicate, and a default if you like. */
  singleOrDefault<D = undefined>(predicate: (item: T, index: number) => Verdict, defaultValue?: D): Promise<T | D>;
  /** With a default that is not a function. */
  singleOrDefault<D>(defaultValue: D & NotFunction<D>): Promise<T | D>;

  /**
   * The element at a position; a negative one counts from the end. Rejects with a `RangeError` outside the sequence.
   */
  elementAt(index: number): Promise<T>;

  /** Like `elementAt`, but gives a default outside the sequence: `undefined` unless one is passed. */
  elementAtOrDefault<D = undefined>(index: number, defaultValue?: D): Promise<T | D>;

  // Questions

  /** Whether there is any element, or any that satisfies a predicate. */
  any(predicate?: (item: T, index: number) => Verdict): Promise<boolean>;

  /** Whether every element satisfies a predicate; true for an empty sequence. */
  all(predicate: (item: T, index: number) => Verdict): Promise<boolean>;

  /** Whether an element equals `value`, by default equality or by a comparer. */
  contains(value: T, comparer?: EqualityComparer<T>): Promise<boolean>;

  /** Whether two sequences have equal elements in the same order. */
  sequenceEqual(second: AsyncSource<T>, comparer?: EqualityComparer<T>): Promise<boolean>;

  // Totals

  /** The number of elements, or of those that satisfy a predicate. */
  count(predicate?: (item: T, index: number) => Verdict): Promise<number>;

  /** The same as `count`: a JavaScript number counts exactly up to 2⁵³. */
  longCount(predicate?: (item: T, index: number) => Verdict): Promise<number>;

  /** The number of elements if it is known without a source, as after `take(0)`; otherwise `undefined`. */
  tryGetNonEnumeratedCount(): number | undefined;

  /** Adds up numbers, skipping `null` and `undefined`. Nothing adds up to 0; a string rejects with a `TypeError`. */
  sum(this: AsyncIterable<number | Nullish>): Promise<number>;
  /** Adds up the numbers that a selector gives. */
  sum(selector: (item: T, index: number) => number | Nullish): Promise<number>;
  /** Adds up bigints. With nothing to add, the sum is the number 0. */
  sum(this: AsyncIterable<bigint | Nullish>): Promise<bigint | 0>;
  /** Adds up the bigints that a selector gives. With nothing to add, the sum is the number 0. */
  sum(selector: (item: T, index: number) => bigint | Nullish): Promise<bigint | 0>;

  /**
   * The mean of numbers or bigints, skipping `null` and `undefined`; `null` if all are. Rejects with
   * `InvalidOperationError` on an empty sequence.
   */
  average(this: AsyncIterable<number | bigint>): Promise<number>;
  /** The mean of the values that are not null; `null` if all are. */
  average(this: AsyncIterable<number | bigint | Nullish>): Promise<number | null>;
  /** The mean of what a selector gives. */
  average(selector: (item: T, index: number) => number | bigint): Promise<number>;
  /** The mean of what a selector gives, without the nulls; `null` if all are. */
  average(selector: (item: T, index: number) => number | bigint | Nullish): Promise<number | null>;

  /**
   * The smallest element, skipping `null` and `undefined`; `null` if all are. Rejects with `InvalidOperationError` on
   * an empty sequence. A function in first place is a selector, so a comparer there is an object.
   */
  min<R>(selector: (item: T) => NotPromise<R>, comparer?: ComparerLike<NonNullable<R>>): Promise<Extreme<R>>;
  /** Of the elements themselves. */
  min<S>(this: AsyncIterable<S>, comparer?: Comparer<NonNullable<S>>): Promise<Extreme<S>>;

  /**
   * The first element with the smallest key. Null keys are skipped, unless all are null. Rejects with
   * `InvalidOperationError` on an empty sequence.
   */
  minBy<K>(key: (item: T) => NotPromise<K> | Nullish, comparer?: ComparerLike<K>): Promise<T>;

  /**
   * The largest element, skipping `null` and `undefined`; `null` if all are. Rejects with `InvalidOperationError` on an
   * empty sequence. A function in first place is a selector, so a comparer there is an object.
   */
  max<R>(selector: (item: T) => NotPromise<R>, comparer?: ComparerLike<NonNullable<R>>): Promise<Extreme<R>>;
  /** Of the elements themselves. */
  max<S>(this: AsyncIterable<S>, comparer?: Comparer<NonNullable<S>>): Promise<Extreme<S>>;

  /**
   * The first element with the largest key. Null keys are skipped, unless all are null. Rejects with
   * `InvalidOperationError` on an empty sequence.
   */
  maxBy<K>(key: (item: T) => NotPromise<K> | Nullish, comparer?: ComparerLike<K>): Promise<T>;

  /**
   * Folds the elements into one value, starting with the first. Rejects with `InvalidOperationError` on an empty
   * sequence.
   */
  aggregate(accumulate: (total: T, item: T) => T): Promise<T>;
  /** Folds the elements into one value, starting with `seed`. */
  aggregate<A>(seed: A, accumulate: (total: A, item: T) => A): Promise<A>;
  /** Folds the elements, starting with `seed`, and turns the total into a result. */
  aggregate<A, R>(
    seed: A,
    accumulate: (total: A, item: T) => A,
    result: (total: NoInfer<A>) => NotPromise<R>,
  ): Promise<R>;

  // Results

  /**
   * Calls `action` for each element, and awaits it before the next one is read.
   *
   * @example
   * ```ts
   * const saved: string[] = [];
   * await fromAsync('ab').forEach(async (s) => saved.push(s));
   * saved; // => ['a', 'b']
   * ```
   */
  forEach(action: (item: T, index: number) => unknown): Promise<void>;

  /** The elements in a new array. */
  toArray(): Promise<T[]>;

  /** The elements in a new `List`. */
  toList<S>(this: AsyncIterable<S>): Promise<List<S>>;

  /** The elements in a native `Set`, which compares objects by reference. */
  toSet(): Promise<Set<T>>;

  /**
   * A native `Map` of `[key, value]` pairs. It compares object keys by reference, and rejects with `DuplicateKeyError`
   * if a key occurs twice.
   */
  toMap<K, V>(this: AsyncIterable<readonly [K, V]>): Promise<Map<K, V>>;
  /** A native `Map` of the elements by key. Rejects with `DuplicateKeyError` if a key occurs twice. */
  toMap<K>(key: (item: T) => NotPromise<K>): Promise<Map<K, T>>;
  /** A native `Map` of what `element` selects. Rejects with `DuplicateKeyError` if a key occurs twice. */
  toMap<K, V>(key: (item: T) => NotPromise<K>, element: (item: T) => NotPromise<V>): Promise<Map<K, V>>;

  /** The distinct elements in a new `HashSet`. */
  toHashSet<S>(this: AsyncIterable<S>): Promise<HashSet<S>>;
  /** The same with a comparer, which becomes part of the type. */
  toHashSet<S, C extends EqualityComparer<S> = EqualityComparer<S>>(
    this: AsyncIterable<S>,
    comparer: C | NoInfer<EqualityComparer<S>> | undefined,
  ): Promise<HashSet<S, C>>;

  /**
   * A `Dictionary` of `[key, value]` pairs. Rejects with `DuplicateKeyError` if a key occurs twice, and a `TypeError`
   * for a `null` or `undefined` key.
   */
  toDictionary<K, V>(this: AsyncIterable<readonly [K, V]>): Promise<Dictionary<K, V>>;
  /** A `Dictionary` of the elements by key. */
  toDictionary<K>(key: (item: T) => NotPromise<K>): Promise<Dictionary<K, T>>;
  /** A `Dictionary` of what `element` selects. */
  toDictionary<K, V>(key: (item: T) => NotPromise<K>, element: (item: T) => NotPromise<V>): Promise<Dictionary<K, V>>;
  /** A `Dictionary` of pairs, with a comparer that becomes part of the type. */
  toDictionary<K, V, C extends EqualityComparer<K>>(
    this: AsyncIterable<readonly [K, V]>,
    comparer: (C & EqualityComparer<K>) | undefined,
  ): Promise<Dictionary<K, V, C>>;
  /** A `Dictionary` of the elements by key, with a comparer that becomes part of the type. */
  toDictionary<K, C extends EqualityComparer<K>>(
    key: (item: T) => NotPromise<K>,
    comparer: (C & EqualityComparer<K>) | undefined,
  ): Promise<Dictionary<K, T, C>>;
  /** A `Dictionary` of what `element` selects, with a comparer that becomes part of the type. */
  toDictionary<K, V, C extends EqualityComparer<K>>(
    key: (item: T) => NotPromise<K>,
    element: (item: T) => NotPromise<V>,
    comparer: (C & EqualityComparer<K>) | undefined,
  ): Promise<Dictionary<K, V, C>>;

  /** Groups the elements by key at once, into a `Lookup`. */
  toLookup<S, K>(
    this: AsyncIterable<S>,
    key: (item: S) => NotPromise<K>,
    comparer?: EqualityComparer<K>,
  ): Promise<Lookup<K, S>>;
  /** A `Lookup` of what `element` selects. */
  toLookup<K, E>(
    key: (item: T) => NotPromise<K>,
    element: (item: T) => NotPromise<E>,
    comparer?: EqualityComparer<K>,
  ): Promise<Lookup<K, E>>;
}

/**
 * A sorted asynchronous query, to which `thenBy` can add further keys.
 *
 * @example
 * ```ts
 * const byLength: OrderedAsyncEnumerable<string> = fromAsync(['bb', 'c', 'aa']).orderBy((s) => s.length);
 * await byLength.thenBy((s) => s).toArray(); // => ['c', 'aa', 'bb']
 * ```
 */
export interface OrderedAsyncEnumerable<out T> extends AsyncEnumerable<T> {
  /** Breaks the ties of the order so far by another key, in ascending order. */
  thenBy<K>(key: (item: T) => NotPromise<K>, comparer?: ComparerLike<K>): OrderedAsyncEnumerable<T>;

  /** Breaks the ties of the order so far by another key, in descending order. */
  thenByDescending<K>(key: (item: T) => NotPromise<K>, comparer?: ComparerLike<K>): OrderedAsyncEnumerable<T>;
}
