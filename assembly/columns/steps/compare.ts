import { AT_MOST, EQUAL, LESS, UNEQUAL } from '../../../src/columnar/machine/protocol';

function test<T>(operation: i32, a: v128, b: v128): v128 {
  if (operation === EQUAL) return v128.eq<T>(a, b);
  if (operation === UNEQUAL) return v128.ne<T>(a, b);
  return operation === LESS ? v128.lt<T>(a, b) : v128.le<T>(a, b);
}

function flagsOf<T>(operation: i32, a: usize, b: usize): v128 {
  const mask = inline.always(test<T>(operation, v128.load(a), v128.load(b)));
  if (sizeof<T>() === 4) return i32x4.shr_u(mask, 31);
  const next = inline.always(test<T>(operation, v128.load(a, 16), v128.load(b, 16)));
  return i32x4.shr_u(v128.shuffle<u32>(mask, next, 0, 2, 4, 6), 31);
}

function loop<T>(operation: i32, out: usize, a: usize, b: usize, count: u32): void {
  const step = sizeof<T>() * 4;
  for (const end = out + (count << 2); out < end; out += 32, a += step * 2, b += step * 2) {
    v128.store(out, inline.always(flagsOf<T>(operation, a, b)));
    v128.store(out, inline.always(flagsOf<T>(operation, a + step, b + step)), 16);
  }
}

/** A loop that tests its operation takes twice the time, so each gets one of its own. */
function compare<T>(operation: i32, out: usize, a: usize, b: usize, count: u32): void {
  if (operation === EQUAL) inline.always(loop<T>(EQUAL, out, a, b, count));
  else if (operation === UNEQUAL) inline.always(loop<T>(UNEQUAL, out, a, b, count));
  else if (operation === LESS) inline.always(loop<T>(LESS, out, a, b, count));
  else inline.always(loop<T>(AT_MOST, out, a, b, count));
}

export function compareInts(operation: i32, out: usize, a: usize, b: usize, count: u32): void {
  compare<i32>(operation, out, a, b, count);
}

export function compareFloats(operation: i32, out: usize, a: usize, b: usize, count: u32): void {
  compare<f64>(operation, out, a, b, count);
}

export function compareLongs(operation: i32, out: usize, a: usize, b: usize, count: u32): void {
  compare<i64>(operation, out, a, b, count);
}

export function intsBetween(out: usize, ints: usize, low: f64, high: f64, count: u32): void {
  // Beyond `low` as unsigned numbers, which a signed comparison tells once their top bits are flipped.
  const first = i32x4.splat((low as i32) ^ i32.MIN_VALUE);
  const last = i32x4.splat(((high as i32) - (low as i32)) ^ i32.MIN_VALUE);
  const ones = i32x4.splat(1);
  for (const end = out + (count << 2); out < end; out += 32, ints += 32) {
    v128.store(out, v128.andnot(ones, i32x4.gt_s(i32x4.sub(v128.load(ints), first), last)));
    v128.store(out, v128.andnot(ones, i32x4.gt_s(i32x4.sub(v128.load(ints, 16), first), last)), 16);
  }
}

export function floatsBetween(out: usize, floats: usize, low: f64, high: f64, count: u32): void {
  const lows = f64x2.splat(low);
  const highs = f64x2.splat(high);
  for (const end = out + (count << 2); out < end; out += 16, floats += 32) {
    const a = v128.load(floats);
    const b = v128.load(floats, 16);
    const first = v128.and(f64x2.le(lows, a), f64x2.le(a, highs));
    const second = v128.and(f64x2.le(lows, b), f64x2.le(b, highs));
    v128.store(out, i32x4.shr_u(v128.shuffle<u32>(first, second, 0, 2, 4, 6), 31));
  }
}
