import { BLOCK_ROWS } from '../../src/columnar/machine/protocol';
import { BUCKET, clear, findAll, homeOf, place, REFS, refFrom, resize } from './buckets';
import { zeros } from './heap';
import { nextSize, Table } from './table';

// The int32 keys of a table. While they lie close together they index a window, and need no hashing.

/** A window of this many cells costs little, however few of them are used. */
const CHEAP_SPAN: u32 = 1 << 17;

export function findInt(table: Table, key: i32): i32 {
  if (table.window !== 0) return load<i32>(table.window + (min<u32>(key - table.first, table.span) << 2)) - 1;
  const ints = table.ints;
  const home = inline.always(homeOf(ints, key));
  return (inline.always(refFrom(ints, home, key)) as i32) - 1;
}

/** Writes the id of each of the words. Negative if one was absent, or one of the three that follow them. */
export function findInts(table: Table, out: usize, words: usize, end: usize): i32 {
  if (table.window === 0) return findAll(table.ints, out, words, end);
  const window = i32x4.splat(table.window as i32);
  const first = i32x4.splat(table.first);
  const span = i32x4.splat(table.span as i32);
  let all = i32x4.splat(0);
  for (let at: usize = 0; at < end; at += 16) {
    const cells = i32x4.add(window, i32x4.shl(i32x4.min_u(i32x4.sub(v128.load(words + at), first), span), 2));
    let refs = v128.load32_zero(i32x4.extract_lane(cells, 0));
    refs = v128.load32_lane(i32x4.extract_lane(cells, 1), refs, 1);
    refs = v128.load32_lane(i32x4.extract_lane(cells, 2), refs, 2);
    refs = v128.load32_lane(i32x4.extract_lane(cells, 3), refs, 3);
    const ids = i32x4.add(refs, i32x4.splat(-1));
    v128.store(out + at, ids);
    all = v128.or(all, ids);
  }
  return -i32x4.bitmask(all);
}

export function addInt(table: Table, key: i32): i32 {
  const found = inline.always(findInt(table, key));
  if (found >= 0) return found;
  table.low = min(table.low, key);
  table.high = max(table.high, key);
  const fits = table.window !== 0 ? ((key - table.first) as u32) < table.span : table.ints.used < table.ints.capacity;
  if (!fits) makeRoom(table);
  table.intCount++;
  const id = table.count++;
  inline.always(put(table, key, id + 1));
  return id;
}

/** `addInt` for the words from `at` on, for as long as they lie in the window. Returns where it stopped. */
export function addToWindow(table: Table, ids: usize, words: usize, at: usize, end: usize): usize {
  const window = table.window;
  const first = table.first;
  const span: u32 = window === 0 ? 0 : table.span;
  let count = table.count;
  let low = table.low;
  let high = table.high;
  for (; at < end; at += 4) {
    const key = load<i32>(words + at);
    if (((key - first) as u32) >= span) break;
    // New keys and known ones mix, so there is no branch on which it is.
    const cell = window + ((key - first) << 2);
    const known = load<i32>(cell);
    count += (known === 0) as i32;
    const ref = select(count, known, known === 0);
    store<i32>(cell, ref);
    store<i32>(ids + at, ref - 1);
    low = min(low, key);
    high = max(high, key);
  }
  table.intCount += count - table.count;
  table.count = count;
  table.low = low;
  table.high = high;
  return at;
}

function put(table: Table, key: i32, ref: i32): void {
  const ints = table.ints;
  if (table.window !== 0) store<i32>(table.window + ((key - table.first) << 2), ref);
  else inline.always(place(ints, key, ref));
}

/** Moves the keys to a wider window if that is worth its memory, and otherwise to more buckets. */
function makeRoom(table: Table): void {
  const window = table.window;
  const width = (table.high as i64) - table.low + 1;
  const cheap = min<i64>(CHEAP_SPAN, (table.expectedRows as i64) * 16 + 256);
  const isDense = width <= (table.intCount as i64) * 8;
  // Keys that come in order grow on one side only, and most likely go on at their rate so far.
  const rate = table.isGrowing
    ? ((table.expectedRows as f64) * 1.05) / max((table.rows as f64) - BLOCK_ROWS, BLOCK_ROWS / 2)
    : 2;
  // Far ahead that is a poor guess, so the way is taken in steps.
  const leap = rate < 32 ? rate : min(sqrt(rate), 16);
  if (isDense || (width as f64) * max(rate / 2, 1) <= (max(cheap, (table.expectedKeys as i64) * 4) as f64)) {
    const margin = (((width as f64) * (isDense ? max(leap - 1, 0.5) : 1)) as i64) + 32;
    const below = window === 0 ? min(margin, width + 32) >> 1 : table.low < table.first ? margin : 0;
    const above = window === 0 ? below : margin - below;
    moveToWindow(table, (table.low as i64) - below, (table.high as i64) + above);
  } else if (window === 0) resize(table.ints, nextSize(table, table.intCount));
  else {
    table.window = 0;
    clear(table.ints, nextSize(table, table.intCount));
    for (let cell: u32 = 0; cell < table.span; cell++) {
      const ref = load<i32>(window + (cell << 2));
      if (ref !== 0) place(table.ints, table.first + cell, ref);
    }
  }
}

/** The new window covers the old one too. */
function moveToWindow(table: Table, low: i64, high: i64): void {
  const old = table.window;
  const oldFirst = table.first as i64;
  const start = max<i64>(old === 0 ? low : min(low, oldFirst), i32.MIN_VALUE);
  const end = min<i64>(old === 0 ? high : max(high, oldFirst + table.span - 1), i32.MAX_VALUE);
  table.window = zeros((end - start + 2) << 2);
  if (old !== 0) memory.copy(table.window + (((oldFirst - start) << 2) as usize), old, table.span << 2);
  table.first = start as i32;
  table.span = (end - start + 1) as u32;
  for (let bucket = table.ints.start; old === 0 && bucket < table.ints.end; bucket += BUCKET) {
    for (let slot = bucket; slot < bucket + REFS && load<i32>(slot, REFS) !== 0; slot += 4) {
      put(table, load<i32>(slot), load<i32>(slot, REFS));
    }
  }
}
