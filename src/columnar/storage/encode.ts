import { integerOf } from '../../engine/aggregates/decimal.js';
import { Chunk, halvesOf, nullChunk } from './chunk.js';
import { entriesOf } from './entries.js';
import { decimalValue, type Exact, fitsLong, inUnit, toDecimal } from './exact.js';
import { codesIn, FLAGS, Form, integersOf, type Kind, POWERS_OF_TEN, type Unit } from './form.js';

// Makes chunks, in the narrowest form that gives every value back. Each function copies what it keeps, except `valid`.

const ONE: Unit = { step: 1, scale: 0 };
const NUMBER_UNITS: readonly Unit[] = /* @__PURE__ */ [0, 1, 2, 3, 4, 6].map((scale) => ({ step: 1, scale }));
const DATE_UNITS: readonly Unit[] = /* @__PURE__ */ [864e5, 6e4, 1e3].map((step) => ({ step, scale: 0 }));

let spare = /* @__PURE__ */ new Int32Array(0);

/** Room for as long as no other code runs. */
function roomFor(length: number): Int32Array {
  if (spare.length < length) spare = new Int32Array(length);
  return spare;
}

/** `form` says what the first `length` ints stand for. */
export function encodeInts(ints: Int32Array, length: number, valid: Uint8Array | null, form: Form): Chunk {
  let low = ints[0];
  let high = low;
  for (let i = 1; i < length; i++) {
    const int = ints[i];
    if (int < low) low = int;
    if (int > high) high = int;
  }
  return narrowed(new Chunk(form, length, ints, valid, low, high));
}

/** For int32s with no base, whose bounds are known. */
export function narrowed({ form, length, items: given, valid, low, high }: Chunk): Chunk {
  const ints = given as Int32Array;
  const width = high - low < 2 ** 8 ? 1 : high - low < 2 ** 16 ? 2 : 4;
  // Chunks that need no base have one form, which spares converting them to meet.
  const base = width === 4 || (low >= 0 && high < 2 ** (width * 8)) ? 0 : low;
  const items = width === 1 ? new Uint8Array(length) : width === 2 ? new Uint16Array(length) : new Int32Array(length);
  if (base === 0 && length > 64) items.set(ints.subarray(0, length));
  else for (let i = 0; i < length; i++) items[i] = ints[i] - base;
  return new Chunk(form.inLane('ints', width, base), length, items, valid, low, high);
}

export function encodeFloats(floats: Float64Array, length: number, valid: Uint8Array | null, kind: Kind): Chunk {
  const ints = roomFor(length);
  for (const unit of kind === 'date' ? DATE_UNITS : NUMBER_UNITS) {
    if (toInts(floats, length, ints, unit)) return encodeInts(ints, length, valid, integersOf(kind, 'ints', unit));
  }
  return new Chunk(new Form(kind, 'floats'), length, floats.slice(0, length), valid);
}

/** Says whether each float is an int32 of the unit. -0 is none. */
function toInts(floats: Float64Array, length: number, ints: Int32Array, { step, scale }: Unit): boolean {
  const divisor = POWERS_OF_TEN[scale];
  const factor = divisor / step;
  for (let i = 0; i < length; i++) {
    const value = floats[i];
    const int = factor === 1 ? value | 0 : Math.floor(value * factor + 0.5) | 0;
    if (!Object.is(factor === 1 ? int : (int * step) / divisor, value)) return false;
    ints[i] = int;
  }
  return true;
}

/** For signed integers of `size` words each, lowest first, that stand for themselves over `10 ** scale`. */
export function encodeWords(
  words: Int32Array,
  size: number,
  valid: Uint8Array | null,
  kind: Kind,
  scale: number,
): Chunk {
  const length = words.length / size;
  const used = scale < 0 || scale >= POWERS_OF_TEN.length ? Infinity : usedWords(words, size, valid);
  if (used > 2) {
    const values = Array.from({ length }, (_, row) => {
      const units = integerOf(words.subarray(row * size, (row + 1) * size)) * 10n ** BigInt(Math.max(-scale, 0));
      return valid?.[row] === 0 ? null : decimalValue([units, Math.max(scale, 0)]);
    });
    return boxed(values, valid, kind);
  }
  const form = integersOf(kind, used === 1 ? 'ints' : 'longs', { step: 1, scale });
  const kept = used === 1 ? roomFor(length) : new Int32Array(length * 2);
  for (let word = 0; word < used; word++) {
    for (let row = 0; row < length; row++) kept[row * used + word] = words[row * size + word];
  }
  return used === 1
    ? encodeInts(kept, length, valid, form)
    : new Chunk(form, length, new BigInt64Array(kept.buffer), valid);
}

/** How many words the longest integer needs. The others only repeat its sign. */
function usedWords(words: Int32Array, size: number, valid: Uint8Array | null): number {
  let used = 1;
  for (let row = 0, at = 0; at < words.length; row++, at += size) {
    for (let word = used; word < size; word++) {
      if (words[at + word] !== words[at + word - 1] >> 31 && valid?.[row] !== 0) used = word + 1;
    }
  }
  return used;
}

/** A chunk whose entries are its rows. It keeps the array. */
export function boxed(values: readonly unknown[], valid: Uint8Array | null, kind: Kind): Chunk {
  return new Chunk(codesIn(kind, entriesOf(values)), values.length, null, valid, 0, values.length - 1);
}

/** Encodes what `Chunk.read` gives. It may keep or change the array. */
export function chunkOf(values: unknown[], kind: Kind): Chunk {
  const { length } = values;
  let valid: Uint8Array | null = null;
  if (values.includes(null)) {
    const filler = values.find((value) => value !== null);
    if (values.every((value) => value === null)) return nullChunk(length);
    valid = new Uint8Array(length);
    for (let row = 0; row < length; row++) {
      if (values[row] === null) values[row] = filler;
      else valid[row] = 1;
    }
  }
  if (kind === 'string' || kind === 'binary' || kind === 'other') return boxed(values, valid, kind);
  if (kind === 'boolean') return new Chunk(FLAGS, length, new Uint8Array(values as number[]), valid, 0, 1);
  if (kind === 'bigint') {
    if (!(values as bigint[]).every(fitsLong)) return boxed(values, valid, kind);
    return encodeWords(halvesOf(new BigInt64Array(values as bigint[])), 2, valid, kind, 0);
  }
  if (values.every((value) => typeof value === 'number')) {
    const chunk = encodeFloats(new Float64Array(values), length, valid, kind);
    if (kind !== 'decimal' || chunk.form.lane === 'ints') return chunk;
  }
  return encodeExact(values as Exact[], valid, kind) ?? boxed(values, valid, kind);
}

function encodeExact(values: readonly Exact[], valid: Uint8Array | null, kind: Kind): Chunk | null {
  const decimals = values.map(toDecimal);
  const scale = decimals.reduce((most, decimal) => Math.max(most, decimal?.[1] ?? Infinity), 0);
  if (scale >= POWERS_OF_TEN.length) return null;
  const longs = decimals.map((decimal) => inUnit(decimal!, { ...ONE, scale })[0]);
  return longs.every(fitsLong) ? encodeWords(halvesOf(new BigInt64Array(longs)), 2, valid, kind, scale) : null;
}
