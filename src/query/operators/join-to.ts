import { wrongType } from '../../checks/arguments.js';
import { checkSynchronous } from '../../checks/promises.js';
import { Dictionary } from '../../collections/hashed/dictionary.js';
import type { MultiDictionary } from '../../collections/hashed/multi-dictionary.js';
import type { KeyIndex } from '../../engine/keys/key-index.js';
import type { ExistingTable, MapLike } from '../cursors/inner-side.js';
import { Join } from '../cursors/join.js';
import { pair } from '../cursors/join-stage.js';
import { Family, type Mode, type Sequence, type Unawaited } from '../family.js';
import { Lookup } from '../lookup.js';
import type { JoinKey, KeysCanBeEqual } from './join-keys.js';
import type { Nullish } from './types.js';

/** A `Dictionary`, a `Map`, or any other map. Its groupings are not the rows of a `Lookup`, so that is none. */
interface Table<K, V> extends Iterable<readonly [K, V]> {
  get(key: K): V | undefined;
  has(key: K): boolean;
}

/** By its `has`, the compiler knows the keys of any other table too, and so blames them first if they cannot match. */
type Groups<K, V> = (Lookup<K, V> | MultiDictionary<K, V>) & { has(key: K): boolean };

export abstract class JoinToOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * Like `join`, but to a table that exists, as it stands and under its own comparer, so that nothing is built: a
   * `Lookup`, a `MultiDictionary`, a `Dictionary` or any `ReadonlyMap`. The inner side is each value of the key.
   *
   * @example
   * ```ts
   * const names = new Dictionary([[1, 'one']]);
   * from([1, 2]).joinTo(names, (n) => n).toArray(); // => [[1, 'one']]
   * ```
   */
  joinTo<N, I, const K extends JoinKey = N>(
    this: KeysCanBeEqual<K, N>,
    table: Groups<N, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
  ): Sequence<M, [outer: T, inner: I]>;
  /** The same, with a `result` in the place of each pair. */
  joinTo<N, I, R, const K extends JoinKey = N>(
    this: KeysCanBeEqual<K, N>,
    table: Groups<N, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    result: (outer: T, inner: I) => Unawaited<M, R>,
  ): Sequence<M, R>;
  /** To the values of a map. */
  joinTo<N, I, const K extends JoinKey = N>(
    this: KeysCanBeEqual<K, N>,
    table: Table<N, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
  ): Sequence<M, [outer: T, inner: I]>;
  /** The same, with a `result` in the place of each pair. */
  joinTo<N, I, R, const K extends JoinKey = N>(
    this: KeysCanBeEqual<K, N>,
    table: Table<N, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    result: (outer: T, inner: I) => Unawaited<M, R>,
  ): Sequence<M, R>;
  joinTo(table: unknown, outerKey: unknown, result?: unknown): unknown {
    return joinTo(this, 'joinTo', table, outerKey, result);
  }

  /**
   * Like `joinTo`, but an element without a match is kept, paired with `undefined`.
   *
   * @example
   * ```ts
   * from([1, 2]).leftJoinTo(new Map([[1, 'one']]), (n) => n).toArray(); // => [[1, 'one'], [2, undefined]]
   * ```
   */
  leftJoinTo<N, I, const K extends JoinKey = N>(
    this: KeysCanBeEqual<K, N>,
    table: Groups<N, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
  ): Sequence<M, [outer: T, inner: I | undefined]>;
  /** The same, with a `result` in the place of each pair. */
  leftJoinTo<N, I, R, const K extends JoinKey = N>(
    this: KeysCanBeEqual<K, N>,
    table: Groups<N, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    result: (outer: T, inner: I | undefined) => Unawaited<M, R>,
  ): Sequence<M, R>;
  /** To the values of a map. */
  leftJoinTo<N, I, const K extends JoinKey = N>(
    this: KeysCanBeEqual<K, N>,
    table: Table<N, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
  ): Sequence<M, [outer: T, inner: I | undefined]>;
  /** The same, with a `result` in the place of each pair. */
  leftJoinTo<N, I, R, const K extends JoinKey = N>(
    this: KeysCanBeEqual<K, N>,
    table: Table<N, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    result: (outer: T, inner: I | undefined) => Unawaited<M, R>,
  ): Sequence<M, R>;
  leftJoinTo(table: unknown, outerKey: unknown, result?: unknown): unknown {
    return joinTo(this, 'leftJoinTo', table, outerKey, result);
  }
}

function joinTo(
  outer: Family<unknown, Mode>,
  operation: 'joinTo' | 'leftJoinTo',
  table: unknown,
  outerKey: unknown,
  result: unknown,
): unknown {
  const map = table as MapLike<unknown, unknown> | Nullish;
  if (typeof map?.get !== 'function' || typeof map.has !== 'function') {
    throw wrongType(operation, 'table', 'a Lookup, a Dictionary or a Map (for a sequence, use join)', table);
  }
  checkSynchronous(operation, 'outerKeySelector', outerKey);
  outer.checkCallback(operation, 'resultSelector', result);
  const sides = { outer: outer.query, outerKey: outerKey as (row: unknown) => unknown, table: tableOf(map) };
  return outer.derive(new Join(operation === 'joinTo' ? 'inner' : 'left', sides, (result ?? pair) as typeof pair));
}

function tableOf(map: MapLike<unknown, unknown>): ExistingTable<unknown, unknown> {
  if (map instanceof Lookup) return { index: map._$groups.index, rows: map._$groups };
  // A subclass with a `get` of its own is asked through that.
  if (!(map instanceof Dictionary) || map.get !== Dictionary.prototype.get) return { map };
  const { _$index: index } = map;
  const rows = {
    get grouped(): unknown[] {
      return index.values!;
    },
    starts: null,
  };
  return { index: index as KeyIndex<unknown>, rows };
}
