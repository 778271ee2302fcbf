/** Sixteen bytes of ones, of zeros, and of ones again. */
const MASKS = memory.data<i64>([-1, -1, 0, 0, -1, -1]);

/** A mask of the first `count` bytes, up to 16. */
export function firstBytes(count: usize): v128 {
  return v128.load(MASKS + 16 - count);
}

export function onesAfter(count: usize): v128 {
  return v128.load(MASKS + 32 - count);
}

export function lastBytes(count: usize): v128 {
  return v128.load(count, MASKS + 16);
}

/** V8 builds a constant vector anew at each use. One that is loaded before a loop stays in its register. */
const FACTORS = memory.data<i32>([0x0a010a01, 0x00010064, 0x00012710, 0x30303030, 0x09090909]);

export function tens(): v128 {
  return v128.load32_splat(FACTORS);
}

export function hundreds(): v128 {
  return v128.load32_splat(FACTORS, 4);
}

export function myriads(): v128 {
  return v128.load32_splat(FACTORS, 8);
}

export function zeroDigits(): v128 {
  return v128.load32_splat(FACTORS, 12);
}

export function nines(): v128 {
  return v128.load32_splat(FACTORS, 16);
}

/** Sixteen digits as eight numbers of two. */
export function pairsOf(digits: v128, byTen: v128): v128 {
  return i16x8.shr_u(i16x8.mul(digits, byTen), 8);
}

/** Eight such pairs as two numbers of eight digits, in the first two lanes. */
export function eightsOf(pairs: v128, byHundred: v128, byMyriad: v128): v128 {
  const fours = i32x4.dot_i16x8_s(pairs, byHundred);
  return i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), byMyriad);
}

/** The integer that sixteen digits spell. */
export function integerOf(digits: v128): i64 {
  const pairs = inline.always(pairsOf(digits, inline.always(tens())));
  const halves = inline.always(eightsOf(pairs, inline.always(hundreds()), inline.always(myriads())));
  const eights = i64x2.extract_lane(halves, 0);
  return (eights & 0xffffffff) * 100_000_000 + (eights >>> 32);
}

export function isSameText(a: usize, b: usize, length: usize): bool {
  let at: usize = 0;
  for (; at + 16 < length; at += 16) {
    if (v128.any_true(v128.xor(v128.load(a + at), v128.load(b + at)))) return false;
  }
  const differs = v128.xor(v128.load(a + at), v128.load(b + at));
  return !v128.any_true(v128.and(differs, inline.always(firstBytes(length - at))));
}

/** It may write up to 64 bytes more. Most texts then take one turn, which the processor foresees. */
export function copyText(to: usize, from: usize, length: usize): void {
  let at: usize = 0;
  do {
    v128.store(to + at, v128.load(from + at));
    v128.store(to + at, v128.load(from + at, 16), 16);
    v128.store(to + at, v128.load(from + at, 32), 32);
    v128.store(to + at, v128.load(from + at, 48), 48);
    at += 64;
  } while (at < length);
}

/** A bit for each of the 64 bytes at an address that equals the bytes of a vector. */
export function matchesIn(at: usize, wanted: v128): u64 {
  return inline.always(
    bitsOf(
      i8x16.eq(v128.load(at), wanted),
      i8x16.eq(v128.load(at, 16), wanted),
      i8x16.eq(v128.load(at, 32), wanted),
      i8x16.eq(v128.load(at, 48), wanted),
    ),
  );
}

export function bitsOf(first: v128, second: v128, third: v128, fourth: v128): u64 {
  const low = (i8x16.bitmask(first) | (i8x16.bitmask(second) << 16)) as u32;
  const high = (i8x16.bitmask(third) | (i8x16.bitmask(fourth) << 16)) as u32;
  return (low as u64) | ((high as u64) << 32);
}
