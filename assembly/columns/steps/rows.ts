import { ALL_VALID, AND, AND_NOT, KNOWN, OR, UNSEEN, WANTED } from '../../../src/columnar/machine/protocol';

export function sequence(out: usize, first: i32, count: u32): void {
  let rows = i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3));
  for (let at: usize = 0; at < count << 2; at += 16) {
    v128.store(out + at, rows);
    rows = i32x4.add(rows, i32x4.splat(4));
  }
}

/** For each four bits, the places of those that are set, a byte each. */
const PLACES = memory.data<u32>([
  0, 0, 1, 0x100, 2, 0x200, 0x201, 0x20100, 3, 0x300, 0x301, 0x30100, 0x302, 0x30200, 0x30201, 0x3020100,
]);

export function rowsWhere(out: usize, values: usize, bit: i32, wanted: i32, first: i32, count: u32): u32 {
  const flip = wanted ? 0 : 15;
  let rows = i32x4.splat(first);
  let next = out;
  for (let left = count as i32; left > 0; left -= 4, values += 16) {
    let bits = i32x4.bitmask(i32x4.shl(v128.load(values), 31 - bit)) ^ flip;
    if (left < 4) bits &= (1 << left) - 1;
    const places = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(PLACES + (bits << 2))));
    v128.store(next, i32x4.add(rows, places));
    next += popcnt(bits) << 2;
    rows = i32x4.add(rows, i32x4.splat(4));
  }
  return ((next - out) >> 2) as u32;
}

export function newRows(out: usize, ids: usize, known: i32, total: i32): void {
  for (let row = 0; known < total; row++) {
    const isNew = (load<i32>(ids + (row << 2)) === known) as i32;
    store<i32>(out, row);
    out += isNew << 2;
    known += isNew;
  }
}

function gatherAll<T>(out: usize, values: usize, rows: usize, end: usize): void {
  const size = sizeof<T>();
  for (; rows + 16 <= end; rows += 16, out += size * 4) {
    store<T>(out, load<T>(values + load<u32>(rows) * size));
    store<T>(out + size, load<T>(values + load<u32>(rows, 4) * size));
    store<T>(out + size * 2, load<T>(values + load<u32>(rows, 8) * size));
    store<T>(out + size * 3, load<T>(values + load<u32>(rows, 12) * size));
  }
  for (; rows < end; rows += 4, out += size) store<T>(out, load<T>(values + load<u32>(rows) * size));
}

/** Most rows follow their neighbour, and four such are moved at once. */
function gatherRuns<T>(out: usize, values: usize, rows: usize, end: usize): void {
  const size = sizeof<T>();
  for (; rows + 16 <= end; rows += 16, out += size * 4) {
    const source = values + load<u32>(rows) * size;
    if (v128.any_true(v128.xor(i32x4.sub(v128.load(rows), v128.load32_splat(rows)), i32x4(0, 1, 2, 3)))) {
      inline.always(gatherAll<T>(out, values, rows, rows + 16));
      continue;
    }
    v128.store(out, v128.load(source));
    if (size === 8) v128.store(out, v128.load(source, 16), 16);
  }
  gatherAll<T>(out, values, rows, end);
}

export function gather(width: u32, out: usize, values: usize, rows: usize, count: u32): void {
  const end = rows + (count << 2);
  const gaps = load<u32>(end - 4) - load<u32>(rows) + 1 - count;
  if (gaps > count >> 5) width === 4 ? gatherAll<u32>(out, values, rows, end) : gatherAll<u64>(out, values, rows, end);
  else width === 4 ? gatherRuns<u32>(out, values, rows, end) : gatherRuns<u64>(out, values, rows, end);
}

export function blend(width: u32, out: usize, flags: usize, a: usize, b: usize, count: u32): void {
  for (let at: usize = 0; at < count * width; at += 16) {
    const mask = width === 4 ? i32x4.neg(v128.load(flags + at)) : i64x2.neg(v128.load32x2_u(flags + (at >> 1)));
    v128.store(out + at, v128.bitselect(v128.load(a + at), v128.load(b + at), mask));
  }
}

function combined(operation: i32, a: v128, b: v128): v128 {
  if (operation === AND) return v128.and(a, b);
  if (operation === OR) return v128.or(a, b);
  return operation === AND_NOT ? v128.andnot(a, b) : v128.xor(a, i32x4.splat(1));
}

function combineAll(operation: i32, out: usize, a: usize, b: usize, count: u32): void {
  for (const end = out + (count << 2); out < end; out += 32, a += 32, b += 32) {
    v128.store(out, inline.always(combined(operation, v128.load(a), v128.load(b))));
    v128.store(out, inline.always(combined(operation, v128.load(a, 16), v128.load(b, 16))), 16);
  }
}

export function combine(operation: i32, out: usize, a: usize, b: usize, count: u32): void {
  if (operation === AND) inline.always(combineAll(AND, out, a, b, count));
  else combineAll(operation, out, a, b, count);
}

/** The cells of four rows. */
function cellsOf(codes: usize, valid: usize, at: usize, known: usize, size: u32): v128 {
  let places = i32x4.sub(i32x4.min_u(v128.load(codes + at), i32x4.splat(size)), i32x4.splat(-1));
  if (valid !== ALL_VALID) places = v128.and(places, i32x4.neg(v128.load(valid + at)));
  return i32x4.add(i32x4.splat(known as i32), i32x4.shl(places, 2));
}

export function translate(ids: usize, codes: usize, valid: usize, count: u32, known: usize, size: u32): u32 {
  let all = i32x4.splat(0);
  for (let at: usize = 0; at < count << 2; at += 16) {
    const cells = inline.always(cellsOf(codes, valid, at, known, size));
    let found = v128.load32_zero(i32x4.extract_lane(cells, 0));
    found = v128.load32_lane(i32x4.extract_lane(cells, 1), found, 1);
    found = v128.load32_lane(i32x4.extract_lane(cells, 2), found, 2);
    found = v128.load32_lane(i32x4.extract_lane(cells, 3), found, 3);
    v128.store(ids + at, i32x4.sub(found, i32x4.splat(KNOWN)));
    all = v128.or(all, i32x4.eq(found, i32x4.splat(UNSEEN)));
  }
  let wanted: u32 = 0;
  for (let row: u32 = 0; v128.any_true(all) && row < count; row++) {
    const isNull = valid !== ALL_VALID && load<i32>(valid + (row << 2)) === 0;
    const cell = known + (isNull ? 0 : (min(load<u32>(codes + (row << 2)), size) + 1) << 2);
    if (load<i32>(cell) !== UNSEEN) continue;
    store<i32>(cell, WANTED);
    store<u32>(ids + (wanted++ << 2), row);
  }
  return wanted;
}
