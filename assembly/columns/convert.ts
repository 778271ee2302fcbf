import { ALL } from '../../src/columnar/machine/protocol';
import { firstBytes, fourInts, isSet } from './lanes';

function widenAll<T>(out: usize, ints: usize, base: i32, count: u32): void {
  const bases = i32x4.splat(base);
  for (const end = out + (count << 2); out < end; out += 32, ints += sizeof<T>() * 8) {
    v128.store(out, i32x4.add(inline.always(fourInts<T>(ints)), bases));
    v128.store(out, i32x4.add(inline.always(fourInts<T>(ints + sizeof<T>() * 4)), bases), 16);
  }
}

export function widen(out: usize, ints: usize, width: u32, base: i32, count: u32): void {
  if (width === 4) widenAll<u32>(out, ints, base, count);
  else if (width === 2) widenAll<u16>(out, ints, base, count);
  else widenAll<u8>(out, ints, base, count);
}

function floatsOf<T>(out: usize, ints: usize, base: i32, count: u32, step: f64, divisor: f64): void {
  const bases = i32x4.splat(base);
  const steps = f64x2.splat(step);
  const divisors = f64x2.splat(divisor);
  for (const end = out + (count << 3); out < end; out += 32, ints += sizeof<T>() * 4) {
    const four = i32x4.add(inline.always(fourInts<T>(ints)), bases);
    const first = f64x2.convert_low_i32x4_s(four);
    const second = f64x2.convert_low_i32x4_s(v128.shuffle<u64>(four, four, 1, 1));
    // No unit has both a step and a divisor.
    v128.store(out, divisor === 1 ? f64x2.mul(first, steps) : f64x2.div(first, divisors));
    v128.store(out, divisor === 1 ? f64x2.mul(second, steps) : f64x2.div(second, divisors), 16);
  }
}

export function intsToFloats(
  out: usize,
  ints: usize,
  width: u32,
  base: i32,
  count: u32,
  step: f64,
  divisor: f64,
): void {
  if (width === 4) floatsOf<u32>(out, ints, base, count, step, divisor);
  else if (width === 2) floatsOf<u16>(out, ints, base, count, step, divisor);
  else floatsOf<u8>(out, ints, base, count, step, divisor);
}

export function intsToLongs(out: usize, ints: usize, count: u32): void {
  for (const end = out + (count << 3); out < end; out += 32, ints += 16) {
    v128.store(out, v128.load32x2_s(ints));
    v128.store(out, v128.load32x2_s(ints, 8), 16);
  }
}

export function longsToFloats(
  out: usize,
  longs: usize,
  valid: usize,
  count: u32,
  unit: f64,
  limit: f64,
  divisor: f64,
): bool {
  const step = unit as i64;
  for (let row: u32 = 0; row < count; row++) {
    const long = load<i64>(longs + (row << 3));
    const units = step === 1 ? long : long / step;
    const value = units as f64;
    if (!(units * step === long && abs(value) < limit) && isSet(valid, row)) return false;
    store<f64>(out + (row << 3), value / divisor);
  }
  return true;
}

/** 2⁵⁰ and 2⁶³. */
const MAX_TOLD_UNITS: f64 = 1125899906842624;
const MAX_LONG: f64 = 9.223372036854776e18;
/** Adding this rounds a small float to an integer, which then stands in the low bits. */
const ROUNDER: f64 = 6755399441055744;

/** The usual case of `floatsToLongs`, two rows at a time. Returns the first row that it leaves. */
function smallLongs(out: usize, floats: usize, count: u32, step: f64, divisor: f64): u32 {
  const factors = f64x2.splat(divisor / step);
  const rounders = f64x2.splat(ROUNDER);
  const limits = f64x2.splat(MAX_TOLD_UNITS / step);
  let row: u32 = 0;
  for (; row + 2 <= count; row += 2) {
    const values = v128.load(floats + (row << 3));
    const rounded = f64x2.add(f64x2.mul(values, factors), rounders);
    const units = f64x2.sub(rounded, rounders);
    const again = divisor === 1 ? f64x2.mul(units, f64x2.splat(step)) : f64x2.div(units, f64x2.splat(divisor));
    if (!i64x2.all_true(v128.and(f64x2.eq(again, values), f64x2.lt(f64x2.abs(units), limits)))) break;
    v128.store(out + (row << 3), i64x2.sub(rounded, rounders));
  }
  return row;
}

export function floatsToLongs(
  out: usize,
  misfits: usize,
  floats: usize,
  valid: usize,
  count: u32,
  step: f64,
  divisor: f64,
): i32 {
  const first = valid === ALL ? smallLongs(out, floats, count, step, divisor) : 0;
  memory.fill(misfits, 0, first);
  let any = 0;
  for (let row = first; row < count; row++) {
    const value = isSet(valid, row) ? load<f64>(floats + (row << 3)) : 0;
    const units = nearest(value * (divisor / step));
    const isSmall = abs(units) < MAX_TOLD_UNITS && abs(value) < MAX_TOLD_UNITS * 8;
    if (step !== divisor && !isSmall && F64.isFinite(value)) return -1;
    const fits = (units * step) / divisor === value && units >= -MAX_LONG && units < MAX_LONG;
    store<i64>(out + (row << 3), fits ? (units as i64) : reinterpret<i64>(F64.isNaN(value) ? NaN : value));
    store<u8>(misfits + row, !fits as u8);
    any |= !fits as i32;
  }
  return any;
}

export function floatsToInts(out: usize, floats: usize, count: u32, step: f64): bool {
  const steps = f64x2.splat(step);
  const factors = f64x2.splat(1 / step);
  const rounders = f64x2.splat(ROUNDER);
  let misfits = i32x4.splat(0);
  const size = count << 3;
  for (let at: usize = 0; at < size; at += 16, out += 8) {
    const values = v128.load(floats + at);
    const rounded = f64x2.add(f64x2.mul(values, factors), rounders);
    const ints = v128.shuffle<u32>(rounded, rounded, 0, 2, 0, 2);
    v128.store64_lane(out, ints, 0);
    const differ = f64x2.ne(f64x2.mul(f64x2.convert_low_i32x4_s(ints), steps), values);
    misfits = v128.or(misfits, at + 16 > size ? v128.and(differ, firstBytes(8)) : differ);
  }
  return !v128.any_true(misfits);
}

export function splitLongs(lows: usize, highs: usize, longs: usize, count: u32): bool {
  let all = i32x4.splat(0);
  const size = count << 2;
  for (let at: usize = 0; at < size; at += 16, longs += 32) {
    const low = v128.shuffle<u32>(v128.load(longs), v128.load(longs, 16), 0, 2, 4, 6);
    const high = i32x4.sub(v128.shuffle<u32>(v128.load(longs), v128.load(longs, 16), 1, 3, 5, 7), i32x4.shr_s(low, 31));
    v128.store(lows + at, low);
    v128.store(highs + at, high);
    all = v128.or(all, at + 16 > size ? v128.and(high, firstBytes(size - at)) : high);
  }
  return v128.any_true(all);
}

export function divideLongs(out: usize, longs: usize, count: u32, divisor: f64): void {
  const by = divisor as i64;
  for (let at: usize = 0; at < count << 3; at += 8) {
    const long = load<i64>(longs + at);
    const quotient = long / by;
    store<f64>(out + at, (quotient - ((quotient * by > long) as i64)) as f64);
  }
}
