import { HIGH, INTS, LOW, VALID, VALUES } from '../../src/csv/machine/protocol';

/** Adding this rounds a float to an integer, which its low word then holds. */
const ROUNDER = memory.data<f64>([6755399441055744]);

export function fillEmpty(count: usize, filled: usize): void {
  const filler = load<u64>(filled << 3, VALUES);
  for (let row: usize = 0; row < count; row++) {
    store<u64>(row << 3, select(load<u64>(row << 3, VALUES), filler, load<u8>(row, VALID)), VALUES);
  }
}

export function toInts(count: usize, step: f64, divisor: f64): bool {
  const last = f64x2.splat(load<f64>((count - 1) << 3, VALUES));
  v128.store(count << 3, last, VALUES);
  v128.store(count << 3, last, VALUES + 16);
  const factors = f64x2.splat(divisor / step);
  const steps = f64x2.splat(step);
  const divisors = f64x2.splat(divisor);
  const rounder = v128.load64_splat(ROUNDER);
  let low = i32x4.splat(i32.MAX_VALUE);
  let high = i32x4.splat(i32.MIN_VALUE);
  for (let at: usize = 0; at < count << 2; at += 16) {
    const first = v128.load(at << 1, VALUES);
    const second = v128.load(at << 1, VALUES + 16);
    const firstRounded = f64x2.add(f64x2.mul(first, factors), rounder);
    const ints = v128.shuffle<i32>(firstRounded, f64x2.add(f64x2.mul(second, factors), rounder), 0, 2, 4, 6);
    let firstBack = f64x2.mul(f64x2.convert_low_i32x4_s(ints), steps);
    let secondBack = f64x2.mul(f64x2.convert_low_i32x4_s(v128.shuffle<i32>(ints, ints, 2, 3, 2, 3)), steps);
    if (divisor !== 1) {
      firstBack = f64x2.div(firstBack, divisors);
      secondBack = f64x2.div(secondBack, divisors);
    }
    if (v128.any_true(v128.or(v128.xor(firstBack, first), v128.xor(secondBack, second)))) return false;
    v128.store(at, ints, INTS);
    low = i32x4.min_s(low, ints);
    high = i32x4.max_s(high, ints);
  }
  low = i32x4.min_s(low, v128.shuffle<i32>(low, low, 2, 3, 2, 3));
  high = i32x4.max_s(high, v128.shuffle<i32>(high, high, 2, 3, 2, 3));
  store<i32>(LOW, min(i32x4.extract_lane(low, 0), i32x4.extract_lane(low, 1)));
  store<i32>(HIGH, max(i32x4.extract_lane(high, 0), i32x4.extract_lane(high, 1)));
  return true;
}

export function narrow(count: usize, width: usize, base: i32): void {
  const bases = i32x4.splat(base);
  for (let row: usize = 0; row < count; row += 8) {
    const first = i32x4.sub(v128.load(row << 2, INTS), bases);
    const shorts = i16x8.narrow_i32x4_u(first, i32x4.sub(v128.load(row << 2, INTS + 16), bases));
    if (width === 2) v128.store(row << 1, shorts, INTS);
    else v128.store64_lane(row, i8x16.narrow_i16x8_u(shorts, shorts), 0, INTS);
  }
}
