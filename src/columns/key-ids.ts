import { defaultPlan } from '../comparers/equality.js';
import { isDate, timeOf } from '../comparers/key-kind.js';
import type { Plan } from '../comparers/plan.js';
import { ArrayChunk } from '../engine/columns/chunk.js';
import { ChunkedColumn } from '../engine/columns/column.js';
import { type ColumnIds, columnIds } from '../engine/columns/column-ids.js';
import { NANOSECONDS_PER_MILLISECOND, NumberChunk } from '../engine/columns/number-chunk.js';
import { ABSENT } from '../engine/kernel/protocol.js';
import { CapacityError } from '../errors.js';
import type { Key } from './read.js';

/**
 * Ids for the rows of `build`, and for those of `probe`, which has as many columns. As in the row operators, a
 * join matches no null key, but does match nulls inside a tuple.
 */
export function keyIds(operation: string, build: Key, probe: Key | null, plan: Plan): ColumnIds {
  const idsOfColumn = (index: number, part: Plan, nullsMatch: boolean): ColumnIds => {
    const built = build.columns[index];
    if (probe === null) return columnIds(built, null, part, nullsMatch);
    const probed = probe.columns[index];
    if (built.tick === probed.tick || part.kind !== 'default') return columnIds(built, probed, part, nullsMatch);
    return columnIds(inCommonUnit(built, probed.tick), inCommonUnit(probed, built.tick), part, nullsMatch);
  };
  // A list of one column is that column, unless the comparer expects a tuple of one.
  const asTuple = (build.isTuple || probe?.isTuple) && plan.kind === 'tuple' && plan.parts.length === 1;
  if (build.columns.length === 1 && !asTuple) return idsOfColumn(0, plan, probe === null);

  const count = build.columns.length;
  if (plan.kind !== 'default' && (plan.kind !== 'tuple' || plan.parts.length !== count)) {
    return columnIds(toTuples(build), probe && toTuples(probe), plan, true);
  }
  // Each column is numbered alone, by its fastest path; then pairs of numbers are.
  let ids = idsOfColumn(0, plan.parts[0] ?? plan, true);
  for (let i = 1; i < count; i++) {
    const next = idsOfColumn(i, plan.parts[i] ?? plan, true);
    const pairs = ids.limit * next.limit;
    if (pairs > Number.MAX_SAFE_INTEGER) throw new CapacityError(`${operation}: the key has too many distinct values`);
    const built = pair(ids.built, next.built, next.limit, pairs);
    ids = columnIds(built, probe && pair(ids.probed, next.probed, next.limit, pairs), defaultPlan, false);
  }
  return ids;
}

/** One number below `pairs` for each two ids, or `ABSENT` if either is. It may overwrite `first`. */
function pair(first: Int32Array, second: Int32Array, secondLimit: number, pairs: number): ChunkedColumn {
  const numbers = pairs <= 2 ** 31 ? first : new Float64Array(first.length);
  for (let row = 0; row < first.length; row++) {
    numbers[row] = (first[row] | second[row]) < 0 ? ABSENT : first[row] * secondLimit + second[row];
  }
  return new ChunkedColumn([new NumberChunk(numbers, null)]);
}

function columnOf(items: readonly unknown[]): ChunkedColumn {
  return new ChunkedColumn([new ArrayChunk(items)]);
}

/** For a comparer that wants to see a whole key. */
function toTuples({ columns }: Key): ChunkedColumn {
  const parts = columns.map((column) => column.read('values'));
  return columnOf(parts[0].map((_, row) => parts.map((values) => values[row])));
}

/** Two columns of instants meet in the finer of their units. One of them meets dates and numbers in milliseconds. */
function inCommonUnit(column: ChunkedColumn, otherTick: number): ChunkedColumn {
  if (column.tick === 0) return columnOf(column.read('values').map(dateToMilliseconds));
  if (otherTick === 0) return columnOf(toMilliseconds(column));
  if (column.tick < otherTick) return column;
  const factor = BigInt(column.tick / otherTick);
  return columnOf(column.read('keys').map((ticks) => (ticks === null ? null : BigInt(ticks as number) * factor)));
}

/** An instant that only rounding makes a whole millisecond gets a key that the other side cannot have. */
function toMilliseconds(column: ChunkedColumn): unknown[] {
  const times = column.read('values');
  if (column.tick >= NANOSECONDS_PER_MILLISECOND) return times;
  const ticksPerMillisecond = BigInt(NANOSECONDS_PER_MILLISECOND / column.tick);
  const unmatched = Symbol();
  return column.read('keys').map((ticks, row) => {
    const isRounded = Number.isInteger(times[row]) && BigInt(ticks as number) % ticksPerMillisecond !== 0n;
    return isRounded ? unmatched : times[row];
  });
}

function dateToMilliseconds(value: unknown): unknown {
  return typeof value === 'object' && value !== null && isDate(value) ? timeOf(value) : value;
}
