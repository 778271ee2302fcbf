import { AT_MOST, EQUAL, INT_LANE, LESS, LONG_LANE, UNEQUAL } from '../../src/columnar/machine/protocol';

/** Sixteen flags from the masks of as many int32s. */
function flagsOf(a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.and(i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d)), i8x16.splat(1));
}

function test<T>(operation: i32, a: v128, b: v128): v128 {
  if (operation === EQUAL) return v128.eq<T>(a, b);
  if (operation === UNEQUAL) return v128.ne<T>(a, b);
  return operation === LESS ? v128.lt<T>(a, b) : v128.le<T>(a, b);
}

function testFour<T>(operation: i32, a: usize, b: usize): v128 {
  const mask = inline.always(test<T>(operation, v128.load(a), v128.load(b)));
  if (sizeof<T>() === 4) return mask;
  return v128.shuffle<u32>(mask, inline.always(test<T>(operation, v128.load(a, 16), v128.load(b, 16))), 0, 2, 4, 6);
}

function loop<T>(operation: i32, out: usize, a: usize, b: usize, count: u32): void {
  const step = sizeof<T>() * 4;
  for (const end = out + count; out < end; out += 8, a += step * 2, b += step * 2) {
    const masks = i16x8.narrow_i32x4_s(
      inline.always(testFour<T>(operation, a, b)),
      inline.always(testFour<T>(operation, a + step, b + step)),
    );
    v128.store64_lane(out, v128.and(i8x16.narrow_i16x8_s(masks, masks), i8x16.splat(1)), 0);
  }
}

/** A loop that tests its operation takes twice the time, so each gets one of its own. */
function compareAll<T>(operation: i32, out: usize, a: usize, b: usize, count: u32): void {
  if (operation === EQUAL) inline.always(loop<T>(EQUAL, out, a, b, count));
  else if (operation === UNEQUAL) inline.always(loop<T>(UNEQUAL, out, a, b, count));
  else if (operation === LESS) inline.always(loop<T>(LESS, out, a, b, count));
  else inline.always(loop<T>(AT_MOST, out, a, b, count));
}

export function compare(lane: i32, operation: i32, out: usize, a: usize, b: usize, count: u32): void {
  if (lane === INT_LANE) compareAll<i32>(operation, out, a, b, count);
  else if (lane === LONG_LANE) compareAll<i64>(operation, out, a, b, count);
  else compareAll<f64>(operation, out, a, b, count);
}

/** Less `low`, the ints within are those that are at most `span` as unsigned numbers. */
function within<T>(at: usize, low: v128, span: v128): v128 {
  const past = v128.sub<T>(v128.load(at), low);
  return v128.eq<T>(v128.min<T>(past, span), past);
}

function betweenAll<T>(out: usize, ints: usize, low: T, span: T, count: u32): void {
  const lows = v128.splat<T>(low);
  const spans = v128.splat<T>(span);
  for (const end = out + count; out < end; out += 16, ints += sizeof<T>() * 16) {
    const a = inline.always(within<T>(ints, lows, spans));
    if (sizeof<T>() === 1) v128.store(out, v128.and(a, i8x16.splat(1)));
    else {
      const b = inline.always(within<T>(ints + 16, lows, spans));
      if (sizeof<T>() === 2) v128.store(out, v128.and(i8x16.narrow_i16x8_s(a, b), i8x16.splat(1)));
      else {
        const c = inline.always(within<T>(ints + 32, lows, spans));
        v128.store(out, inline.always(flagsOf(a, b, c, inline.always(within<T>(ints + 48, lows, spans)))));
      }
    }
  }
}

export function between(out: usize, ints: usize, width: u32, low: i32, high: i32, count: u32): void {
  if (width === 4) betweenAll<u32>(out, ints, low, high - low, count);
  else if (width === 2) betweenAll<u16>(out, ints, low as u16, (high - low) as u16, count);
  else betweenAll<u8>(out, ints, low as u8, (high - low) as u8, count);
}

export function bounds(out: usize, ints: usize, count: u32): void {
  const end = ints + (count << 2);
  let lows = i32x4.splat(i32.MAX_VALUE);
  let highs = i32x4.splat(i32.MIN_VALUE);
  for (; ints + 32 <= end; ints += 32) {
    lows = i32x4.min_s(lows, i32x4.min_s(v128.load(ints), v128.load(ints, 16)));
    highs = i32x4.max_s(highs, i32x4.max_s(v128.load(ints), v128.load(ints, 16)));
  }
  for (; ints < end; ints += 4) {
    lows = i32x4.min_s(lows, v128.load32_splat(ints));
    highs = i32x4.max_s(highs, v128.load32_splat(ints));
  }
  lows = i32x4.min_s(lows, v128.shuffle<u32>(lows, lows, 2, 3, 0, 1));
  highs = i32x4.max_s(highs, v128.shuffle<u32>(highs, highs, 2, 3, 0, 1));
  store<i32>(out, min(i32x4.extract_lane(lows, 0), i32x4.extract_lane(lows, 1)));
  store<i32>(out, max(i32x4.extract_lane(highs, 0), i32x4.extract_lane(highs, 1)), 4);
}
