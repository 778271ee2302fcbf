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

function put(table: Table, key: i32, ref: i32): void {
  const ints = table.ints;
  if (table.window !== 0) store<i32>(table.window + ((key - table.first) << 2), ref);
  else inline.always(place(ints, key, ref));
}

/** Moves the keys to a wider window if that is worth its memory, and otherwise to more buckets. */
function makeRoom(table: Table): void {
  const window = table.window;
  const first = table.first;
  const span = table.span;
  const width = (table.high as i64) - table.low + 1;
  const cheap = min<i64>(CHEAP_SPAN, (table.expectedRows as i64) * 16 + 256);
  if (width <= max(cheap, max((table.expectedKeys as i64) * 4, (table.intCount as i64) * 8))) {
    const start = max<i64>((table.low as i64) - (width >> 1) - 16, i32.MIN_VALUE);
    const end = min<i64>((table.high as i64) + (width >> 1) + 16, i32.MAX_VALUE);
    table.window = zeros((end - start + 2) << 2);
    table.first = start as i32;
    table.span = (end - start + 1) as u32;
  } else if (window === 0) {
    resize(table.ints, nextSize(table, table.intCount));
    return;
  } else {
    table.window = 0;
    clear(table.ints, nextSize(table, table.intCount));
  }

  if (window !== 0) {
    for (let cell: u32 = 0; cell < span; cell++) {
      const ref = load<i32>(window + (cell << 2));
      if (ref !== 0) inline.always(put(table, first + cell, ref));
    }
    return;
  }
  for (let bucket = table.ints.start; bucket < table.ints.end; bucket += BUCKET) {
    for (let slot = bucket; slot < bucket + REFS && load<i32>(slot, REFS) !== 0; slot += 4) {
      put(table, load<i32>(slot), load<i32>(slot, REFS));
    }
  }
}
