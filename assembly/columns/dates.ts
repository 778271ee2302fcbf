import {
  DAY,
  HOUR,
  MINUTE,
  MONTH,
  SPAN_BIAS,
  SPAN_BITS,
  SPAN_SLOT,
  SPAN_SLOTS,
  START_OF_HOUR,
  START_OF_MINUTE,
  START_OF_QUARTER,
  START_OF_WEEK,
  START_OF_YEAR,
  TO_FIRST_INSTANT,
  TO_LOCAL,
  WEEKDAY,
  YEAR,
} from '../../src/columnar/machine/protocol';

// Days are counted from 1 March of the year -272,000. So none that a `Date` can hold is negative, and a year ends with
// its leap day. Months are counted from the same day.

const FIRST_YEAR = -272000;
const DAYS_IN_400_YEARS: u32 = 146097;
/** 1 January 1970. */
const EPOCH: i32 = 680 * 146097 + 719468;
const DAY_MS: f64 = 86400000;
const MAX_TIME = 8.64e15;

function firstDayOf(month: u32): u32 {
  const year = month / 12;
  return year * 365 + year / 4 - year / 100 + year / 400 + ((month % 12) * 153 + 2) / 5;
}

function monthOf(day: u32): u32 {
  const century = (day * 4 + 3) / DAYS_IN_400_YEARS;
  const inCentury = ((day * 4 + 3) % DAYS_IN_400_YEARS) | 3;
  const inYear = (inCentury % 1461) / 4;
  return (century * 100 + inCentury / 1461) * 12 + (inYear * 5 + 2) / 153;
}

/** For the parts that depend on the lengths of months. */
function partOf(part: i32, day: u32): f64 {
  const month = monthOf(day);
  const sinceJanuary = (month + 2) % 12;
  if (part === YEAR) return ((((month + 2) / 12) as i32) + FIRST_YEAR) as f64;
  if (part === MONTH) return (sinceJanuary + 1) as f64;
  if (part === DAY) return (day - firstDayOf(month) + 1) as f64;
  const first = month - (part === START_OF_YEAR ? sinceJanuary : part === START_OF_QUARTER ? sinceJanuary % 3 : 0);
  return (((firstDayOf(first) as i32) - EPOCH) as f64) * DAY_MS;
}

/** For the others. Times are below 2⁵³, so no quotient is rounded up to a whole number. */
function evenParts(part: i32, out: usize, times: usize, count: u32): void {
  let period = DAY_MS;
  if (part === START_OF_WEEK || part === WEEKDAY) period = DAY_MS * 7;
  else if (part === START_OF_HOUR || part === MINUTE) period = 3600000;
  else if (part === START_OF_MINUTE) period = 60000;
  const periods = f64x2.splat(period);
  // 1970 began on a Thursday.
  const shifts = f64x2.splat(period > DAY_MS ? DAY_MS * 3 : 0);
  const units = f64x2.splat(part === WEEKDAY ? DAY_MS : part === HOUR ? 3600000 : 60000);
  const firsts = f64x2.splat(part === WEEKDAY ? 1 : 0);
  const limits = f64x2.splat(MAX_TIME);
  const nans = f64x2.splat(NaN);
  for (let at: usize = 0; at < count << 3; at += 16) {
    const time = f64x2.floor(v128.load(times + at));
    const start = f64x2.sub(f64x2.mul(f64x2.floor(f64x2.div(f64x2.add(time, shifts), periods)), periods), shifts);
    const result = part < WEEKDAY ? start : f64x2.add(f64x2.floor(f64x2.div(f64x2.sub(time, start), units)), firsts);
    const isValid = f64x2.le(f64x2.pmax(f64x2.abs(time), f64x2.abs(result)), limits);
    v128.store(out + at, v128.bitselect(result, nans, isValid));
  }
}

export function dateParts(part: i32, out: usize, times: usize, count: u32): void {
  if (part >= START_OF_WEEK) {
    evenParts(part, out, times, count);
    return;
  }
  for (let at: usize = 0; at < count << 3; at += 8) {
    const time = floor(load<f64>(times + at));
    const result = abs(time) <= MAX_TIME ? inline.always(partOf(part, (floor(time / DAY_MS) as i32) + EPOCH)) : NaN;
    store<f64>(out + at, result < -MAX_TIME ? NaN : result);
  }
}

function shiftAll(direction: i32, out: usize, times: usize, instants: usize, count: u32, slots: usize): u32 {
  for (let at: usize = 0; at < count << 3; at += 8) {
    let result = floor(load<f64>(times + at));
    if (abs(result) <= MAX_TIME) {
      const time = result as i64;
      const span = (time >> SPAN_BITS) as i32;
      const slot = slots + (span & (SPAN_SLOTS - 1)) * SPAN_SLOT;
      if (load<i32>(slot) !== span + SPAN_BIAS) return (at >> 3) as u32;
      const change = ((span as i64) << SPAN_BITS) + load<i32>(slot, 4);
      if (direction === TO_LOCAL) result += load<i32>(slot + (((time >= change) as usize) << 2), 8) as f64;
      else {
        const early = time - load<i32>(slot, 8);
        const late = time - load<i32>(slot, 12);
        const bound = direction === TO_FIRST_INSTANT ? early : (floor(load<f64>(instants + at)) as i64);
        result = (min(late, bound) >= change ? late : min(early, change)) as f64;
      }
    }
    store<f64>(out + at, result);
  }
  return count;
}

export function shiftTimes(direction: i32, out: usize, times: usize, instants: usize, count: u32, slots: usize): u32 {
  return direction === TO_LOCAL
    ? inline.always(shiftAll(TO_LOCAL, out, times, instants, count, slots))
    : shiftAll(direction, out, times, instants, count, slots);
}
