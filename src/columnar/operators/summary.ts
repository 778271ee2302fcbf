import { CapacityError } from '../../checks/errors.js';
import { keyVectors, TermKeys } from '../keys/keys.js';
import { inputsOf, type Leaf, type Summary } from '../plan/plan.js';
import type { Run } from '../run/run.js';
import { type Cursor, type Open, ScanCursor } from './cursors.js';
import { Measures } from './measures.js';
import { roomFor } from './summary/groups.js';

/** A count is an int32. */
const MAX_ROWS = 2 ** 31 - 1;

/** Takes each block through its keys and then through the aggregates that will be read. It keeps no rows. */
export function openSummary(open: Open, run: Run, { key, inputs, operator }: Summary, leaves: readonly Leaf[]): Cursor {
  const input = open(run, inputs[0], [...inputsOf(leaves, 0), ...(key?.terms ?? [])]);
  const { registers } = input;
  const { machine } = registers;
  const rows = Math.min(input.expected(), run.rows);
  const keys = key && new TermKeys(run.space, key, true, 0, rows);
  const measures = new Measures(run, rows, key === null);
  run.parts.push(keys, measures);
  const results = leaves.map((leaf) => measures.include(leaf));
  let groups = 0;
  while (input.next()) {
    if (input.given > MAX_ROWS)
      throw new CapacityError(`${operator}: it takes at most ${MAX_ROWS} rows. Do both sides of a join repeat a key?`);
    const ids = keys?.write(registers, keyVectors(input, operator, key!), true) ?? machine.zeros;
    const known = groups;
    groups = keys?.count ?? 1;
    if (groups > measures.room) measures.start(roomFor(groups, input.given, Math.max(registers.rows, input.given * 2)));
    const firstRows = registers.take();
    machine.steps.newRows(firstRows, ids, known, groups);
    measures.add({ scope: input, ids, known, groups, firstRows });
  }
  const length = key === null ? 1 : groups;
  measures.start(length);
  return new ScanCursor(run, { length, columns: new Map(leaves.map((leaf, i) => [leaf, results[i](length)])) });
}
