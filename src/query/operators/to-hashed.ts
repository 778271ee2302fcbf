import { checkSynchronous, settled } from '../../checks/promises.js';
import { Dictionary } from '../../collections/hashed/dictionary.js';
import { HashSet } from '../../collections/hashed/hash-set.js';
import { checkEntry, checkKey, duplicateKey } from '../../collections/map-collection.js';
import { isEqualityComparer, toEqualityComparer, toPlan } from '../../comparers/equality.js';
import { HashWatch } from '../../comparers/key-watch.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { type Consumer, drain, identity, selectAll } from '../blocks.js';
import { type Answer, Family, type Mode, type Receiver, type Unawaited } from '../family.js';
import { GroupCollector } from '../groups.js';
import { Lookup } from '../lookup.js';
import { STOP } from '../pipeline.js';
import { terminal } from '../terminal.js';

export abstract class ToHashedOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * The distinct elements in a new `HashSet`.
   *
   * @example
   * ```ts
   * from(['a', 'A']).toHashSet(StringComparer.ordinalIgnoreCase).size; // => 1
   * ```
   */
  toHashSet<S>(this: Receiver<M, S>): Answer<M, HashSet<S>>;
  /** The same with a comparer, which becomes part of the type. */
  toHashSet<S, C extends EqualityComparer<S> = EqualityComparer<S>>(
    this: Receiver<M, S>,
    comparer: C | NoInfer<EqualityComparer<S>> | undefined,
  ): Answer<M, HashSet<S, C>>;
  toHashSet(comparer?: unknown): unknown {
    const equality = toEqualityComparer('toHashSet', comparer as EqualityComparer<T>);
    const filled = terminal(this.query, (cursor, run) => {
      const set = new HashSet<T>(equality);
      const consumer: Consumer<T> = {
        takeBlock: (block) => set._$addBlock(selectAll(block, identity)),
        takeOne: (item) => set.add(item),
      };
      return () => (drain(cursor, run, consumer) ? set : STOP);
    });
    return this.answer(filled);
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
  toDictionary<K, V>(this: Receiver<M, readonly [K, V]>): Answer<M, Dictionary<K, V>>;
  /** A `Dictionary` of the elements by key. */
  toDictionary<K>(key: (item: T) => Unawaited<M, K>): Answer<M, Dictionary<K, T>>;
  /** A `Dictionary` of what `element` selects. */
  toDictionary<K, V>(
    key: (item: T) => Unawaited<M, K>,
    element: (item: T) => Unawaited<M, V>,
  ): Answer<M, Dictionary<K, V>>;
  /** A `Dictionary` of pairs, with a comparer that becomes part of the type. */
  toDictionary<K, V, C extends EqualityComparer<K>>(
    this: Receiver<M, readonly [K, V]>,
    comparer: (C & EqualityComparer<K>) | undefined,
  ): Answer<M, Dictionary<K, V, C>>;
  /** A `Dictionary` of the elements by key, with a comparer that becomes part of the type. */
  toDictionary<K, C extends EqualityComparer<K>>(
    key: (item: T) => Unawaited<M, K>,
    comparer: (C & EqualityComparer<K>) | undefined,
  ): Answer<M, Dictionary<K, T, C>>;
  /** A `Dictionary` of what `element` selects, with a comparer that becomes part of the type. */
  toDictionary<K, V, C extends EqualityComparer<K>>(
    key: (item: T) => Unawaited<M, K>,
    element: (item: T) => Unawaited<M, V>,
    comparer: (C & EqualityComparer<K>) | undefined,
  ): Answer<M, Dictionary<K, V, C>>;
  toDictionary(key?: unknown, element?: unknown, comparer?: unknown): unknown {
    const operation = 'toDictionary';
    if (comparer === undefined && isEqualityComparer(element)) [element, comparer] = [undefined, element];
    if (comparer === undefined && element === undefined && isEqualityComparer(key)) [key, comparer] = [undefined, key];
    if (key !== undefined) checkSynchronous(operation, 'keySelector', key);
    this.checkCallback(operation, 'elementSelector', element);
    const equality = toEqualityComparer(operation, comparer as EqualityComparer<unknown>);
    const keySelector =
      key === undefined
        ? keyOfEntry
        : (item: T) => settled('toDictionary: keySelector', (key as (item: T) => unknown)(item), item);
    const elementSelector = (element ?? (key === undefined ? valueOfEntry : identity)) as (item: T) => unknown;
    const filled = terminal(this.query, (cursor, run) => {
      const dictionary = new Dictionary<unknown, unknown>(equality);
      dictionary.ensureCapacity(Math.min(Math.max(this.query.knownCount(), 0), 2 ** 24));
      const watch = new HashWatch(dictionary._$index.plan);
      const consumer: Consumer<T> = {
        takeBlock: (block) =>
          dictionary._$addBlock(operation, selectAll(block, keySelector, watch), selectAll(block, elementSelector)),
        takeOne: (item) => {
          const itemKey = keySelector(item);
          watch.follow(itemKey);
          const value = elementSelector(item);
          checkKey(operation, itemKey);
          if (!dictionary.tryAdd(itemKey, value)) throw duplicateKey(operation, itemKey);
        },
      };
      return () => (drain(cursor, run, consumer) ? dictionary : STOP);
    });
    return this.answer(filled);
  }

  /**
   * Groups the elements by key at once, into a `Lookup`.
   *
   * @example
   * ```ts
   * from(['a', 'bb', 'c']).toLookup((s) => s.length).get(1).toArray(); // => ['a', 'c']
   * ```
   */
  toLookup<S, K>(
    this: Receiver<M, S>,
    key: (item: S) => Unawaited<M, K>,
    comparer?: EqualityComparer<K>,
  ): Answer<M, Lookup<K, S>>;
  /** A `Lookup` of what `element` selects. */
  toLookup<K, E>(
    key: (item: T) => Unawaited<M, K>,
    element: (item: T) => Unawaited<M, E>,
    comparer?: EqualityComparer<K>,
  ): Answer<M, Lookup<K, E>>;
  toLookup(key: (item: T) => unknown, element?: unknown, comparer?: unknown): unknown {
    if (comparer === undefined && isEqualityComparer(element)) [element, comparer] = [undefined, element];
    checkSynchronous('toLookup', 'keySelector', key);
    this.checkCallback('toLookup', 'elementSelector', element);
    const plan = toPlan('toLookup', comparer);
    const elementSelector = (element ?? identity) as (item: T) => unknown;
    const filled = terminal(this.query, (cursor, run) => {
      const usage = { lasting: true, keys: 0, blockWork: cursor.expected() };
      const groups = new GroupCollector(plan, usage, cursor.expected(), key, elementSelector, false);
      groups.borrowFrom(cursor);
      return () => {
        if (!drain(cursor, run, groups)) return STOP;
        groups.indexer.returnBatch();
        groups.index.endBlocks();
        groups.seal();
        return Lookup.of(groups, this.makeGrouping);
      };
    });
    return this.answer(filled);
  }
}

function keyOfEntry(entry: unknown): unknown {
  checkEntry('toDictionary', entry);
  return (entry as unknown[])[0];
}

function valueOfEntry(entry: unknown): unknown {
  return (entry as unknown[])[1];
}
