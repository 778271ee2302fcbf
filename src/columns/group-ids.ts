import { toPlan } from '../comparers/equality.js';
import type { EqualityComparer } from '../comparers/types.js';
import { keyIds } from './key-ids.js';
import { checkOptions, readKey } from './read.js';
import type { KeyColumns } from './types.js';

/**
 * The options of {@link groupIds}.
 *
 * @example
 * ```ts
 * const options: GroupOptions = { comparer: StringComparer.ordinalIgnoreCase };
 * groupIds(['a', 'A'], options).ids; // => Int32Array.of(0, 0)
 * ```
 */
export interface GroupOptions {
  /** Says which keys are equal. A key of several columns is an array to it: see `EqualityComparer.tuple`. */
  readonly comparer?: EqualityComparer<never>;
}

/**
 * The groups of a table, numbered from 0 in order of first appearance.
 *
 * @example
 * ```ts
 * const groups: Groups = groupIds(['b', 'b', 'a']);
 * groups; // => { ids: Int32Array.of(0, 0, 1), firstRows: Int32Array.of(0, 2) }
 * ```
 */
export interface Groups {
  /** The group of each row. */
  readonly ids: Int32Array;
  /** The first row of each group. */
  readonly firstRows: Int32Array;
}

/**
 * Groups rows by a key of one column or several. Null keys form a group too.
 *
 * @example
 * ```ts
 * const cities = ['Oslo', 'Lima', 'Oslo'];
 * const groups = groupIds(cities);
 * gather(cities, groups.firstRows); // => ['Oslo', 'Lima']
 * groupSum(groups, [1, 2, 4]); // => Float64Array.of(5, 2)
 * ```
 */
export function groupIds(keys: KeyColumns, options: GroupOptions = {}): Groups {
  checkOptions('groupIds', options, ['comparer']);
  const plan = toPlan('groupIds', options.comparer);
  const { built, limit } = keyIds('groupIds', readKey('groupIds', 'keys', keys), null, plan);
  return { ids: built, firstRows: renumber(built, limit) };
}

/** Puts ids in order of first appearance, which dictionaries and nulls upset, and returns their first rows. */
function renumber(ids: Int32Array, limit: number): Int32Array {
  const firstRows = new Int32Array(limit);
  let groups = 0;
  let row = 0;
  for (; row < ids.length && ids[row] <= groups; row++) if (ids[row] === groups) firstRows[groups++] = row;
  if (row < ids.length) {
    const renamed = new Int32Array(limit).fill(-1);
    for (let id = 0; id < groups; id++) renamed[id] = id;
    for (; row < ids.length; row++) {
      if (renamed[ids[row]] < 0) {
        renamed[ids[row]] = groups;
        firstRows[groups++] = row;
      }
      ids[row] = renamed[ids[row]];
    }
  }
  return groups === limit ? firstRows : firstRows.slice(0, groups);
}
