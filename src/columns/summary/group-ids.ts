import { inSpace } from '../../columnar/machine/space.js';
import { findGroups } from '../../columnar/operators/summary/groups.js';
import { toPlan } from '../../comparers/equality.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { checkOptions, partsOf, readKey } from '../read.js';
import type { KeyColumns } from '../types.js';

/**
 * The options of {@link groupIds}, `summarizeBy` and `createIndex`.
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
  const key = readKey('groupIds', 'keys', keys);
  return inSpace('call', key.length, (space) => {
    const ids = new Int32Array(key.length);
    return {
      ids,
      firstRows: findGroups(space, partsOf(key, plan, key.isList), (block) =>
        space.machine.copyInts(block.ids, block.count, ids, block.start),
      ),
    };
  });
}
