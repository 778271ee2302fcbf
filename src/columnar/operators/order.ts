import type { Ordering, Positions, SortLevel } from '../../engine/sort/level.js';
import { sortSlice } from '../../engine/sort/sort.js';
import { compare } from '../expressions/compare.js';
import { Constant } from '../expressions/constant.js';
import { trueRows } from '../expressions/logic.js';
import type { StoredColumn } from '../machine/load.js';
import { rowsOf } from '../machine/vector.js';
import { ANY, checkKind } from '../plan/kinds.js';
import { inputsOf, type Leaf, type Order, type Term } from '../plan/plan.js';
import type { Run } from '../run/run.js';
import { CodedChunk } from '../storage/entries.js';
import { orderValues, toUserValues } from '../storage/values.js';
import { type Cursor, type Open, PositionsCursor, type StoredRows } from './cursors.js';
import { levelsOf } from './sort-levels.js';
import { RowsBuilder, store } from './store.js';

/** Fewer rows than this are not worth weeding out. */
const MIN_CANDIDATES = 1024;
/** More top rows than this, and than the sources have, are held as any other result is. */
const MAX_TOP = 2 ** 20;

/** The first `limit` rows in order. */
export function openOrder(open: Open, run: Run, order: Order, leaves: readonly Leaf[], limit: number): Cursor {
  const terms = [...inputsOf(leaves, 0), ...order.levels.map(({ term }) => term)];
  const [input] = order.inputs;
  const rows =
    limit > Math.max(run.rows, MAX_TOP)
      ? store(open, run, input, terms, { rowBytes: 16 })
      : candidates(open(run, input, terms), order, terms, limit);
  return new PositionsCursor(run).over(rows, sorted(rows, order, limit));
}

function sorted({ length, columns }: StoredRows, { operator, levels }: Order, limit: number): Positions {
  if (length === 0 || limit === 0) return [];
  const keys = levels.flatMap(({ term, ordering }) => {
    const column = columns.get(term)!;
    checkKind(operator, term, column.kind, ANY);
    return keysOf(column, ordering);
  });
  return sortSlice(keys, length, 0, Math.min(limit, length));
}

function keysOf({ kind, data }: StoredColumn, ordering: Ordering): SortLevel[] {
  if (ordering.kind !== 'default') return [{ keys: toUserValues(data.read('values'), kind), ordering }];
  const hasLongValues =
    kind !== 'string' && kind !== 'boolean' && data.segments.some((part) => part instanceof CodedChunk);
  return levelsOf(data, hasLongValues ? { ...ordering, kind: 'custom', compare: orderValues } : ordering);
}

/**
 * Some rows among which are the first `limit`, with ties in their own order. Whenever there are many, it keeps the best.
 * The last of those then bounds the first key of the rows to come, which the kernel checks.
 */
function candidates(cursor: Cursor, order: Order, terms: readonly Term[], limit: number): StoredRows {
  const { run, registers } = cursor;
  const { machine } = registers;
  const [{ term: key, ordering }, second] = order.levels;
  const constant = new Constant(machine);
  const best = new PositionsCursor(run);
  let builder = new RowsBuilder(terms);
  let bound: unknown = null;
  let kind = key.kind as StoredColumn['kind'];
  while (cursor.next()) {
    let { count } = cursor;
    let rows = 0;
    if (bound !== null) {
      // Null and NaN are the smallest keys, and pass no comparison. A tie comes too late, unless a later key may decide.
      const comparison = ordering.descending === (second === undefined) ? 'gt' : 'ge';
      const flags = trueRows(
        registers,
        compare(registers, comparison, cursor.get(key), constant.vector(bound, kind, count)),
      );
      rows = registers.take();
      count = machine.steps.rowsWhere(rows, flags, 0, Number(ordering.descending), 0, count);
      if (count === 0) continue;
    }
    builder.append(registers, count, 0, (term) =>
      rows === 0 ? cursor.get(term) : rowsOf(registers, cursor.get(term), rows, count),
    );
    if (builder.length < Math.max(limit * 2, MIN_CANDIDATES)) continue;

    const stored = builder.finish();
    const positions = sorted(stored, order, limit);
    best.over(stored, positions);
    builder = new RowsBuilder(terms);
    while (best.next()) builder.append(best.registers, best.count, limit * 2, (term) => best.take(term));
    const keys = stored.columns.get(key)!;
    bound = ordering.kind === 'default' && limit > 0 ? keys.data.at(positions[limit - 1], 'values') : null;
    if (Number.isNaN(bound)) bound = null;
    kind = keys.kind;
  }
  return builder.finish();
}
