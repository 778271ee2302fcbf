import type { Plan } from '../../comparers/plan.js';
import { ABSENT, KeyIndex } from '../../engine/keys/key-index.js';
import { COLLECTION_USAGE } from './hashed.js';
import { walkIndex } from './owned-index.js';

/** The values of one key of a `MultiDictionary`, in order of arrival. Only a large set is an index. */
export type ValueGroup<V> = V[] | KeyIndex<V>;

/** A set is scanned up to this size: most keys have few values, and an index for each would be dear. */
const MAX_SCANNED = 16;

export function groupSize<V>(group: ValueGroup<V>): number {
  return Array.isArray(group) ? group.length : group.size;
}

/** A new array. */
export function groupValues<V>(group: ValueGroup<V>): V[] {
  return Array.isArray(group) ? group.slice() : [...walkIndex(group, (value) => value)];
}

export function groupHas<V>(group: ValueGroup<V>, value: V, plan: Plan): boolean {
  return Array.isArray(group) ? indexOf(group, value, plan) >= 0 : group.find(value) !== ABSENT;
}

/** Adds a value that a set lacks, and returns the set, which may be a new one. */
export function addToSet<V>(group: ValueGroup<V>, value: V, plan: Plan): ValueGroup<V> {
  if (!Array.isArray(group)) {
    group.add(value);
  } else if (group.length < MAX_SCANNED) {
    group.push(value);
  } else {
    const index = new KeyIndex<V>(plan, COLLECTION_USAGE);
    for (const each of [...group, value]) index.add(each);
    return index;
  }
  return group;
}

export function deleteFromGroup<V>(group: ValueGroup<V>, value: V, plan: Plan): boolean {
  if (!Array.isArray(group)) return group.remove(value) !== ABSENT;
  const index = indexOf(group, value, plan);
  if (index >= 0) group.splice(index, 1);
  return index >= 0;
}

function indexOf<V>(values: readonly V[], value: V, plan: Plan): number {
  if (plan.kind === 'default' && typeof value !== 'object' && !Number.isNaN(value)) return values.indexOf(value);
  for (let i = 0; i < values.length; i++) if (plan.equals(values[i], value)) return i;
  return -1;
}
