import { BLOCK_SIZE } from '../src/engine/block-size';
import { ABSENT, IDS, KEY_WORDS, PACKED, REFUSED, SEEDS } from '../src/engine/kernel/protocol';
import { CACHED_BYTES, ensure, HOMES, keep, PENDING } from './memory';

// A table of keys that the host has packed into three words each. It takes the place of the instance's buckets. A slot
// holds its key whole, so a lookup costs one cache miss, and no record:
//
//   PACKED      SLOTS     0        4        8        REF                    SLOT
//   | a block |           | word 0 | word 1 | word 2 | id + 1, or 0 if free |   …
//
// Slots are probed linearly, and at most half of them are used. No key is ever removed.

const KEY: usize = KEY_WORDS * 4;
const SLOTS: usize = PACKED + KEY * BLOCK_SIZE;
const SLOT: usize = 16;
const REF: usize = 12;
/** Up to this many slots, only an eighth are used: they stay in the cache anyway, and second probes become rare. */
const SPARSE_SLOTS: u32 = 8192;

let slotCount: u32 = 0;
let slotsEnd: usize = SLOTS;
let keyCount: u32 = 0;
let capacity: u32 = 0;
let expectedKeys: u32 = 0;

/** Empties the table, which will make room for `keys` when it first grows. Returns false if there is no memory. */
export function resetWords(keys: u32): bool {
  keyCount = 0;
  expectedKeys = keys;
  slotsEnd = SLOTS;
  return resize(8);
}

export function wordCount(): u32 {
  return keyCount;
}

function grow(keys: u32): bool {
  const needed = max(capacity * 2, keys);
  return (expectedKeys > needed && resize(expectedKeys)) || resize(needed);
}

function homeOf(low: u64, high: u32): usize {
  const product = (low ^ load<u64>(SEEDS)) * (load<u64>(SEEDS + 8) | 1);
  const hash = ((product ^ (product >> 32) ^ high) * (load<u64>(SEEDS + 16) | 1)) >> 32;
  return SLOTS + ((((hash * slotCount) >> 32) as usize) << 4);
}

function after(slot: usize): usize {
  return select(SLOTS, slot + SLOT, slot + SLOT === slotsEnd);
}

/** The slot that holds a key, or the free one where it belongs. */
function seek(slot: usize, low: u64, high: u32): usize {
  while (load<i32>(slot, REF) !== 0 && ((load<u64>(slot) ^ low) | (load<u32>(slot, 8) ^ high)) !== 0) {
    slot = inline.always(after(slot));
  }
  return slot;
}

function claim(from: usize, low: u64, high: u32): i32 {
  const slot = inline.always(seek(from, low, high));
  if (load<i32>(slot, REF) === 0) {
    store<u64>(slot, low);
    store<u32>(slot, high, 8);
    store<i32>(slot, ++keyCount, REF);
  }
  return load<i32>(slot, REF) - 1;
}

/** The old slots wait beyond the new ones. Homes keep their order, so both are walked from front to back. */
function resize(keys: u32): bool {
  const count = max<u32>(keys * 2, min<u32>(keys * 8, SPARSE_SLOTS));
  const oldBytes = slotsEnd - SLOTS;
  if (!ensure((SLOTS as u64) + (count as u64) * SLOT + oldBytes)) return false;
  slotCount = count;
  slotsEnd = SLOTS + count * SLOT;
  capacity = keys;
  memory.copy(slotsEnd, SLOTS, oldBytes);
  memory.fill(SLOTS, 0, count * SLOT);
  for (let old = slotsEnd; old < slotsEnd + oldBytes; old += SLOT) {
    if (load<i32>(old, REF) === 0) continue;
    const low = load<u64>(old);
    const high = load<u32>(old, 8);
    v128.store(inline.always(seek(inline.always(homeOf(low, high)), low, high)), v128.load(old));
  }
  return true;
}

export function findWord(first: u32, second: u32, third: u32): i32 {
  const low = ((second as u64) << 32) | first;
  return load<i32>(inline.always(seek(inline.always(homeOf(low, third)), low, third)), REF) - 1;
}

export function addWord(first: u32, second: u32, third: u32): i32 {
  if (keyCount === capacity && !grow(0)) return REFUSED;
  const low = ((second as u64) << 32) | first;
  return claim(homeOf(low, third), low, third);
}

/**
 * Looks at one slot for the key at `at`, without a branch. Returns what to add to the end of PENDING, where the key
 * has been noted: 4 if it has to look at the next slot too.
 */
function probe(at: usize, slot: usize, pending: usize): usize {
  const key = at * KEY_WORDS;
  const ref = load<i32>(slot, REF);
  const differs =
    ((load<u64>(slot) ^ load<u64>(key, PACKED)) | (load<u32>(slot, 8) ^ load<u32>(key, PACKED + 8))) !== 0;
  store<i32>(at, ref - 1, IDS);
  store<u32>(pending, at, PENDING);
  return ((differs as usize) & ((ref !== 0) as usize)) << 2;
}

/**
 * Looks up the keys at PACKED, and writes their ids to IDS and the slots where their searches ended to HOMES. All
 * keys take one step in each round, so that no branch depends on a key.
 */
export function findWords(count: i32): void {
  const end = (count as usize) << 2;
  for (let at: usize = 0; at < end; at += 4) {
    const key = at * KEY_WORDS;
    store<u32>(at, inline.always(homeOf(load<u64>(key, PACKED), load<u32>(key, PACKED + 8))), HOMES);
  }
  if (slotsEnd - SLOTS > CACHED_BYTES) {
    let touched = 0;
    for (let at: usize = 0; at < end; at += 4) touched |= load<i32>(load<u32>(at, HOMES));
    keep(touched);
  }
  let pending: usize = 0;
  for (let at: usize = 0; at < end; at += 4) pending += inline.always(probe(at, load<u32>(at, HOMES), pending));
  while (pending > 0) {
    const waiting = pending;
    pending = 0;
    for (let next: usize = 0; next < waiting; next += 4) {
      const at = load<u32>(next, PENDING);
      const slot = inline.always(after(load<u32>(at, HOMES)));
      store<u32>(at, slot, HOMES);
      pending += inline.always(probe(at, slot, pending));
    }
  }
}

/** Adds the keys at PACKED and writes their ids to IDS. Adds none if there is no room for all. */
export function addWords(count: i32): bool {
  findWords(count);
  const end = (count as usize) << 2;
  let absent: u32 = 0;
  for (let at: usize = 0; at < end; at += 4) absent += load<u32>(at, IDS) >> 31;
  if (absent === 0) return true;
  if (keyCount + absent > capacity) {
    if (!grow(keyCount + absent)) return false;
    findWords(count);
  }
  for (let at: usize = 0; at < end; at += 4) {
    if (load<i32>(at, IDS) !== ABSENT) continue;
    const key = at * KEY_WORDS;
    const id = inline.always(claim(load<u32>(at, HOMES), load<u64>(key, PACKED), load<u32>(key, PACKED + 8)));
    store<i32>(at, id, IDS);
  }
  return true;
}
