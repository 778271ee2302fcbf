import { ConcurrentDictionary } from 'hashlinq/concurrent';
import { scatter, seededRandom } from '../data/random.js';
import { scaled } from '../data/tables.js';
import { spell } from '../data/text.js';

export const ENTRIES = scaled(1e6);
export const KEY_KINDS = ['int', 'string'] as const;
export type KeyKind = (typeof KEY_KINDS)[number];
export type Key = number | string;

/** Each call makes new strings, as a parser would. */
function keysOf(kind: KeyKind, ids: Int32Array): Key[] {
  const text = kind === 'string' ? spell(ids, 'ascii') : undefined;
  return Array.from(ids, (id, row) => (text ? text(row) : scatter(id)));
}

/** The keys of a table. A key's value is its position. */
export function tableKeys(kind: KeyKind, count = ENTRIES): Key[] {
  return keysOf(
    kind,
    Int32Array.from({ length: count }, (_, id) => id),
  );
}

/** Keys of the table, drawn at random. */
export function probeKeys(kind: KeyKind, count: number): Key[] {
  const random = seededRandom(1);
  return keysOf(
    kind,
    Int32Array.from({ length: count }, () => random() * ENTRIES),
  );
}

export function sharedTable(keys: ArrayLike<Key>): ConcurrentDictionary<Key, number> {
  const table = new ConcurrentDictionary<Key, number>();
  for (let i = 0; i < keys.length; i++) table.set(keys[i], i);
  return table;
}
