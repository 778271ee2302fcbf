import type { ChunkedColumn } from './column.js';
import { NANOSECONDS_PER_MILLISECOND } from './number-chunk.js';

/**
 * Whether an instant's number of milliseconds stands for no other instant. It keeps the decimal places that are wider
 * than the gap between floats there: microseconds from 1692 to 2247, and nanoseconds only within 99 days of 1970.
 */
export function keepsInstant(time: number, ticks: () => unknown, tick: number): boolean {
  if (tick >= 1e3 && Math.abs(time) < 2 ** 43) return true;
  const gap = 2 ** (Math.floor(Math.log2(Math.abs(time))) - 52) * NANOSECONDS_PER_MILLISECOND;
  const step = 10 ** Math.ceil(Math.log10(gap));
  return step <= tick || (BigInt(ticks() as number) * BigInt(tick)) % BigInt(step) === 0n;
}

/** @param time What a row of a column of instants reads as. */
export function checkInstant(operation: string, name: string, column: ChunkedColumn, row: number, time: number): void {
  const ticks = (): unknown => column.at(row, 'keys');
  if (keepsInstant(time, ticks, column.tick)) return;
  throw new RangeError(
    `${operation}: ${name}[${row}] is ${BigInt(ticks() as number) * BigInt(column.tick)} ns from 1970, which a number ` +
      'of milliseconds would round. Use table, or a BigInt64Array of the ticks, or cast the column to a coarser unit',
  );
}
