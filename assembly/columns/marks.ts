import { CELLS, MARK_FACTOR } from '../../src/columnar/machine/protocol';
import { fourInts } from './lanes';
import { scratch } from './scratch';

/** So many rows at a time have the addresses of their bytes in `CELLS`. */
const BATCH: u32 = 32;

export function mark(marks: usize, bits: u32, ints: usize, count: u32): void {
  for (const end = ints + (count << 2); ints < end; ints += 4) {
    const int = load<u32>(ints);
    const bit = (int + (int >> bits) * MARK_FACTOR) & ((1 << bits) - 1);
    store<u8>(marks + (bit >> 3), (load<u8>(marks + (bit >> 3)) as u32) | (1 << (bit & 7)));
  }
}

/** Writes where the bytes of four ints lie, and gives the place of each one's bit in its byte. */
function placeFour<T>(places: usize, ints: usize, marks: v128, bits: u32, bases: v128, masks: v128): v128 {
  const four = i32x4.add(inline.always(fourInts<T>(ints)), bases);
  const bit = v128.and(i32x4.add(four, i32x4.mul(i32x4.shr_u(four, bits), i32x4.splat(MARK_FACTOR))), masks);
  v128.store(places, i32x4.add(marks, i32x4.shr_u(bit, 3)));
  return v128.and(bit, i32x4.splat(7));
}

function fourBytes(places: usize): u64 {
  const low = (load<u8>(load<u32>(places)) as u32) | ((load<u8>(load<u32>(places, 4)) as u32) << 8);
  return (low |
    ((load<u8>(load<u32>(places, 8)) as u32) << 16) |
    ((load<u8>(load<u32>(places, 12)) as u32) << 24)) as u64;
}

function findAll<T>(out: usize, start: usize, bits: u32, ints: usize, base: i32, count: u32): void {
  const places = scratch() + CELLS;
  const marks = i32x4.splat(start as i32);
  const bases = i32x4.splat(base);
  const masks = i32x4.splat((1 << bits) - 1);
  const powers = i64x2.splat(0x8040201008040201);
  for (const end = out + count; out < end; out += BATCH) {
    for (let row: usize = 0; row < BATCH; row += 8, ints += sizeof<T>() * 8) {
      const first = inline.always(placeFour<T>(places + (row << 2), ints, marks, bits, bases, masks));
      const second = inline.always(
        placeFour<T>(places + (row << 2) + 16, ints + sizeof<T>() * 4, marks, bits, bases, masks),
      );
      const shifts = i16x8.narrow_i32x4_s(first, second);
      v128.store64_lane(out + row, i8x16.swizzle(powers, i8x16.narrow_i16x8_s(shifts, shifts)), 0);
    }
    for (let row: usize = 0; row < BATCH; row += 8) {
      const bytes =
        inline.always(fourBytes(places + (row << 2))) | (inline.always(fourBytes(places + (row << 2) + 16)) << 32);
      // A byte has one bit left at most, which this carries to its top.
      store<u64>(out + row, (((bytes & load<u64>(out + row)) + 0x7f7f7f7f7f7f7f7f) >> 7) & 0x0101010101010101);
    }
  }
}

export function findMarks(out: usize, marks: usize, bits: u32, ints: usize, width: u32, base: i32, count: u32): void {
  if (width === 4) findAll<u32>(out, marks, bits, ints, base, count);
  else if (width === 2) findAll<u16>(out, marks, bits, ints, base, count);
  else findAll<u8>(out, marks, bits, ints, base, count);
}
