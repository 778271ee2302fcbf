import {
  DAY,
  MONTH,
  START_OF_DAY,
  START_OF_HOUR,
  START_OF_MONTH,
  START_OF_QUARTER,
  START_OF_WEEK,
  START_OF_YEAR,
  YEAR,
} from '../../src/columnar/machine/protocol';

// Days are counted from 1 March of the year -272,000. So none that a `Date` can hold is negative, and a year ends with
// its leap day. Months are counted from the same day.

const FIRST_YEAR = -272000;
const DAYS_IN_400_YEARS: u32 = 146097;
/** 1 January 1970. */
const EPOCH: i64 = 680 * 146097 + 719468;
const DAY_MS: i64 = 86400000;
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

function partOf(part: i32, time: i64): f64 {
  if (part > START_OF_DAY) return (time - (time % (part === START_OF_HOUR ? 3600000 : 60000)) - EPOCH * DAY_MS) as f64;
  let day = (time / DAY_MS) as u32;
  // The first day of all was a Wednesday.
  if (part === START_OF_WEEK) day -= (day + 2) % 7;
  else if (part <= START_OF_MONTH) {
    const month = monthOf(day);
    const sinceJanuary = (month + 2) % 12;
    if (part === YEAR) return ((((month + 2) / 12) as i32) + FIRST_YEAR) as f64;
    if (part === MONTH) return (sinceJanuary + 1) as f64;
    if (part === DAY) return (day - firstDayOf(month) + 1) as f64;
    day = firstDayOf(
      month - (part === START_OF_YEAR ? sinceJanuary : part === START_OF_QUARTER ? sinceJanuary % 3 : 0),
    );
  }
  return (((day as i64) - EPOCH) * DAY_MS) as f64;
}

export function dateParts(part: i32, out: usize, times: usize, count: u32): void {
  for (let at: usize = 0; at < count << 3; at += 8) {
    const time = floor(load<f64>(times + at));
    const result = abs(time) <= MAX_TIME ? inline.always(partOf(part, (time as i64) + EPOCH * DAY_MS)) : NaN;
    store<f64>(out + at, result < -MAX_TIME ? NaN : result);
  }
}
