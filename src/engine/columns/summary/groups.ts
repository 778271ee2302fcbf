import { outOfRange } from '../../../checks/arguments.js';
import { KeyTable, type Parts } from '../key-table.js';
import { BLOCK_ROWS } from '../protocol.js';
import type { Space } from '../space.js';

/**
 * Shows `visit` the groups of a block of rows at a time, and returns the first row of each group. Every id so far is
 * below `room`, which grows in few steps.
 */
export function findGroups(
  space: Space,
  { columns, plans }: Parts,
  visit: (ids: Int32Array, start: number, room: number) => void,
): Int32Array {
  const { length } = columns[0];
  const table = new KeyTable(space, plans, true, 0, length);
  let ids = new Int32Array(Math.min(BLOCK_ROWS, length));
  let firstRows: Int32Array = new Int32Array(0);
  let groups = 0;
  for (let start = 0; start < length; start += BLOCK_ROWS) {
    if (length - start < ids.length) ids = ids.subarray(0, length - start);
    table.write(columns, start, start + ids.length, true, ids);
    const count = table.count;
    if (count > firstRows.length) {
      const known = firstRows;
      firstRows = new Int32Array(roomFor(count, start + ids.length, length));
      firstRows.set(known);
    }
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

/** The same for ids that come from the caller: the kernel checks no bounds. An id of -1, as from a join, is in no group. */
export function visitGroups(
  operation: string,
  { instance }: Space,
  allIds: Int32Array,
  groups: number,
  visit: (ids: Int32Array, start: number) => void,
): void {
  for (let start = 0; start < allIds.length; start += BLOCK_ROWS) {
    const ids = allIds.subarray(start, start + BLOCK_ROWS);
    instance?.sendIds(ids);
    let row = instance?.exports.areGroups(ids.length, groups) ? ids.length : 0;
    while (row < ids.length && (ids[row] + 1) >>> 0 <= groups) row++;
    if (row < ids.length) {
      throw outOfRange(operation, 'each of groups.ids', `below the ${groups} of groups.firstRows`, ids[row]);
    }
    visit(ids, start);
  }
}
