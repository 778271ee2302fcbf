import { wrongType } from '../arguments.js';
import type { ComparerLike } from '../comparers/types.js';
import type { ChunkedColumn } from '../engine/columns/column.js';
import { type NumberArray, NumberChunk } from '../engine/columns/number-chunk.js';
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
  const chunks = column.chunks;
  if (column.length === 0 || !chunks.every((chunk) => chunk instanceof NumberChunk)) {
    return [{ keys: column.read('keys'), ordering }];
  }
  return numberParts(chunks, column).map((keys) => ({ keys, ordering }));
}

/** Typed arrays that sort as the column does: whether a row has a value, then the value, in halves if it has 64 bits. */
function numberParts(chunks: readonly NumberChunk[], { length, starts }: ChunkedColumn): NumberArray[] {
  const present = chunks.some((chunk) => chunk.valid !== null) ? new Uint8Array(length).fill(1) : null;
  const isWide = chunks[0].halves !== null;
  if (chunks.length === 1 && present === null && !isWide) return [chunks[0].items as NumberArray];

  const highs = new Float64Array(length);
  const lows = new Uint32Array(isWide ? length : 0);
  chunks.forEach(({ items, halves, unsigned, valid }, index) => {
    const start = starts[index];
    if (halves === null) highs.set(items as NumberArray, start);
    else {
      for (let row = 0; row < items.length; row++) {
        highs[start + row] = unsigned ? halves[row * 2 + 1] >>> 0 : halves[row * 2 + 1];
        lows[start + row] = halves[row * 2];
      }
    }
    if (valid !== null) present!.set(valid, start);
  });
  const parts = isWide ? [highs, lows] : [highs];
  if (present === null) return parts;
  // Nulls must tie, whatever lies under them.
  for (const part of parts) for (let row = 0; row < length; row++) if (present[row] === 0) part[row] = 0;
  return [present, ...parts];
}
