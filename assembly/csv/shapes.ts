import {
  ENDS,
  NANOS,
  SHAPE_DIGITS,
  SHAPE_LEAST,
  SHAPE_SOURCES,
  SHAPE_SPAN,
  STARTS,
  STYLES,
  UNREAD,
  VALUES,
} from '../../src/csv/machine/protocol';
import { integerOf, pairsOf, tens, zeroDigits } from './lanes';

/** For each month from 1: its days in a leap year, and the days from the March before to its start. */
const MONTH_DAYS = memory.data<u8>([0, 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]);
const SINCE_MARCH = memory.data<u16>([0, 306, 337, 0, 31, 61, 92, 122, 153, 184, 214, 245, 275]);
const LEAP_DAY: u32 = 2 * 32 + 29;
/** From 1 March of the year -400, before which no year of four digits lies. */
const DAYS_TO_1970 = 865565;
/** What each pair of a date's digits is multiplied by, to give the year, month and day, and seconds in two parts. */
const DATE_FACTORS = memory.data<i16>([100, 1, 32, 1, 3600, 60, 1, 0]);

function excessIn(start: usize, at: usize): v128 {
  const above = i8x16.sub(v128.load(start + at), v128.load(at, SHAPE_LEAST));
  return i8x16.sub_sat_u(above, v128.load(at, SHAPE_SPAN));
}

/** Zeros if a cell of the right length has the shape. */
function excessOf(start: usize): v128 {
  const first = v128.or(inline.always(excessIn(start, 0)), inline.always(excessIn(start, 16)));
  return v128.or(first, inline.always(excessIn(start, 32)));
}

/** Where sixteen digits, from the `first` on, lie among the sixteen bytes from `at` on. */
function sourcesOf(first: usize, at: i8): v128 {
  return i8x16.sub(v128.load(first, SHAPE_SOURCES), i8x16.splat(at));
}

function pick(start: usize, sources: v128, zero: v128): v128 {
  return i8x16.swizzle(i8x16.sub(v128.load(start), zero), sources);
}

/** The sixteen digits from the `first` on. */
function digitsOf(start: usize, length: usize, first: usize, zero: v128): v128 {
  let digits = v128.or(
    v128.load(first, SHAPE_DIGITS),
    inline.always(pick(start, v128.load(first, SHAPE_SOURCES), zero)),
  );
  if (length > 16) digits = v128.or(digits, inline.always(pick(start + 16, inline.always(sourcesOf(first, 16)), zero)));
  if (length > 32) digits = v128.or(digits, inline.always(pick(start + 32, inline.always(sourcesOf(first, 32)), zero)));
  return digits;
}

export function matchNumbers(from: usize, to: usize, length: usize, style: u8, divisor: f64, shift: f64): usize {
  const zero = zeroDigits();
  let kept = from;
  for (let at = from; at < to; at++) {
    const row = load<u32>(at << 2, UNREAD);
    const start = load<u32>(row << 2, STARTS);
    if (load<u32>(row << 2, ENDS) - start === length && !v128.any_true(inline.always(excessOf(start)))) {
      const units = inline.always(integerOf(inline.always(digitsOf(start, length, 0, zero))));
      store<f64>(row << 3, (units as f64) / divisor + shift, VALUES);
      store<u8>(row, style, STYLES);
    } else store<u32>(kept++ << 2, row, UNREAD);
  }
  return kept;
}

function daysSince1970(year: u32, month: u32, day: u32): i32 {
  const years = year + 400 - ((month <= 2) as u32);
  const centuries = years / 100;
  const leapDays = (years >> 2) - centuries + (centuries >> 2);
  return years * 365 + leapDays + load<u16>(month << 1, SINCE_MARCH) + day - 1 - DAYS_TO_1970;
}

export function matchDates(from: usize, to: usize, length: usize, style: u8, lastHour: i16, shift: f64): usize {
  const zero = zeroDigits();
  const byTen = tens();
  const factors = v128.load(DATE_FACTORS);
  const limits = i16x8(99, 99, 12, 31, lastHour, 59, 59, 0);
  const hasFraction = !i8x16.all_true(i8x16.ge_u(v128.load(SHAPE_SOURCES + 16), i8x16.splat(length as i8)));
  let kept = from;
  for (let at = from; at < to; at++) {
    const row = load<u32>(at << 2, UNREAD);
    const start = load<u32>(row << 2, STARTS);
    store<u32>(kept++ << 2, row, UNREAD);
    if (load<u32>(row << 2, ENDS) - start !== length) continue;
    const pairs = inline.always(pairsOf(inline.always(digitsOf(start, length, 0, zero)), byTen));
    if (v128.any_true(v128.or(inline.always(excessOf(start)), i16x8.sub_sat_u(pairs, limits)))) continue;
    const parts = i32x4.dot_i16x8_s(pairs, factors);
    const year = i32x4.extract_lane(parts, 0) as u32;
    const monthAndDay = i32x4.extract_lane(parts, 1) as u32;
    const month = monthAndDay >> 5;
    const day = monthAndDay & 31;
    if (day - 1 >= (load<u8>(month, MONTH_DAYS) as u32)) continue;
    if (monthAndDay === LEAP_DAY) {
      if (year & (year % 100 === 0 ? 15 : 3)) continue;
    }
    let time = (i32x4.extract_lane(parts, 2) + i32x4.extract_lane(parts, 3)) * 1000;
    if (hasFraction) {
      const nanos = inline.always(integerOf(inline.always(digitsOf(start, length, 16, zero)))) as u32;
      time += nanos / 1_000_000;
      store<u32>(row << 2, nanos % 1_000_000, NANOS);
    }
    const days = inline.always(daysSince1970(year, month, day)) as i64;
    store<f64>(row << 3, ((days * 86_400_000 + time) as f64) + shift, VALUES);
    store<u8>(row, style, STYLES);
    kept--;
  }
  return kept;
}
