import { wrongType } from '../checks/arguments.js';
import type { ComparerLike } from '../comparers/types.js';
import type { ChunkedColumn } from '../engine/columns/column.js';
import { type BigIntArray, halvesOf, type NumberArray, NumberChunk } from '../engine/columns/number-chunk.js';
import { type Ordering, orderingOf, type SortLevel } from '../engine/sort/level.js';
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

function levelsOf(column: ChunkedColumn, ordering: Ordering): SortLevel[] {
  if (ordering.kind !== 'default') return [{ keys: column.read('values'), ordering }];
  return (numberParts(column) ?? [column.read('ranks')]).map((keys) => ({ keys, ordering }));
}

/**
 * Typed arrays that sort as a column of numbers does: whether a row has a value, then the value, in halves if it has
 * 64 bits. `null` for any other column.
 */
function numberParts(column: ChunkedColumn): NumberArray[] | null {
  const { length, segments } = column;
  const [first] = segments;
  if (segments.length === 1 && first instanceof NumberChunk && first.valid === null && !first.isLong) {
    return [first.items as NumberArray];
  }
  if (length === 0 || !segments.every((segment) => segment.length === 0 || segment.slice(0, 1) instanceof NumberChunk))
    return null;

  const highs = new Float64Array(length);
  let lows: Uint32Array | undefined;
  let present: Uint8Array | undefined;
  column.forEachBlock(0, length, (chunk, start) => {
    const { items, width, valid, isLong } = chunk as NumberChunk;
    if (isLong) {
      const halves = halvesOf(items as BigIntArray);
      lows ??= new Uint32Array(length);
      for (let row = 0; row < items.length; row++) {
        highs[start + row] = width === 'uint64' ? halves[row * 2 + 1] >>> 0 : halves[row * 2 + 1];
        lows[start + row] = halves[row * 2];
      }
    } else highs.set(items as NumberArray, start);
    if (valid === null) return;
    present ??= new Uint8Array(length).fill(1);
    for (let row = 0; row < items.length; row++) {
      if (valid.bitAt(row) === 1) continue;
      // Nulls must tie, whatever lies under them.
      present[start + row] = highs[start + row] = 0;
      if (lows !== undefined) lows[start + row] = 0;
    }
  });
  return [present, highs, lows].filter((part) => part !== undefined);
}
