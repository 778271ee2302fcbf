import { outOfRange } from '../../../checks/arguments.js';
import { KeyTable, keyBlocks, type Parts } from '../../keys/key-table.js';
import { Registers } from '../../machine/machine.js';
import { BLOCK_ROWS } from '../../machine/protocol.js';
import type { Space } from '../../machine/space.js';

// The groups of whole columns, for the column functions.

/** The groups of the rows `start … start + count - 1`. */
export interface GroupedBlock {
  readonly registers: Registers;
  readonly ids: number;
  readonly start: number;
  readonly count: number;
  /** Every id so far is below `groups`, and so below `room`, which grows in few steps. */
  readonly groups: number;
  readonly room: number;
}

/** Shows `visit` a block of rows at a time, and returns the first row of each group. */
export function findGroups(space: Space, { columns, plans }: Parts, visit: (block: GroupedBlock) => void): Int32Array {
  const { length } = columns[0];
  const { machine } = space;
  const table = new KeyTable(space, plans, true, 0, length);
  const registers = new Registers(machine, length);
  const blockAt = keyBlocks(columns);
  let firstRows: Int32Array = new Int32Array(0);
  let groups = 0;
  for (let start = 0; start < length; start += BLOCK_ROWS, registers.used = 0) {
    const count = Math.min(BLOCK_ROWS, length - start);
    const ids = table.write(registers, blockAt(start, count), true);
    const known = groups;
    groups = table.count;
    if (groups > firstRows.length) {
      const old = firstRows;
      firstRows = new Int32Array(roomFor(groups, start + count, length));
      firstRows.set(old);
    }
    const rows = registers.take();
    machine.steps.newRows(rows, ids, known, groups);
    const { words } = machine;
    for (let id = known; id < groups; id++) firstRows[id] = start + words[(rows >>> 2) + id - known];
    visit({ registers, ids, start, count, groups, room: firstRows.length });
  }
  return groups === firstRows.length ? firstRows : firstRows.slice(0, groups);
}

/** Fresh memory is dear to fill and free until then, so this expects new groups to keep coming at their rate so far. */
export function roomFor(groups: number, rowsRead: number, rows: number): number {
  return Math.min(rows, groups * 8, Math.max(groups * 2, Math.ceil((groups * rows) / rowsRead)));
}

/** The same for ids that come from the caller: the kernel checks no bounds. An id of -1, as from a join, is in no group. */
export function visitGroups(
  operation: string,
  { machine }: Space,
  allIds: Int32Array,
  groups: number,
  visit: (block: GroupedBlock) => void,
): void {
  const registers = new Registers(machine, allIds.length);
  for (let start = 0; start < allIds.length; start += BLOCK_ROWS, registers.used = 0) {
    const block = allIds.length <= BLOCK_ROWS ? allIds : allIds.subarray(start, start + BLOCK_ROWS);
    const ids = registers.take();
    machine.words.set(block, ids >>> 2);
    if (!machine.steps.areGroups(ids, block.length, groups)) {
      const stray = block.find((id) => (id + 1) >>> 0 > groups);
      throw outOfRange(operation, 'each of groups.ids', `below the ${groups} of groups.firstRows`, stray);
    }
    visit({ registers, ids, start, count: block.length, groups, room: groups });
  }
}
