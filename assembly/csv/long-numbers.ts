import {
  ENDS,
  HAS_ODD_MARK,
  MAX_PLACES,
  MINUS,
  PADDED_PLACES,
  PLACES,
  PLAIN,
  STARTS,
  STYLES,
  VALUES,
  VERBATIM,
  ZERO,
} from '../../src/csv/machine/protocol';
import { integerOf, lastBytes, nines, zeroDigits } from './lanes';

// Numbers of up to 19 digits, and those with an exponent. A quotient is put right by its exact remainder, which needs no
// table of wide powers. The remainder also tells whether the digits are the shortest that give the float.

export const POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);

const INTEGER_POWERS = memory.data<u64>([
  1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000,
  100_000_000_000, 1_000_000_000_000, 10_000_000_000_000, 100_000_000_000_000, 1_000_000_000_000_000,
  10_000_000_000_000_000, 100_000_000_000_000_000, 1_000_000_000_000_000_000, 10_000_000_000_000_000_000,
]);

const MAX_DIGITS: usize = 19;
const PLUS = 43;
const LETTER_E = 101;
const MAX_SAFE: u64 = 9007199254740991;
/** No two decimals with fewer units than this are the same float. */
const FEW_UNITS: u64 = 1_000_000_000_000_000;
/** Far more than the relative error of a correction. */
const MARGIN: f64 = 1e-12;

/** Of the last `divide`. */
let isShortest = false;

/** A bit for each of sixteen bytes that is no digit. */
function othersIn(start: usize): u32 {
  const digits = i8x16.sub(v128.load(start), inline.always(zeroDigits()));
  return i8x16.bitmask(i8x16.eq(i8x16.min_u(digits, inline.always(nines())), digits)) ^ 0xffff;
}

/** The value of up to sixteen digits before an address. */
function digitsBefore(end: usize, count: usize): u64 {
  const digits = i8x16.sub(v128.load(end - 16), inline.always(zeroDigits()));
  return inline.always(integerOf(v128.and(digits, inline.always(lastBytes(count)))));
}

/** The upper 26 bits, after Veltkamp. */
function upperHalf(value: f64): f64 {
  const spread = value * 134217729;
  return spread - (spread - value);
}

/** What rounding took from a product, after Dekker. */
function errorOfProduct(a: f64, b: f64): f64 {
  const aHigh = inline.always(upperHalf(a));
  const bHigh = inline.always(upperHalf(b));
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** The nearest float to `units / power`, or NaN if that lies too near the middle of two. */
function divide(units: u64, power: f64): f64 {
  const high = ((units >> 11) as i64 as f64) * 2048;
  const low = (units & 2047) as i32 as f64;
  const rounded = high + low;
  const inverse = 1 / power;
  const quotient = rounded * inverse;
  const remainder =
    rounded - quotient * power - inline.always(errorOfProduct(quotient, power)) + (high - rounded + low);
  const correction = remainder * inverse;
  const value = quotient + correction * (1 + MARGIN);
  if (value !== quotient + correction * (1 - MARGIN)) return NaN;

  // In units of the last digit: how far the digits are above the float, and how far others could be from it.
  const excess = remainder - (value - quotient) * power;
  const reach = (reinterpret<f64>(reinterpret<u64>(value) + 1) - value) * power * 0.501;
  const aboveTen = ((units % 10) as i32 as f64) - excess;
  const room = ((abs(excess) < 0.499) as i32) & ((aboveTen > reach) as i32) & ((10 - aboveTen > reach) as i32);
  isShortest = (room | ((units < FEW_UNITS) as i32)) !== 0;
  return value;
}

/** The exponent that is the rest of a cell, or a huge one if the rest is anything else. */
function exponentIn(start: usize, end: usize): i32 {
  const sign = load<u8>(start, 1);
  let at = start + 1 + ((sign === MINUS || sign === PLUS) as usize);
  if ((load<u8>(start) | 32) !== LETTER_E || at >= end || end - at > 3) return i16.MAX_VALUE;
  let exponent = 0;
  for (; at < end; at++) {
    const digit = (load<u8>(at) as u32) - ZERO;
    if (digit > 9) return i16.MAX_VALUE;
    exponent = exponent * 10 + digit;
  }
  return sign === MINUS ? -exponent : exponent;
}

/** Says whether it has read the cell. */
export function readLongNumber(row: usize, mark: i32, isExact: bool): bool {
  const end = load<u32>(row << 2, ENDS) as usize;
  let start = load<u32>(row << 2, STARTS) as usize;
  const isNegative = load<u8>(start) === MINUS;
  start += isNegative as usize;
  if (end - start > 31) return false;

  const others = inline.always(othersIn(start)) | (inline.always(othersIn(start + 16)) << 16) | (-1 << (end - start));
  const whole = ctz(others) as usize;
  const wholeEnd = start + whole;
  const hasMark = ((wholeEnd < end) as i32) & ((load<u8>(wholeEnd) === mark) as i32);
  const places = hasMark ? (ctz(others >> ((whole as u32) + 1)) as i32) : 0;
  const digitsEnd = wholeEnd + hasMark + places;
  if (whole > select<usize>(1, 16, load<u8>(start) === ZERO) || (hasMark ? places : (whole as i32)) === 0) return false;

  // The last sixteen places, those before them, and the whole part.
  const late = min(places, 16);
  const early = inline.always(digitsBefore(digitsEnd - late, places - late));
  const integer = inline.always(digitsBefore(wholeEnd, whole));
  if (integer === 0 ? early >= 1000 : whole + places > MAX_DIGITS) return false;
  let units = integer * load<u64>(min<usize>(places, MAX_DIGITS) << 3, INTEGER_POWERS);
  units += early * 10_000_000_000_000_000 + inline.always(digitsBefore(digitsEnd, late));
  const hasExponent = digitsEnd < end;
  if (!hasMark && !hasExponent && units > MAX_SAFE) return false;

  let scale = hasExponent ? places - exponentIn(digitsEnd, end) : places;
  for (; units % 10 === 0 && scale > 0 && units >= FEW_UNITS; scale--) units /= 10;
  if (abs(scale) > MAX_PLACES) return false;
  const power = load<f64>(abs(scale) << 3, POWERS);
  let value: f64;
  if (scale > 0) value = inline.always(divide(units, power));
  else {
    value = units <= MAX_SAFE ? (units as i64 as f64) * power : NaN;
    isShortest = true;
  }
  if (F64.isNaN(value)) return false;

  if (isShortest && !hasExponent && wholeEnd > start && places <= MAX_PLACES) {
    store<u8>(row, PLAIN + places, STYLES);
    store<i32>(PLACES, load<i32>(PLACES) | (1 << places));
    store<i32>(PADDED_PLACES, load<i32>(PADDED_PLACES) | (((load<u8>(end - 1) === ZERO) as i32) << places));
  } else {
    if (isExact) return false;
    store<u8>(row, VERBATIM, STYLES);
    if (hasMark) store<i32>(HAS_ODD_MARK, 1);
  }
  store<u64>(row << 3, reinterpret<u64>(value) | ((isNegative as u64) << 63), VALUES);
  return true;
}
