import { toPlan } from '../../comparers/equality.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { ABSENT, KeyIndex, REMOVED } from '../../engine/keys/key-index.js';
import { COLLECTION_USAGE } from './hashed.js';

/** An empty key index, with a value under each id, for a collection to keep. */
export function createIndex<K, V>(operation: string, comparer: EqualityComparer<K>): KeyIndex<K, V> {
  return new KeyIndex<K, V>(toPlan(operation, comparer), COLLECTION_USAGE, true);
}

/** `add` for keys that mostly repeat: finding a number is so much cheaper that it pays to try that first. */
export function findOrAdd<K, V>(index: KeyIndex<K, V>, key: K): number {
  const id = typeof key === 'number' ? index.find(key) : ABSENT;
  return id === ABSENT ? index.add(key) : id;
}

/** Reads each key of an index that does not change meanwhile, in order of arrival. */
export function* walkIndex<K, V, T>(index: KeyIndex<K, V>, read: (key: K, id: number) => T): Generator<T> {
  for (let id = index.first; id < index.count; id++) {
    const key = index.keys[id];
    if (key !== REMOVED) yield read(key, id);
  }
}
