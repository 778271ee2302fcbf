import { ALL_VALID } from '../../../src/columnar/machine/protocol';

export function isValid(valid: usize, row: u32): bool {
  return valid === ALL_VALID || load<i32>(valid + (row << 2)) !== 0;
}

export function unpackBits(out: usize, bits: usize, firstBit: u32, count: u32): void {
  for (let row: u32 = 0; row < count; row += 8) {
    const byte = i32x4.splat((load<u16>(bits + (row >> 3)) as i32) >> firstBit);
    v128.store(out + (row << 2), i32x4.min_u(v128.and(byte, i32x4(1, 2, 4, 8)), i32x4.splat(1)));
    v128.store(out + (row << 2), i32x4.min_u(v128.and(byte, i32x4(16, 32, 64, 128)), i32x4.splat(1)), 16);
  }
}

export function intsToFloats(out: usize, ints: usize, count: u32): void {
  for (let at: usize = 0; at < count << 2; at += 16) {
    v128.store(out + (at << 1), f64x2.convert_low_i32x4_s(v128.load64_zero(ints + at)));
    v128.store(out + (at << 1), f64x2.convert_low_i32x4_s(v128.load64_zero(ints + at, 8)), 16);
  }
}

export function intsToLongs(out: usize, ints: usize, count: u32): void {
  for (let at: usize = 0; at < count << 2; at += 8) v128.store(out + (at << 1), v128.load32x2_s(ints + at));
}

export function descale(
  out: usize,
  integers: usize,
  width: u32,
  valid: usize,
  count: u32,
  unit: f64,
  limit: f64,
  divisor: f64,
): bool {
  const step = unit as i64;
  for (let row: u32 = 0; row < count; row++, integers += width) {
    const integer = load<i64>(integers);
    const units = step === 1 ? integer : integer / step;
    const value = units as f64;
    const fits =
      units * step === integer && abs(value) < limit && (width === 8 || load<i64>(integers, 8) === integer >> 63);
    if (!fits && isValid(valid, row)) return false;
    store<f64>(out + (row << 3), value / divisor);
  }
  return true;
}

export function toUnits(out: usize, floats: usize, valid: usize, count: u32, factor: f64): bool {
  for (let row: u32 = 0; row < count; row++) {
    const value = load<f64>(floats + (row << 3));
    const units = nearest(value * factor);
    if (!(abs(units) < 1e15 && units / factor === value) && isValid(valid, row)) return false;
    store<i64>(out + (row << 3), units as i64);
  }
  return true;
}
