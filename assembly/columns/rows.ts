import { AND, AND_NOT, OR } from '../../src/columnar/machine/protocol';
import { firstBytes, fourInts } from './lanes';

export function sequence(out: usize, first: i32, step: i32, count: u32): void {
  let rows = i32x4.add(i32x4.splat(first), i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(step)));
  for (const end = out + (count << 2); out < end; out += 16) {
    v128.store(out, rows);
    rows = i32x4.add(rows, i32x4.splat(step << 2));
  }
}

export function countFlags(flags: usize, count: u32): u32 {
  const end = flags + count;
  let sums = i32x4.splat(0);
  for (; flags + 64 <= end; flags += 64) {
    const first = i8x16.add(v128.load(flags), v128.load(flags, 16));
    const all = i8x16.add(first, i8x16.add(v128.load(flags, 32), v128.load(flags, 48)));
    sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(all)));
  }
  let found = i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
  found += i32x4.extract_lane(sums, 2) + i32x4.extract_lane(sums, 3);
  for (; flags < end; flags++) found += load<u8>(flags);
  return found;
}

/** For each four bits, the places of those that are set, a byte each. */
const PLACES = memory.data<u32>([
  0, 0, 1, 0x100, 2, 0x200, 0x201, 0x20100, 3, 0x300, 0x301, 0x30100, 0x302, 0x30200, 0x30201, 0x3020100,
]);

function bitsOf(flags: usize): u64 {
  return i8x16.bitmask(i16x8.shl(v128.load(flags), 7)) as u64;
}

function listFour(out: usize, bits: u32, rows: v128): usize {
  v128.store(out, i32x4.add(rows, inline.always(fourInts<u8>(PLACES + (bits << 2)))));
  return out + (popcnt(bits) << 2);
}

export function rowsWhere(out: usize, flags: usize, count: u32, found: u32): void {
  const isDense = found > count >> 2;
  for (let row: u32 = 0; row < count; row += 64, flags += 64) {
    let bits = inline.always(bitsOf(flags)) | (inline.always(bitsOf(flags + 16)) << 16);
    bits |= (inline.always(bitsOf(flags + 32)) << 32) | (inline.always(bitsOf(flags + 48)) << 48);
    if (count - row < 64) bits &= ((1 as u64) << (count - row)) - 1;
    if (isDense) {
      for (let rows = i32x4.splat(row), left = 8; left > 0; left--, bits >>= 8) {
        out = inline.always(listFour(out, (bits as u32) & 15, rows));
        out = inline.always(listFour(out, ((bits as u32) >> 4) & 15, i32x4.add(rows, i32x4.splat(4))));
        rows = i32x4.add(rows, i32x4.splat(8));
      }
      continue;
    }
    // Four at a time, whether or not there are so many, so that the branch is easy to foresee.
    const end = out + ((popcnt(bits) as usize) << 2);
    do {
      store<u32>(out, row + (ctz(bits) as u32));
      bits &= bits - 1;
      store<u32>(out, row + (ctz(bits) as u32), 4);
      bits &= bits - 1;
      store<u32>(out, row + (ctz(bits) as u32), 8);
      bits &= bits - 1;
      store<u32>(out, row + (ctz(bits) as u32), 12);
      bits &= bits - 1;
      out += 16;
    } while (bits !== 0);
    out = end;
  }
}

export function combine(operation: i32, out: usize, a: usize, b: usize, count: u32): void {
  const flip = i8x16.splat(operation === AND || operation === OR ? 0 : 1);
  // Either the AND of the two, or their OR, or just the second.
  const takesOr = i8x16.splat(operation === OR ? -1 : 0);
  const ignores = i8x16.splat(operation > AND_NOT ? 1 : 0);
  for (const end = out + count; out < end; out += 16, a += 16, b += 16) {
    const x = v128.or(v128.load(a), ignores);
    const y = v128.xor(v128.load(b), flip);
    v128.store(out, v128.bitselect(v128.or(x, y), v128.and(x, y), takesOr));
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

export function gather(width: u32, out: usize, values: usize, rows: usize, count: u32): void {
  const end = rows + (count << 2);
  if (width === 4) gatherAll<u32>(out, values, rows, end);
  else if (width === 8) gatherAll<u64>(out, values, rows, end);
  else if (width === 2) gatherAll<u16>(out, values, rows, end);
  else gatherAll<u8>(out, values, rows, end);
}

export function scatter(width: u32, out: usize, values: usize, rows: usize, count: u32): void {
  for (const end = rows + (count << 2); rows < end; rows += 4, values += width) {
    const target = out + load<u32>(rows) * width;
    if (width === 4) store<u32>(target, load<u32>(values));
    else if (width === 8) store<u64>(target, load<u64>(values));
    else if (width === 2) store<u16>(target, load<u16>(values));
    else store<u8>(target, load<u8>(values));
  }
}

function blendAll<T>(out: usize, flags: usize, a: usize, b: usize, count: u32): void {
  for (let at: usize = 0; at < count * sizeof<T>(); at += 16, flags += 16 / sizeof<T>()) {
    let mask = i8x16.neg(v128.load(flags));
    if (sizeof<T>() > 1) mask = i16x8.extend_low_i8x16_s(mask);
    if (sizeof<T>() > 2) mask = i32x4.extend_low_i16x8_s(mask);
    if (sizeof<T>() > 4) mask = i64x2.extend_low_i32x4_s(mask);
    v128.store(out + at, v128.bitselect(v128.load(a + at), v128.load(b + at), mask));
  }
}

export function blend(width: u32, out: usize, flags: usize, a: usize, b: usize, count: u32): void {
  if (width === 4) blendAll<u32>(out, flags, a, b, count);
  else if (width === 8) blendAll<u64>(out, flags, a, b, count);
  else if (width === 2) blendAll<u16>(out, flags, a, b, count);
  else blendAll<u8>(out, flags, a, b, count);
}

export function dropRows(out: usize, ids: usize, flags: usize, count: u32): bool {
  let all = i32x4.splat(0);
  const size = count << 2;
  for (let at: usize = 0; at < size; at += 16, flags += 4) {
    const dropped = i32x4.add(inline.always(fourInts<u8>(flags)), i32x4.splat(-1));
    let four = v128.load(ids + at);
    v128.store(out + at, v128.or(four, dropped));
    if (at + 16 > size) four = v128.and(four, firstBytes(size - at));
    all = v128.or(all, v128.andnot(four, dropped));
  }
  return i32x4.bitmask(all) !== 0;
}
