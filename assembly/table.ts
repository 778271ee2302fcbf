import { BUCKET, buckets, clearBuckets, doubleBuckets, homeOf, place, recordBytes, records } from './buckets';
import { canonicalSize } from './canonical';
import { clearWindow, cover, first, span } from './dense';
import { ensure, HEAP, SLACK } from './memory';

// The life of the instance's one table: it starts as a dense window, turns into buckets when a key does not fit
// that, and doubles. Room is made before a key is touched, so running out of memory leaves the table whole.

export let dense = true;
let nextId: i32 = 0;
let liveKeys: u32 = 0;
let deadBytes: usize = 0;

let expectedKeys: u32 = 0;
let windowAllowance: u32 = 0;
let keysPerTenBuckets: u32 = 0;
let capacity: u32 = 0;

/**
 * Empties the table. `keys` sizes the buckets; `rows`, the most keys that may come, lets the dense window open
 * wide from the start. A `compact` table fills to 80%, another to 55%.
 */
export function reset(keys: u32, rows: u32, compact: bool): void {
  dense = true;
  nextId = 0;
  liveKeys = 0;
  deadBytes = 0;
  expectedKeys = keys;
  windowAllowance = max(rows, 1024);
  keysPerTenBuckets = compact ? 64 : 44;
  clearBuckets(0);
  clearWindow();
}

/** Counts a new key and returns its id. Ids are never used again; the host renumbers by filling a new table. */
export function takeId(): i32 {
  liveKeys++;
  return nextId++;
}

export function idCount(): i32 {
  return nextId;
}

/** Leaves the next id without a key. */
export function skipId(): void {
  nextId++;
}

export function countRemoval(bytes: usize): void {
  liveKeys--;
  deadBytes += bytes;
}

/** Whether the records of deleted keys take up enough room to be worth a rebuild. */
export function wasteful(): bool {
  return deadBytes > 65536 + ((recordBytes + records - HEAP) >> 1);
}

/** Tries to keep the table dense for `count` more keys between `low` and `high`. */
export function stayDense(low: i32, high: i32, count: u32): bool {
  return cover(low, high, max<i64>(windowAllowance, (max(liveKeys + count, expectedKeys) as i64) * 4));
}

/** Makes room in the buckets for `keys` more keys, and for `bytes` more of records. */
export function reserve(keys: u32, bytes: u64): bool {
  if (dense && !leaveWindow(max(liveKeys + keys, expectedKeys)) && !leaveWindow(liveKeys + keys)) return false;
  while (liveKeys + keys > capacity) {
    if (!doubleBuckets()) return false;
    setCapacity();
  }
  return bytes === 0 || ensure((records as u64) + recordBytes + bytes);
}

export function hasRoom(): bool {
  return liveKeys < capacity;
}

function setCapacity(): void {
  capacity = (((buckets() as u64) * keysPerTenBuckets) / 10) as u32;
}

function leaveWindow(keys: u32): bool {
  let count = ((keys as u64) * 10) / keysPerTenBuckets + 1;
  // Without a size to aim at, capacities are powers of two, in step with the host's arrays.
  if (keys > expectedKeys) for (count = 5; count * keysPerTenBuckets < (keys as u64) * 10; ) count <<= 1;
  const window = (HEAP as u64) + count * BUCKET;
  if (!ensure(window + (span << 2))) return false;
  memory.copy(window as usize, HEAP, span << 2);
  clearBuckets(count as u32);
  setCapacity();
  dense = false;
  for (let cell: u32 = 0; cell < span; cell++) {
    const ref = load<i32>((window as usize) + (cell << 2));
    if (ref !== 0) place(homeOf(first + cell), first + cell, ref);
  }
  return true;
}

/**
 * Finds a place for a block beyond the table, which adding `newKeys` of its keys will not disturb:
 *
 *   | tape | text, two bytes a unit | SLACK | canonical keys |
 *
 * Returns its address, or 0 if there is no room.
 */
export function stage(newKeys: u32, tapeWords: u32, textUnits: u32): usize {
  const canonical = canonicalSize(tapeWords, textUnits);
  const growth = newKeys > 0 ? canonical + newKeys * 4 : 0;
  if (newKeys > 0 && !reserve(newKeys, growth)) return 0;
  const end = dense ? HEAP + ((span + 1) << 2) : records + recordBytes;
  const start = ((end as u64) + growth + SLACK) & ~15;
  return ensure(start + (tapeWords as u64) * 4 + (textUnits as u64) * 2 + SLACK + canonical) ? (start as usize) : 0;
}
