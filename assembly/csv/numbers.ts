import {
  ENDS,
  HAS_ODD_MARK,
  MINUS,
  PADDED_PLACES,
  PLACES,
  PLAIN,
  STARTS,
  STYLES,
  UNREAD,
  VALUES,
  ZERO,
} from '../../src/csv/machine/protocol';
import { eightsOf, hundreds, lastBytes, myriads, nines, pairsOf, tens, zeroDigits } from './lanes';
import { POWERS, readLongNumber } from './long-numbers';

// Most cells of a column have the same number of places. So each pass takes those with one number of them, and knows where
// their mark is. To look for the mark in each cell makes a chain of steps twice as long, which the processor cannot hide.

/** An integer of so many digits is a float, and so is a power of ten: one division rounds as `Number` does. */
const SHORT_DIGITS: u32 = 15;
const WEIGHTS = memory.data<f64>([1e8, 1]);
/** The divisors of a positive and of a negative number. */
const DIVISORS = memory.data(16, 8);

/**
 * Reads the listed numbers that have so many places and fit one vector, and says where the list now ends. It is exported so
 * that it stays a function of its own, whose registers no other loop takes.
 */
export function readWithPlaces(from: usize, to: usize, places: u32, mark: i32): usize {
  const tail = places === 0 ? 0 : places + 1;
  const atMark = v128.xor(lastBytes(tail), lastBytes(places));
  const least = v128.bitselect(i8x16.splat(mark as i8), zeroDigits(), atMark);
  const spans = v128.andnot(nines(), atMark);
  // The digits before the mark move up to it.
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const order = places === 0 ? lanes : i8x16.add(lanes, v128.not(lastBytes(places)));
  const byTen = tens();
  const byHundred = hundreds();
  const byMyriad = myriads();
  const weights = v128.load(WEIGHTS);
  const longest = SHORT_DIGITS - places;
  store<f64>(DIVISORS, load<f64>(places << 3, POWERS));
  store<f64>(DIVISORS, -load<f64>(places << 3, POWERS), 8);
  let lowest = i8x16.splat(-1);
  let kept = from;
  for (let at = from; at < to; at += 4) {
    const row = load<u32>(at, UNREAD);
    const end = load<u32>(row << 2, ENDS);
    let start = load<u32>(row << 2, STARTS);
    const sign = (load<u8>(start) === MINUS) as u32;
    start += sign;
    const size = end - start;
    if (size - tail - 1 < select<u32>(1, longest, load<u8>(start) === ZERO)) {
      const bytes = v128.and(i8x16.sub(v128.load(end - 16), least), inline.always(lastBytes(size)));
      if (!v128.any_true(i8x16.sub_sat_u(bytes, spans))) {
        const pairs = inline.always(pairsOf(i8x16.swizzle(bytes, order), byTen));
        const halves = f64x2.mul(
          f64x2.convert_low_i32x4_s(inline.always(eightsOf(pairs, byHundred, byMyriad))),
          weights,
        );
        const units = f64x2.extract_lane(halves, 0) + f64x2.extract_lane(halves, 1);
        store<f64>(row << 3, units / load<f64>(sign << 3, DIVISORS), VALUES);
        store<u8>(row, PLAIN + places, STYLES);
        lowest = i8x16.min_u(lowest, bytes);
        continue;
      }
    }
    store<u32>(kept, row, UNREAD);
    kept += 4;
  }
  store<i32>(PLACES, load<i32>(PLACES) | (((kept < to) as i32) << places));
  store<i32>(PADDED_PLACES, load<i32>(PADDED_PLACES) | (((i8x16.extract_lane_u(lowest, 15) === 0) as i32) << places));
  return kept;
}

export function readNumbers(listed: usize, mark: i32, isExact: bool): usize {
  store<i32>(PLACES, 0);
  store<i32>(PADDED_PLACES, 0);
  store<i32>(HAS_ODD_MARK, 0);
  let tried = 0;
  let kept: usize = 0;
  let to = listed << 2;
  for (let at: usize = 0; at < to; ) {
    const row = load<u32>(at, UNREAD);
    const end = load<u32>(row << 2, ENDS);
    const length = end - load<u32>(row << 2, STARTS);
    // Cells of about 16 bytes are mostly a few among longer ones, for which a pass would cost more than it saves.
    if (length < SHORT_DIGITS) {
      const marks = (i8x16.bitmask(i8x16.eq(v128.load(end - 16), i8x16.splat(mark as i8))) as u32) >> (16 - length);
      const places: u32 = marks === 0 ? 0 : length - 1 - ctz(marks);
      if (((tried >> places) & 1) === 0) {
        tried |= 1 << places;
        to = readWithPlaces(at, to, places, mark);
        continue;
      }
    }
    if (!inline.always(readLongNumber(row, mark, isExact))) store<u32>(kept++ << 2, row, UNREAD);
    at += 4;
  }
  return kept;
}
