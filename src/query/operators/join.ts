import { isEqualityComparer } from '../../comparers/equality.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { Join, type JoinKind } from '../cursors/join.js';
import { joinSides, pair } from '../cursors/join-stage.js';
import type { Enumerable } from '../enumerable.js';
import { Family, type Mode, type Sequence, type Source, type Unawaited } from '../family.js';
import type { Query } from '../pipeline.js';
import type { JoinKey, KeyComparer, KeysCanBeEqual } from './join-keys.js';
import type { Callback, Nullish } from './types.js';

// Of up to three overloads that fail, the compiler reports each, and of more only the last. So the last of a join takes
// a result or a comparer, and fails only for the keys.

export abstract class JoinOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * Pairs each element with each inner element of equal key, in outer and then inner order. A `null` or `undefined` key
   * matches nothing. Keys whose types can never be equal do not compile.
   *
   * @example
   * ```ts
   * const pairs = from([1, 2]).join(['bb', 'ccc'], (n) => n, (s) => s.length);
   * pairs.toArray(); // => [[2, 'bb']]
   * ```
   */
  join<I, const K extends JoinKey, C extends KeyComparer<K | N> = undefined, const N extends JoinKey = K>(
    this: KeysCanBeEqual<K, N, C>,
    inner: Source<M, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    innerKey: (inner: I) => Unawaited<M, N> | Nullish,
    comparer?: C | EqualityComparer<K | N>,
  ): Sequence<M, [outer: T, inner: I]>;
  /** The same, with a `result` in the place of each pair. */
  join<I, const K extends JoinKey, R, C extends KeyComparer<K | N> = undefined, const N extends JoinKey = K>(
    this: KeysCanBeEqual<K, N, C>,
    inner: Source<M, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    innerKey: (inner: I) => Unawaited<M, N> | Nullish,
    result: (outer: T, inner: I) => Unawaited<M, R>,
    comparer?: C | EqualityComparer<K | N>,
  ): Sequence<M, R>;
  /** The same, with the place of `result` left empty. */
  join<I, const K extends JoinKey, C extends KeyComparer<K | N> = undefined, const N extends JoinKey = K>(
    this: KeysCanBeEqual<K, N, C>,
    inner: Source<M, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    innerKey: (inner: I) => Unawaited<M, N> | Nullish,
    result: undefined,
    comparer?: C | EqualityComparer<K | N>,
  ): Sequence<M, [outer: T, inner: I]>;
  /** With either of them. */
  join<I, const K extends JoinKey, R, C extends KeyComparer<K | N> = undefined, const N extends JoinKey = K>(
    this: KeysCanBeEqual<K, N, C>,
    inner: Source<M, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    innerKey: (inner: I) => Unawaited<M, N> | Nullish,
    resultOrComparer: ((outer: T, inner: I) => Unawaited<M, R>) | EqualityComparer<K | N>,
  ): Sequence<M, R | [outer: T, inner: I]>;
  join(inner: unknown, outerKey: Callback, innerKey: Callback, result?: unknown, comparer?: unknown): unknown {
    return join(this, 'inner', inner, outerKey, innerKey, result, comparer);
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
  leftJoin<I, const K extends JoinKey, C extends KeyComparer<K | N> = undefined, const N extends JoinKey = K>(
    this: KeysCanBeEqual<K, N, C>,
    inner: Source<M, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    innerKey: (inner: I) => Unawaited<M, N> | Nullish,
    comparer?: C | EqualityComparer<K | N>,
  ): Sequence<M, [outer: T, inner: I | undefined]>;
  /** The same, with a `result` in the place of each pair. */
  leftJoin<I, const K extends JoinKey, R, C extends KeyComparer<K | N> = undefined, const N extends JoinKey = K>(
    this: KeysCanBeEqual<K, N, C>,
    inner: Source<M, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    innerKey: (inner: I) => Unawaited<M, N> | Nullish,
    result: (outer: T, inner: I | undefined) => Unawaited<M, R>,
    comparer?: C | EqualityComparer<K | N>,
  ): Sequence<M, R>;
  /** The same, with the place of `result` left empty. */
  leftJoin<I, const K extends JoinKey, C extends KeyComparer<K | N> = undefined, const N extends JoinKey = K>(
    this: KeysCanBeEqual<K, N, C>,
    inner: Source<M, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    innerKey: (inner: I) => Unawaited<M, N> | Nullish,
    result: undefined,
    comparer?: C | EqualityComparer<K | N>,
  ): Sequence<M, [outer: T, inner: I | undefined]>;
  /** With either of them. */
  leftJoin<I, const K extends JoinKey, R, C extends KeyComparer<K | N> = undefined, const N extends JoinKey = K>(
    this: KeysCanBeEqual<K, N, C>,
    inner: Source<M, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    innerKey: (inner: I) => Unawaited<M, N> | Nullish,
    resultOrComparer: ((outer: T, inner: I | undefined) => Unawaited<M, R>) | EqualityComparer<K | N>,
  ): Sequence<M, R | [outer: T, inner: I | undefined]>;
  leftJoin(inner: unknown, outerKey: Callback, innerKey: Callback, result?: unknown, comparer?: unknown): unknown {
    return join(this, 'left', inner, outerKey, innerKey, result, comparer);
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
  rightJoin<I, const K extends JoinKey, C extends KeyComparer<K | N> = undefined, const N extends JoinKey = K>(
    this: KeysCanBeEqual<K, N, C>,
    inner: Source<M, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    innerKey: (inner: I) => Unawaited<M, N> | Nullish,
    comparer?: C | EqualityComparer<K | N>,
  ): Sequence<M, [outer: T | undefined, inner: I]>;
  /** The same, with a `result` in the place of each pair. */
  rightJoin<I, const K extends JoinKey, R, C extends KeyComparer<K | N> = undefined, const N extends JoinKey = K>(
    this: KeysCanBeEqual<K, N, C>,
    inner: Source<M, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    innerKey: (inner: I) => Unawaited<M, N> | Nullish,
    result: (outer: T | undefined, inner: I) => Unawaited<M, R>,
    comparer?: C | EqualityComparer<K | N>,
  ): Sequence<M, R>;
  /** The same, with the place of `result` left empty. */
  rightJoin<I, const K extends JoinKey, C extends KeyComparer<K | N> = undefined, const N extends JoinKey = K>(
    this: KeysCanBeEqual<K, N, C>,
    inner: Source<M, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    innerKey: (inner: I) => Unawaited<M, N> | Nullish,
    result: undefined,
    comparer?: C | EqualityComparer<K | N>,
  ): Sequence<M, [outer: T | undefined, inner: I]>;
  /** With either of them. */
  rightJoin<I, const K extends JoinKey, R, C extends KeyComparer<K | N> = undefined, const N extends JoinKey = K>(
    this: KeysCanBeEqual<K, N, C>,
    inner: Source<M, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    innerKey: (inner: I) => Unawaited<M, N> | Nullish,
    resultOrComparer: ((outer: T | undefined, inner: I) => Unawaited<M, R>) | EqualityComparer<K | N>,
  ): Sequence<M, R | [outer: T | undefined, inner: I]>;
  rightJoin(inner: unknown, outerKey: Callback, innerKey: Callback, result?: unknown, comparer?: unknown): unknown {
    return join(this, 'right', inner, outerKey, innerKey, result, comparer);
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
  fullJoin<I, const K extends JoinKey, C extends KeyComparer<K | N> = undefined, const N extends JoinKey = K>(
    this: KeysCanBeEqual<K, N, C>,
    inner: Source<M, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    innerKey: (inner: I) => Unawaited<M, N> | Nullish,
    comparer?: C | EqualityComparer<K | N>,
  ): Sequence<M, [outer: T | undefined, inner: I | undefined]>;
  /** The same, with a `result` in the place of each pair. */
  fullJoin<I, const K extends JoinKey, R, C extends KeyComparer<K | N> = undefined, const N extends JoinKey = K>(
    this: KeysCanBeEqual<K, N, C>,
    inner: Source<M, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    innerKey: (inner: I) => Unawaited<M, N> | Nullish,
    result: (outer: T | undefined, inner: I | undefined) => Unawaited<M, R>,
    comparer?: C | EqualityComparer<K | N>,
  ): Sequence<M, R>;
  /** The same, with the place of `result` left empty. */
  fullJoin<I, const K extends JoinKey, C extends KeyComparer<K | N> = undefined, const N extends JoinKey = K>(
    this: KeysCanBeEqual<K, N, C>,
    inner: Source<M, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    innerKey: (inner: I) => Unawaited<M, N> | Nullish,
    result: undefined,
    comparer?: C | EqualityComparer<K | N>,
  ): Sequence<M, [outer: T | undefined, inner: I | undefined]>;
  /** With either of them. */
  fullJoin<I, const K extends JoinKey, R, C extends KeyComparer<K | N> = undefined, const N extends JoinKey = K>(
    this: KeysCanBeEqual<K, N, C>,
    inner: Source<M, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    innerKey: (inner: I) => Unawaited<M, N> | Nullish,
    resultOrComparer: ((outer: T | undefined, inner: I | undefined) => Unawaited<M, R>) | EqualityComparer<K | N>,
  ): Sequence<M, R | [outer: T | undefined, inner: I | undefined]>;
  fullJoin(inner: unknown, outerKey: Callback, innerKey: Callback, result?: unknown, comparer?: unknown): unknown {
    return join(this, 'full', inner, outerKey, innerKey, result, comparer);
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
  groupJoin<I, const K extends JoinKey, C extends KeyComparer<K | N> = undefined, const N extends JoinKey = K>(
    this: KeysCanBeEqual<K, N, C>,
    inner: Source<M, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    innerKey: (inner: I) => Unawaited<M, N> | Nullish,
    comparer?: C | EqualityComparer<K | N>,
  ): Sequence<M, [outer: T, matches: Enumerable<I>]>;
  /** The same, with a `result` in the place of each pair. */
  groupJoin<I, const K extends JoinKey, R, C extends KeyComparer<K | N> = undefined, const N extends JoinKey = K>(
    this: KeysCanBeEqual<K, N, C>,
    inner: Source<M, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    innerKey: (inner: I) => Unawaited<M, N> | Nullish,
    result: (outer: T, matches: Enumerable<I>) => Unawaited<M, R>,
    comparer?: C | EqualityComparer<K | N>,
  ): Sequence<M, R>;
  /** The same, with the place of `result` left empty. */
  groupJoin<I, const K extends JoinKey, C extends KeyComparer<K | N> = undefined, const N extends JoinKey = K>(
    this: KeysCanBeEqual<K, N, C>,
    inner: Source<M, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    innerKey: (inner: I) => Unawaited<M, N> | Nullish,
    result: undefined,
    comparer?: C | EqualityComparer<K | N>,
  ): Sequence<M, [outer: T, matches: Enumerable<I>]>;
  /** With either of them. */
  groupJoin<I, const K extends JoinKey, R, C extends KeyComparer<K | N> = undefined, const N extends JoinKey = K>(
    this: KeysCanBeEqual<K, N, C>,
    inner: Source<M, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    innerKey: (inner: I) => Unawaited<M, N> | Nullish,
    resultOrComparer: ((outer: T, matches: Enumerable<I>) => Unawaited<M, R>) | EqualityComparer<K | N>,
  ): Sequence<M, R | [outer: T, matches: Enumerable<I>]>;
  groupJoin(inner: unknown, outerKey: Callback, innerKey: Callback, result?: unknown, comparer?: unknown): unknown {
    return join(this, 'group', inner, outerKey, innerKey, result, comparer);
  }

  /**
   * Keeps the elements that have a match in `inner`, duplicates included.
   *
   * @example
   * ```ts
   * from([1, 2, 2]).semiJoin(['aa', 'bb'], (n) => n, (s) => s.length).toArray(); // => [2, 2]
   * ```
   */
  semiJoin<I, const K extends JoinKey, C extends KeyComparer<K | N> = undefined, const N extends JoinKey = K>(
    this: KeysCanBeEqual<K, N, C>,
    inner: Source<M, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    innerKey: (inner: I) => Unawaited<M, N> | Nullish,
    comparer?: C | EqualityComparer<K | N>,
  ): Sequence<M, T>;
  semiJoin(inner: unknown, outerKey: Callback, innerKey: Callback, comparer?: unknown): unknown {
    return join(this, 'semi', inner, outerKey, innerKey, undefined, comparer);
  }

  /**
   * Keeps the elements that have no match in `inner`, duplicates and null keys included.
   *
   * @example
   * ```ts
   * from([1, 2, 2]).antiJoin(['aa', 'bb'], (n) => n, (s) => s.length).toArray(); // => [1]
   * ```
   */
  antiJoin<I, const K extends JoinKey, C extends KeyComparer<K | N> = undefined, const N extends JoinKey = K>(
    this: KeysCanBeEqual<K, N, C>,
    inner: Source<M, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    innerKey: (inner: I) => Unawaited<M, N> | Nullish,
    comparer?: C | EqualityComparer<K | N>,
  ): Sequence<M, T>;
  antiJoin(inner: unknown, outerKey: Callback, innerKey: Callback, comparer?: unknown): unknown {
    return join(this, 'anti', inner, outerKey, innerKey, undefined, comparer);
  }
}

type KeySelector = (row: unknown) => unknown;

/** The comparer may stand where the optional result selector would. */
function join(
  outer: Family<unknown, Mode>,
  kind: JoinKind | 'right',
  inner: unknown,
  outerKey: Callback,
  innerKey: Callback,
  result: unknown,
  comparer: unknown,
): unknown {
  if (comparer === undefined && typeof result === 'object' && isEqualityComparer(result)) {
    return join(outer, kind, inner, outerKey, innerKey, undefined, result);
  }
  const operation = kind === 'inner' ? 'join' : `${kind}Join`;
  const rows = outer.adopt(inner, operation, 'inner');
  const sides = joinSides(operation, outer.query, rows, outerKey as KeySelector, innerKey as KeySelector, comparer);
  outer.checkCallback(operation, 'resultSelector', result);
  const combine = (result ?? pair) as typeof pair;
  if (kind === 'right') {
    const swapped = {
      outer: rows,
      inner: sides.outer,
      outerKey: sides.innerKey,
      innerKey: sides.outerKey,
      plan: sides.plan,
    };
    return outer.derive(new Join('left', swapped, (right, left) => combine(left, right)));
  }
  if (kind !== 'group') return outer.derive(new Join(kind, sides, combine));
  const wrap = outer.makeEnumerable;
  return outer.derive(new Join(kind, sides, (row, matches) => combine(row, wrap(matches as Query<unknown>))));
}
