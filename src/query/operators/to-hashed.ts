import { checkOptionalFunction } from '../../arguments.js';
import { Dictionary } from '../../collections/hashed/dictionary.js';
import { HashSet } from '../../collections/hashed/hash-set.js';
import { checkEntry, checkKey, duplicateKey } from '../../collections/map-collection.js';
import { isEqualityComparer, toEqualityComparer } from '../../comparers/equality.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { type Consumer, drain, identity, selectAll } from '../blocks.js';
import { type Query, STOP } from '../pipeline.js';
import { terminal } from '../terminal.js';

function keyOfEntry(entry: unknown): unknown {
  checkEntry('toDictionary', entry);
  return (entry as unknown[])[0];
}

function valueOfEntry(entry: unknown): unknown {
  return (entry as unknown[])[1];
}

export function toDictionary<T, K, V>(
  source: Query<T>,
  key?: unknown,
  element?: unknown,
  comparer?: unknown,
): Query<Dictionary<K, V>> {
  const operation = 'toDictionary';
  if (comparer === undefined && isEqualityComparer(element)) return toDictionary(source, key, undefined, element);
  if (comparer === undefined && element === undefined && isEqualityComparer(key)) {
    return toDictionary(source, undefined, undefined, key);
  }
  checkOptionalFunction(operation, 'keySelector', key);
  checkOptionalFunction(operation, 'elementSelector', element);
  const equality = toEqualityComparer(operation, comparer as EqualityComparer<K>);
  const keySelector = (key ?? keyOfEntry) as (item: T) => K;
  const elementSelector = (element ?? (key === undefined ? valueOfEntry : identity)) as (item: T) => V;
  return terminal(source, (cursor, run) => {
    const dictionary = new Dictionary<K, V>(equality);
    dictionary.ensureCapacity(Math.min(Math.max(source.knownCount(), 0), 2 ** 24));
    const consumer: Consumer<T> = {
      takeBlock: (block) =>
        dictionary.addBlock(operation, selectAll(block, keySelector), selectAll(block, elementSelector)),
      takeOne: (item) => {
        const itemKey = keySelector(item);
        const value = elementSelector(item);
        checkKey(operation, itemKey);
        if (!dictionary.tryAdd(itemKey, value)) throw duplicateKey(operation, itemKey);
      },
    };
    return () => (drain(cursor, run, consumer) ? dictionary : STOP);
  });
}

export function toHashSet<T>(source: Query<T>, comparer?: unknown): Query<HashSet<T>> {
  const equality = toEqualityComparer('toHashSet', comparer as EqualityComparer<T>);
  return terminal(source, (cursor, run) => {
    const set = new HashSet<T>(equality);
    const consumer: Consumer<T> = {
      takeBlock: (block) => set.addBlock(selectAll(block, identity)),
      takeOne: (item) => set.add(item),
    };
    return () => (drain(cursor, run, consumer) ? set : STOP);
  });
}
