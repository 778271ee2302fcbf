import { Chunk, halvesOf } from '../../columnar/storage/chunk.js';
import { chunkOf, encodeWords } from '../../columnar/storage/encode.js';
import { decimalValue } from '../../columnar/storage/exact.js';
import { Form, integersOf, type Kind, POWERS_OF_TEN, type Unit } from '../../columnar/storage/form.js';
import type { Batch } from '../batch.js';
import { HIGH, LOW, NANOS, VALID, VALUES } from '../machine/protocol.js';
import type { Findings } from './read-values.js';
import type { Value } from './reading.js';

const NUMBER_UNITS: readonly Unit[] = /* @__PURE__ */ [0, 1, 2, 3, 4, 6].map((scale) => ({ step: 1, scale }));
const DATE_UNITS: readonly Unit[] = /* @__PURE__ */ [864e5, 6e4, 1e3, 1].map((step) => ({ step, scale: 0 }));
/** A float with fewer units than this tells them. */
const MAX_UNITS = 1e15;
/** Beyond so many milliseconds, nanoseconds fit no 64 bits. */
const MAX_FINE_TIME = 9e12;

/** A value as `chunkOf` takes it. */
export function decodedOf({ value, nanos = 0, exact }: Value, kind: Kind): unknown {
  if (kind === 'bigint') return BigInt((exact as bigint | undefined) ?? value);
  return nanos === 0 ? (exact ?? value) : decimalValue([BigInt(value) * 1_000_000n + BigInt(nanos), 6]);
}

/** Makes a chunk of the values that have just been read, in the narrowest form that gives them back. */
export function encodeValues(batch: Batch, kind: Kind, { exact, mayHaveNanos }: Findings): Chunk {
  const { space, count } = batch;
  const values = space.floats.subarray(VALUES >> 3, (VALUES >> 3) + count);
  const nanos = space.wordsAt(NANOS, count);
  if (batch.empty > 0) space.steps.fillEmpty(count, batch.firstFilled);
  const isFine = kind === 'date' && mayHaveNanos && nanos.some((nano) => nano !== 0);

  if (exact.size === 0) {
    for (const unit of isFine ? [] : kind === 'date' ? DATE_UNITS : NUMBER_UNITS) {
      if (space.steps.toInts(count, unit.step, POWERS_OF_TEN[unit.scale]) === 0) continue;
      return batch.copyInts(integersOf(kind, 'ints', unit), space.word(LOW), space.word(HIGH));
    }
    if (kind === 'number' || (kind === 'date' && !isFine)) {
      return new Chunk(new Form(kind, 'floats'), count, new Float64Array(values), batch.copyValid());
    }
    const [longs, scale] = (isFine ? instantsOf(values, nanos) : unitsOf(values)) ?? [];
    if (longs !== undefined) return encodeWords(halvesOf(longs), 2, batch.copyValid(), kind, scale!);
  }
  const decoded = Array.from(values, (value, row) =>
    space.bytes[VALID + row] === 0
      ? null
      : decodedOf({ value, nanos: isFine ? nanos[row] : 0, exact: exact.get(row) }, kind),
  );
  return chunkOf(decoded, kind);
}

/** Microseconds if those will do, and otherwise nanoseconds if they fit. */
function instantsOf(times: Float64Array, nanos: Int32Array): [BigInt64Array, scale: number] | undefined {
  const scale = nanos.every((nano) => nano % 1000 === 0) ? 3 : 6;
  if (scale === 6 && times.some((time) => Math.abs(time) > MAX_FINE_TIME)) return undefined;
  const [factor, divisor] = [BigInt(POWERS_OF_TEN[scale]), POWERS_OF_TEN[6 - scale]];
  const longs = new BigInt64Array(times.length);
  for (let row = 0; row < times.length; row++) longs[row] = BigInt(times[row]) * factor + BigInt(nanos[row] / divisor);
  return [longs, scale];
}

/** The decimals that some floats stand for, in units of the last place that any has. */
function unitsOf(values: Float64Array): [BigInt64Array, scale: number] | undefined {
  const longs = new BigInt64Array(values.length);
  for (let row = 0, scale = 0; scale < POWERS_OF_TEN.length; ) {
    const units = Math.round(values[row] * POWERS_OF_TEN[scale]);
    if (Math.abs(units) >= MAX_UNITS) break;
    if (units / POWERS_OF_TEN[scale] === values[row]) longs[row++] = BigInt(units);
    else [row, scale] = [0, scale + 1];
    if (row === values.length) return [longs, scale];
  }
  return undefined;
}
