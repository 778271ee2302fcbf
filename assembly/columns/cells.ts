import { CELLS, FLOAT64, INT32, INT64, LONG, OFFSETS, TAG_SHIFT, WORDS } from '../../src/columnar/machine/protocol';
import { hashBytes } from '../hash';

// Makes the cells that src/engine/columns/protocol.ts draws.

export const LONG_LENGTH: usize = 4;
export const LONG_HASH: usize = 8;
export const TAG: usize = 15;
const MAX_SHORT: usize = 15;

const ONES_THEN_ZEROS = memory.data<i64>([-1, -1, 0, 0]);

function firstBytes(source: usize, length: usize): v128 {
  return v128.and(v128.load(source), v128.load(ONES_THEN_ZEROS + 16 - length));
}

export function padded(length: usize): usize {
  return (length + 15) & ~15;
}

function setCell(row: i32, low: u64, third: u32, tag: i32): void {
  v128.store(row << 4, i64x2(low, ((tag as u64) << (32 + TAG_SHIFT)) | third), CELLS);
}

function setFloat(row: i32, value: f64): void {
  const int = value as i32;
  // biome-ignore lint/suspicious/noSelfCompare: true of all but NaN
  const bits = reinterpret<u64>(value === value ? value : NaN);
  if ((int as f64) === value) inline.always(setCell(row, int as u32, 0, INT32));
  else inline.always(setCell(row, bits, 0, FLOAT64));
}

/** For floats. If all are int32s it writes them to WORDS instead, and returns false. */
export function floatCells(numbers: usize, count: i32): bool {
  let differs = i64x2.splat(0);
  for (let next = 0; next < count; next += 2) {
    // The last pair overlaps the one before, so that what lies beyond the block has no say.
    const row = max(min(next, count - 2), 0);
    const values = v128.load(numbers + (row << 3));
    const ints = i32x4.trunc_sat_f64x2_s_zero(values);
    v128.store64_lane(row << 2, ints, 0, WORDS);
    differs = v128.or(differs, f64x2.ne(values, f64x2.convert_low_i32x4_s(ints)));
  }
  if (!v128.any_true(differs)) return false;
  for (let row = 0; row < count; row++) inline.always(setFloat(row, load<f64>(numbers + (row << 3))));
  return true;
}

/** The same for 64-bit integers. */
export function longCells(numbers: usize, count: i32, unsigned: bool): bool {
  const bias: u64 = unsigned ? 0 : 0x80000000;
  let all: u64 = 0;
  for (let row = 0; row < count; row++) {
    const value = load<u64>(numbers + (row << 3));
    store<u32>(row << 2, value as u32, WORDS);
    all |= value + bias;
  }
  if (all >> (unsigned ? 31 : 32) === 0) return false;
  for (let row = 0; row < count; row++) {
    const value = load<u64>(numbers + (row << 3));
    const negative = !unsigned && (value as i64) < 0;
    const size = negative ? 0 - value : value;
    if (clz(size) + ctz(size) < 11) inline.always(setCell(row, value, negative as u32, INT64));
    else inline.always(setFloat(row, negative ? -(size as f64) : (size as f64)));
  }
  return true;
}

/** One cell of TEXT or BINARY. A long one gets a padded copy at `spare`. Returns what is left of that. */
export function bytesCell(row: i32, source: usize, length: usize, tag: i32, spare: usize): usize {
  if (length <= MAX_SHORT) {
    const bytes = inline.always(firstBytes(source, length));
    v128.store(row << 4, i8x16.replace_lane(bytes, 15, (tag + length) as i8), CELLS);
    return spare;
  }
  return longCell(row, source, length, tag, spare);
}

function longCell(row: i32, source: usize, length: usize, tag: i32, spare: usize): usize {
  let at: usize = 0;
  for (; at + 16 < length; at += 16) v128.store(spare + at, v128.load(source + at));
  v128.store(spare + at, inline.always(firstBytes(source + at, length - at)));
  const hash = inline.always(hashBytes(spare, at + 16)) + (length as i32);
  inline.always(setCell(row, ((length as u64) << 32) | spare, hash, tag | LONG));
  return spare + at + 16;
}

/** Cells for the rows that OFFSETS marks off, the first of which starts at `source`. */
export function textCells(count: i32, source: usize, tag: i32, spare: usize): usize {
  let start = load<u32>(OFFSETS);
  source -= start;
  for (let row = 0; row < count; row++) {
    const end = load<u32>(row << 2, OFFSETS + 4);
    spare = inline.always(bytesCell(row, source + start, end - start, tag, spare));
    start = end;
  }
  return spare;
}
