import { wrongType } from '../checks/arguments.js';
import { PlanWriter } from '../columnar/plan/writer.js';
import { atOnce, execute } from '../columnar/run/execute.js';
import { StoredColumn } from '../columnar/storage/column.js';
import { boxed, chunkOf } from '../columnar/storage/encode.js';
import { asDecimal } from '../columnar/storage/values.js';
import type { ComparerLike } from '../comparers/types.js';
import { type Ordering, orderingOf } from '../engine/sort/level.js';
import { arraysOf, positionIn, tableIn, WHOLE_NUMBERS } from './bare-query.js';
import { columnIn, keyColumnOf } from './key-columns.js';
import { type Argument, checkKey, checkLength, checkOptions, isBigNum, lostScale } from './read.js';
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
  const { parts, length } = checkKey(OPERATION, 'keys', keys);
  const directions = forEachColumn('descending', options.descending ?? false, parts.length);
  const comparers = forEachColumn('comparer', options.comparer, parts.length);
  const writer = new PlanWriter();
  const table = tableIn(writer, OPERATION, length);
  const levels = parts.map((part, i) => {
    const descending = directions[i];
    if (typeof descending !== 'boolean') throw wrongType(OPERATION, 'descending', 'a boolean', descending);
    const ordering = orderingOf(OPERATION, comparers[i] as ComparerLike<unknown>, descending);
    return { term: columnIn(writer, table, sortColumnOf(part, ordering)), ordering: writer.external(ordering) };
  });
  const order = writer.node({ type: 'order', operator: OPERATION, inputs: [table], levels, limit: Infinity });
  const planned = writer.finish([writer.column(order, 'the position', WHOLE_NUMBERS, [positionIn(writer, table)])]);
  return atOnce(execute(planned, (run) => arraysOf(run, [Int32Array])))[0] as Int32Array;
}

/** An array is sorted by its values as they are, unless those are decimals. */
function sortColumnOf(part: Argument, { kind }: Ordering): StoredColumn {
  const { column } = part;
  if (!Array.isArray(column)) return keyColumnOf(part, { isShown: kind !== 'default' });
  if (kind !== 'default' || !column.some(isBigNum)) return new StoredColumn('other', [boxed(column, null, 'other')]);
  const decimals = column.map((value) => (value === null || value === undefined ? null : asDecimal(value)));
  if (!decimals.includes(undefined)) return new StoredColumn('decimal', [chunkOf(decimals, 'decimal')]);
  throw lostScale(OPERATION);
}

function forEachColumn(name: string, option: unknown, columns: number): readonly unknown[] {
  if (!Array.isArray(option)) return new Array<unknown>(columns).fill(option);
  checkLength(OPERATION, name, option.length, 'the list of key columns', columns);
  return option;
}
