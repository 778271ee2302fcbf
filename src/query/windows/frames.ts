import { wrongType } from '../../checks/arguments.js';
import { inexactMix } from '../../engine/aggregates/sums.js';
import { orderingOf } from '../../engine/sort/level.js';
import { sortRows } from '../../engine/sort/sort.js';
import type { Partitions } from './partitions.js';

// Aggregates over a frame of rows around each row. Values and results are by row, in source order.

export interface Bounds {
  readonly preceding: number;
  readonly following: number;
}

type Column = Float64Array | readonly unknown[];
type Step = 'sum' | 'min' | 'max';

/** `a` comes first, and wins a tie. As in the default order, `NaN` is the smallest number. */
function combine(step: Step, a: number, b: number): number {
  if (step === 'sum') return a + b;
  return (step === 'min' ? b < a || Number.isNaN(b) : b > a || Number.isNaN(a)) ? b : a;
}

const NEUTRAL = { sum: 0, min: Infinity, max: Number.NaN };

/**
 * Replaces each value by the combined values of its row's frame, in constant time a row, and without ever subtracting: a value that has
 * left the frame leaves no trace, however large it was.
 *
 * The frame is cut in two at `middle`. `tails` holds, for each place before that, the result from there up to the cut;
 * `head` holds the result from the cut to the frame's end. When the frame's start passes the cut, it is cut anew.
 */
function slide(step: Step, values: Float64Array, { order, starts, count }: Partitions, bounds: Bounds): Float64Array {
  const { preceding, following } = bounds;
  const neutral = NEUTRAL[step];
  const tails = new Float64Array(order.length);
  // In a loop of its own, the cache misses overlap.
  for (let place = 0; place < order.length; place++) tails[place] = values[order[place]];
  for (let id = 0; id < count; id++) {
    const first = starts[id];
    const last = starts[id + 1];
    let middle = first;
    let end = first;
    let head = neutral;
    for (let place = first; place < last; place++) {
      while (end < last && end <= place + following) head = combine(step, head, tails[end++]);
      const start = place - first > preceding ? (place - preceding) | 0 : first;
      if (start > middle) {
        for (let at = end - 2; at >= start; at--) tails[at] = combine(step, tails[at], tails[at + 1]);
        middle = end;
        head = neutral;
      }
      values[order[place]] = start < middle ? combine(step, tails[start], head) : head;
    }
  }
  return values;
}

/** Calls `visit` with each row and the places `start … end - 1` of its frame. */
export function forEachFrame(
  { order, starts, count }: Partitions,
  { preceding, following }: Bounds,
  visit: (row: number, start: number, end: number) => void,
): void {
  for (let id = 0; id < count; id++) {
    for (let place = starts[id]; place < starts[id + 1]; place++) {
      visit(order[place], Math.max(starts[id], place - preceding), Math.min(starts[id + 1], place + following + 1));
    }
  }
}

function isPresent(value: unknown): boolean {
  return value !== null && value !== undefined;
}

/** The number of values that are not null in each frame. */
export function frameCounts(values: Column | null, partitions: Partitions, bounds: Bounds): Int32Array {
  const { order } = partitions;
  const before = new Int32Array(order.length + 1);
  const mayLack = Array.isArray(values);
  for (let place = 0; place < order.length; place++) {
    before[place + 1] = before[place] + (mayLack && !isPresent(values[order[place]]) ? 0 : 1);
  }
  const counts = new Int32Array(order.length);
  forEachFrame(partitions, bounds, (row, start, end) => {
    counts[row] = before[end] - before[start];
  });
  return counts;
}

function toNumbers(values: Column, numberOf: (value: unknown, row: number) => number): Float64Array {
  if (values instanceof Float64Array) return values;
  const numbers = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) numbers[row] = numberOf(values[row], row);
  return numbers;
}

export function frameSums(
  operation: string,
  values: Column,
  partitions: Partitions,
  bounds: Bounds,
): ArrayLike<number | bigint> {
  let hasBigints = false;
  const numbers = toNumbers(values, (value, row) => {
    if (typeof value === 'number') return value;
    if (typeof value === 'bigint') hasBigints = true;
    else if (isPresent(value)) throw wrongType(operation, `value ${row}`, 'a number', value);
    return 0;
  });
  if (!hasBigints) return slide('sum', numbers, partitions, bounds);

  // Bigints lose nothing by subtraction.
  const before = [0n];
  for (const row of partitions.order) {
    if (!Number.isSafeInteger(numbers[row])) throw inexactMix(operation);
    before.push(before[before.length - 1] + BigInt((values[row] ?? 0) as number | bigint));
  }
  const counts = frameCounts(values, partitions, bounds);
  const sums: (bigint | 0)[] = before.map(() => 0);
  forEachFrame(partitions, bounds, (row, start, end) => {
    if (counts[row] > 0) sums[row] = before[end] - before[start];
  });
  return sums;
}

export function frameExtremes(
  step: 'min' | 'max',
  values: Column,
  partitions: Partitions,
  bounds: Bounds,
): (row: number) => unknown {
  if (values instanceof Float64Array) {
    const extremes = slide(step, values, partitions, bounds);
    return (row) => extremes[row];
  }
  // Values of any other kind stand in by their rank, the best first.
  const ranked = sortRows([{ keys: values, ordering: orderingOf(step, undefined, step === 'max') }], values.length);
  const ranks = new Float64Array(values.length);
  for (let rank = 0; rank < values.length; rank++)
    ranks[ranked[rank]] = isPresent(values[ranked[rank]]) ? rank : Infinity;
  const best = slide('min', ranks, partitions, bounds);
  return (row) => (best[row] === Infinity ? null : values[ranked[best[row]]]);
}
