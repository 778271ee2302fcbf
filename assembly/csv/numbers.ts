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
import { hundreds, integerOf, lastBytes, myriads, nines, pairsOf, tens, zeroDigits } from './lanes';
import { POWERS, readLongNumber } from './long-numbers';

/** An integer of so many digits is a float, and so is a power of ten: one division rounds as `Number` does. */
const SHORT_DIGITS: u32 = 15;

/** Reads the numbers that one vector holds, with no branch on their length, their sign or the place of their mark. */
function readShortNumbers(count: usize, mark: i32): usize {
  const marks = i8x16.splat(mark as i8);
  const zero = zeroDigits();
  const nine = nines();
  const byTen = tens();
  const byHundred = hundreds();
  const byMyriad = myriads();
  let listed: usize = 0;
  let allPlaces = 0;
  let paddedPlaces = 0;
  for (let row: usize = 0; row < count; row++) {
    const start = load<u32>(row << 2, STARTS);
    const end = load<u32>(row << 2, ENDS);
    if (start === end) {
      store<u8>(row, 0, STYLES);
      continue;
    }
    const sign = (load<u8>(start) === MINUS) as u32;
    const size = end - start - sign;
    if (size - 1 < 16) {
      const bytes = v128.load(end - 16);
      // The bytes before the mark, or all of them.
      const whole = ctz(((i8x16.bitmask(i8x16.eq(bytes, marks)) as u32) | 0x10000) >> (16 - size));
      const hasMark = (whole !== size) as u32;
      const length = size - hasMark;
      const places = length - whole;
      const joined = v128.bitselect(bytes, v128.load(end - 16 - hasMark), inline.always(lastBytes(places)));
      const digits = v128.and(i8x16.sub(joined, zero), inline.always(lastBytes(length)));
      const isOdd =
        (v128.any_true(i8x16.sub_sat_u(digits, nine)) as u32) |
        ((whole - 1 >= select<u32>(1, SHORT_DIGITS, load<u8>(start + sign) === ZERO)) as u32) |
        ((places < hasMark) as u32) |
        ((length > SHORT_DIGITS) as u32);
      if (isOdd === 0) {
        const units = inline.always(integerOf(inline.always(pairsOf(digits, byTen)), byHundred, byMyriad));
        const value = (units as f64) / load<f64>(places << 3, POWERS);
        store<u64>(row << 3, reinterpret<u64>(value) | ((sign as u64) << 63), VALUES);
        store<u8>(row, PLAIN + places, STYLES);
        allPlaces |= 1 << places;
        paddedPlaces |= ((load<u8>(end - 1) === ZERO) as i32) << places;
        continue;
      }
    }
    store<u32>(listed << 2, row, UNREAD);
    listed++;
  }
  store<i32>(PLACES, allPlaces);
  store<i32>(PADDED_PLACES, paddedPlaces);
  return listed;
}

export function readNumbers(count: usize, mark: i32, isExact: bool): usize {
  const listed = readShortNumbers(count, mark);
  store<i32>(HAS_ODD_MARK, 0);
  let kept: usize = 0;
  for (let at: usize = 0; at < listed; at++) {
    const row = load<u32>(at << 2, UNREAD);
    if (!readLongNumber(row, mark, isExact)) store<u32>(kept++ << 2, row, UNREAD);
  }
  return kept;
}
