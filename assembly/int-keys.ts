import { ABSENT, IDS, INTS, REFUSED } from '../src/engine/kernel/protocol';
import { findIntId, findIntSlot, homeOf, homesOf, place, records, vacate } from './buckets';
import { cellOf, covers } from './dense';
import { CACHED_BYTES, HEAP, HOMES, keep } from './memory';
import { countRemoval, dense, hasRoom, reserve, stayDense, takeId } from './table';

export function findInt(key: i32): i32 {
  if (dense) return load<i32>(inline.always(cellOf(key))) - 1;
  return inline.always(findIntId(inline.always(homeOf(key)), key));
}

function addToWindow(key: i32): i32 {
  const cell = inline.always(cellOf(key));
  let id = load<i32>(cell) - 1;
  if (id < 0) {
    id = inline.always(takeId());
    store<i32>(cell, id + 1);
  }
  return id;
}

export function addToBuckets(home: usize, key: i32): i32 {
  let id = inline.always(findIntId(home, key));
  if (id < 0) {
    id = inline.always(takeId());
    inline.always(place(home, key, id + 1));
  }
  return id;
}

export function addInt(key: i32): i32 {
  if (dense && (covers(key) || stayDense(key, key, 1))) return addToWindow(key);
  if ((dense || !hasRoom()) && !reserve(1, 0)) return REFUSED;
  return addToBuckets(inline.always(homeOf(key)), key);
}

export function removeInt(key: i32): i32 {
  const id = findInt(key);
  if (id === ABSENT) return id;
  if (dense) store<i32>(cellOf(key), 0);
  else vacate(findIntSlot(homeOf(key), key));
  countRemoval(0);
  return id;
}

/**
 * Writes the home bucket of each of the words at `words` to HOMES. Wasm has no prefetch instruction, so a loop
 * then reads each one: with nothing else to wait for, the processor overlaps the cache misses.
 */
export function locate(words: usize, count: i32): void {
  const end = (count as usize) << 2;
  for (let at: usize = 0; at < end; at += 16) v128.store(at, inline.always(homesOf(v128.load(words + at))), HOMES);
  if (records - HEAP < CACHED_BYTES) return;
  let touched = 0;
  for (let at: usize = 0; at < end; at += 4) touched |= load<i32>(load<u32>(at, HOMES));
  keep(touched);
}

/** Looks up the keys at INTS and writes their ids to IDS. */
export function findInts(count: i32): void {
  const end = (count as usize) << 2;
  if (dense) {
    for (let at: usize = 0; at < end; at += 4) {
      store<i32>(at, load<i32>(inline.always(cellOf(load<i32>(at, INTS)))) - 1, IDS);
    }
    return;
  }
  locate(INTS, count);
  for (let at: usize = 0; at < end; at += 4) {
    store<i32>(at, inline.always(findIntId(load<u32>(at, HOMES), load<i32>(at, INTS))), IDS);
  }
}

/** Adds the keys at INTS, at least one, and writes their ids to IDS. Adds none if there is no room for all. */
export function addInts(count: i32): bool {
  const end = (count as usize) << 2;
  if (dense) {
    let low = i32.MAX_VALUE;
    let high = i32.MIN_VALUE;
    for (let at: usize = 0; at < end; at += 4) {
      low = min(low, load<i32>(at, INTS));
      high = max(high, load<i32>(at, INTS));
    }
    if (stayDense(low, high, count)) {
      for (let at: usize = 0; at < end; at += 4) store<i32>(at, inline.always(addToWindow(load<i32>(at, INTS))), IDS);
      return true;
    }
  }
  if (!reserve(count, 0)) return false;
  findInts(count);
  for (let at: usize = 0; at < end; at += 4) {
    if (load<i32>(at, IDS) === ABSENT) store<i32>(at, addToBuckets(load<u32>(at, HOMES), load<i32>(at, INTS)), IDS);
  }
  return true;
}
