import { wrongType } from '../checks/arguments.js';
import { levelsOf } from '../columnar/operators/sort-levels.js';
import type { ComparerLike } from '../comparers/types.js';
import { orderingOf } from '../engine/sort/level.js';
import { sortRows } from '../engine/sort/sort.js';
import { checkLength, checkOptions, readKey } from './read.js';
import type { KeyColumns } from './types.js';

/**
 * The options of {@link sortIndices}. Each is one setting for all columns, or an array with one for each.
 *
 * @example
 * ```ts
 * const options: SortOptions = { descending: [false, true] };
 * sortIndices([['b', 'a', 'a'], [1, 2, 3]], options); // => Int32Array.of(2, 1, 0)
 * ```
 */
export interface SortOptions {
  readonly descending?: boolean | readonly boolean[];
  readonly comparer?: ComparerLike<never> | readonly (ComparerLike<never> | undefined)[];
}

const OPERATION = 'sortIndices';

/**
 * The positions of the rows in sorted order, by the first column, then by the second, and so on. The sort is
 * stable, and nulls come first, as in `orderBy`.
 *
 * @example
 * ```ts
 * const scores = Float64Array.of(2.5, 9, 4);
 * gather(['Ana', 'Bo', 'Cy'], sortIndices(scores, { descending: true })); // => ['Bo', 'Cy', 'Ana']
 * ```
 */
export function sortIndices(keys: KeyColumns, options: SortOptions = {}): Int32Array {
  checkOptions(OPERATION, options, ['descending', 'comparer']);
  const { columns, length } = readKey(OPERATION, 'keys', keys);
  const directions = forEachColumn('descending', options.descending ?? false, columns.length);
  const comparers = forEachColumn('comparer', options.comparer, columns.length);
  const levels = columns.flatMap((column, i) => {
    const descending = directions[i];
    if (typeof descending !== 'boolean') throw wrongType(OPERATION, 'descending', 'a boolean', descending);
    return levelsOf(column, orderingOf(OPERATION, comparers[i] as ComparerLike<unknown>, descending));
  });
  const positions = sortRows(levels, length);
  return Array.isArray(positions) ? new Int32Array(positions) : positions;
}

function forEachColumn(name: string, option: unknown, columns: number): readonly unknown[] {
  if (!Array.isArray(option)) return new Array<unknown>(columns).fill(option);
  checkLength(OPERATION, name, option.length, 'the list of key columns', columns);
  return option;
}
