import { ensure, HEAP } from './memory';

// While a table holds only integers that lie close together, it needs no hashing. A window over the keys
// `first … first + span - 1` holds each key's id + 1, or 0:
//
//   HEAP
//   | first | first + 1 |   …   | first + span - 1 | 0 |
//
// The extra cell stays 0, and stands for every key outside the window.

export let first: i32 = 0;
export let span: u32 = 0;

export function clearWindow(): void {
  first = 0;
  span = 0;
  store<i32>(HEAP, 0);
}

export function covers(key: i32): bool {
  return ((key - first) as u32) < span;
}

export function cellOf(key: i32): usize {
  return HEAP + (min<u32>((key - first) as u32, span) << 2);
}

/** Widens the window over `low … high`, unless that takes more than `limit` cells or there is no memory. */
export function cover(low: i32, high: i32, limit: i64): bool {
  const oldStart = (span === 0 ? low : first) as i64;
  const oldEnd = oldStart + span;
  let start = min<i64>(oldStart, low);
  let end = max<i64>(oldEnd, (high as i64) + 1);
  if (end - start === (span as i64)) return true;
  if (end - start > limit) return false;

  // A margin on the growing side keeps the copying linear.
  const margin = max<i64>(span >> 1, (end - start) >> 4) + 16;
  if (start < oldStart) start = max<i64>(start - margin, i32.MIN_VALUE);
  if (end > oldEnd) end = min<i64>(end + margin, (i32.MAX_VALUE as i64) + 1);
  if (!ensure((HEAP as u64) + ((end - start + 1) << 2))) return false;

  const before = ((oldStart - start) << 2) as usize;
  if (before > 0) memory.copy(HEAP + before, HEAP, span << 2);
  memory.fill(HEAP, 0, before);
  memory.fill(HEAP + before + (span << 2), 0, ((end - oldEnd + 1) << 2) as usize);
  first = start as i32;
  span = (end - start) as u32;
  return true;
}
