import { toPlan } from '../../comparers/equality.js';
import type { Plan } from '../../comparers/plan.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { KeyTable } from '../../engine/columns/key-table.js';
import { BLOCK_ROWS } from '../../engine/columns/protocol.js';
import { inSpace, type Space } from '../../engine/columns/space.js';
import { widened } from '../../engine/columns/summary/states.js';
import { checkOptions, type Key, partsOf, readKey } from '../read.js';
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
    return { ids, firstRows: findGroups(space, key, plan, (block, start) => ids.set(block, start)) };
  });
}

/**
 * Shows `visit` the groups of a block of rows at a time, and returns the first row of each group. Every id so far is
 * below `room`, which grows in few steps.
 */
export function findGroups(
  space: Space,
  key: Key,
  plan: Plan,
  visit: (ids: Int32Array, start: number, room: number) => void,
): Int32Array {
  const { length } = key;
  const { columns, plans } = partsOf(key, plan, key.isList);
  const table = new KeyTable(space, plans, true, 0, length);
  let ids = new Int32Array(Math.min(BLOCK_ROWS, length));
  let firstRows: Int32Array = new Int32Array(0);
  let groups = 0;
  for (let start = 0; start < length; start += BLOCK_ROWS) {
    if (length - start < ids.length) ids = ids.subarray(0, length - start);
    table.write(columns, start, start + ids.length, true, ids);
    const count = table.count;
    if (count > firstRows.length) firstRows = widened(firstRows, roomFor(count, start + ids.length, length));
    noteFirstRows(ids, start, firstRows, groups, count);
    groups = count;
    visit(ids, start, firstRows.length);
  }
  return groups === firstRows.length ? firstRows : firstRows.slice(0, groups);
}

/** Fresh memory is dear to fill and free until then, so this expects new groups to keep coming at their rate so far. */
function roomFor(groups: number, rowsRead: number, rows: number): number {
  return Math.min(rows, groups * 8, Math.max(groups * 2, Math.ceil((groups * rows) / rowsRead)));
}

function noteFirstRows(ids: Int32Array, start: number, firstRows: Int32Array, known: number, count: number): void {
  for (let row = 0, next = known; next < count; row++) {
    firstRows[next] = start + row;
    next += Number(ids[row] === next);
  }
}
