import { keysFor } from '../../columnar/operators/key-terms.js';
import { WatchedNumbering } from '../../columnar/operators/summary/numberings.js';
import { newArray, writeInts } from '../../columnar/run/outputs.js';
import { toPlan } from '../../comparers/equality.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { keyIn } from '../key-columns.js';
import { checkKey, checkOptions } from '../read.js';
import type { KeyColumns } from '../types.js';
import { BareSummary } from './summary.js';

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
  const key = checkKey('groupIds', 'keys', keys);
  const summary = new BareSummary('groupIds', key.length, (writer, table) => keyIn(writer, table, key, plan));
  const firstRows = summary.firstRows();
  const ids = newArray(Int32Array, key.length);
  const arrays = summary.run((run) => {
    let at = 0;
    return new WatchedNumbering(keysFor(run, summary.key, true), (block) => {
      writeInts(run.machine, block, ids, at);
      at += block.count;
    });
  });
  return { ids, firstRows: firstRows(arrays) };
}
