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
import { hundreds, integerOf, myriads, pairsOf, tens, zeroDigits } from './lanes';

/** For each month from 1: its days in a leap year, and the days from the March before to its start. */
const MONTH_DAYS = memory.data<u8>([0, 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]);
const SINCE_MARCH = memory.data<u16>([0, 306, 337, 0, 31, 61, 92, 122, 153, 184, 214, 245, 275]);
/** From 1 March of the year -400, before which no year of four digits lies. */
const DAYS_TO_1970 = 865565;
/** What each pair of a date's digits is multiplied by, to give the year, month and day, and seconds in two parts. */
const DATE_FACTORS = memory.data<i16>([100, 1, 32, 1, 3600, 60, 1, 0]);

function fitsShape(start: usize, length: usize): bool {
  let at: usize = 0;
  do {
    const above = i8x16.sub(v128.load(start + at), v128.load(at, SHAPE_LEAST));
    if (v128.any_true(i8x16.sub_sat_u(above, v128.load(at, SHAPE_SPAN)))) return false;
    at += 16;
  } while (at < length);
  return true;
}

/** The sixteen digits from the `first` on. */
function digitsOf(start: usize, length: usize, first: usize, zero: v128): v128 {
  const sources = v128.load(first, SHAPE_SOURCES);
  let digits = v128.or(v128.load(first, SHAPE_DIGITS), i8x16.swizzle(i8x16.sub(v128.load(start), zero), sources));
  for (let at: usize = 16; at < length; at += 16) {
    const bytes = i8x16.sub(v128.load(start + at), zero);
    digits = v128.or(digits, i8x16.swizzle(bytes, i8x16.sub(sources, i8x16.splat(at as i8))));
  }
  return digits;
}

export function matchNumbers(from: usize, to: usize, length: usize, style: u8, divisor: f64, shift: f64): usize {
  const zero = zeroDigits();
  const byTen = tens();
  const byHundred = hundreds();
  const byMyriad = myriads();
  let kept = from;
  for (let at = from; at < to; at++) {
    const row = load<u32>(at << 2, UNREAD);
    const start = load<u32>(row << 2, STARTS);
    if (load<u32>(row << 2, ENDS) - start === length && inline.always(fitsShape(start, length))) {
      const pairs = inline.always(pairsOf(inline.always(digitsOf(start, length, 0, zero)), byTen));
      store<f64>(row << 3, (inline.always(integerOf(pairs, byHundred, byMyriad)) as f64) / divisor + shift, VALUES);
      store<u8>(row, style, STYLES);
    } else store<u32>(kept++ << 2, row, UNREAD);
  }
  return kept;
}

function isInCalendar(year: u32, month: u32, day: u32): bool {
  if (day - 1 >= (load<u8>(month, MONTH_DAYS) as u32)) return false;
  return month * 32 + day !== 2 * 32 + 29 || (year & (year % 100 === 0 ? 15 : 3)) === 0;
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
    if (load<u32>(row << 2, ENDS) - start === length && inline.always(fitsShape(start, length))) {
      const pairs = inline.always(pairsOf(inline.always(digitsOf(start, length, 0, zero)), byTen));
      const parts = i32x4.dot_i16x8_s(pairs, factors);
      const year = i32x4.extract_lane(parts, 0);
      const month = i32x4.extract_lane(parts, 1) >> 5;
      const day = i32x4.extract_lane(parts, 1) & 31;
      if (!v128.any_true(i16x8.sub_sat_u(pairs, limits)) && inline.always(isInCalendar(year, month, day))) {
        let time = (i32x4.extract_lane(parts, 2) + i32x4.extract_lane(parts, 3)) * 1000;
        let nanos: u32 = 0;
        if (hasFraction) {
          const fraction = inline.always(pairsOf(inline.always(digitsOf(start, length, 16, zero)), byTen));
          nanos = inline.always(integerOf(fraction, inline.always(hundreds()), inline.always(myriads()))) as u32;
          time += nanos / 1_000_000;
          nanos %= 1_000_000;
        }
        const days = inline.always(daysSince1970(year, month, day)) as i64;
        store<f64>(row << 3, ((days * 86_400_000 + time) as f64) + shift, VALUES);
        store<u32>(row << 2, nanos, NANOS);
        store<u8>(row, style, STYLES);
        continue;
      }
    }
    store<u32>(kept++ << 2, row, UNREAD);
  }
  return kept;
}
