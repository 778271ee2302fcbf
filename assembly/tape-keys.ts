import { ABSENT, IDS, INT32, KEY_BYTES, KEY_TAPE, KEY_TEXT, REFUSED, TAG_MASK } from '../src/engine/kernel/protocol';
import {
  appendRecord,
  findRecordSlot,
  firstRef,
  homeOf,
  place,
  RECORD_KEY,
  recordBytes,
  recordId,
  records,
  vacate,
} from './buckets';
import { areShortStrings, canonicalize, canonicalizeShortStrings } from './canonical';
import { hashBytes, sameBytes } from './hash';
import { addToBuckets, findInt, locate, removeInt } from './int-keys';
import { CACHED_BYTES, HOMES, keep, OFFSETS, PENDING, SLACK, WORDS } from './memory';
import { countRemoval, dense, reserve, takeId } from './table';

// Keys that arrive on a tape. A block of mixed keys may hold int32s too; they go where `addInt` would put them.

function isInt(key: usize): bool {
  const token = load<i32>(key);
  return (token & 1) !== 0 || (token & TAG_MASK) === INT32;
}

/** What the slot of a canonical key holds. */
function wordOf(key: usize, length: usize): i32 {
  if (!inline.always(isInt(key))) return inline.always(hashBytes(key, length));
  return load<i32>(key) & 1 ? load<i32>(key) >> 1 : load<i32>(key, 4);
}

function find(home: usize, word: i32, key: usize, length: usize): i32 {
  if (inline.always(isInt(key))) return findInt(word);
  if (dense) return ABSENT;
  const slot = findRecordSlot(home, word, key, length);
  return slot === 0 ? ABSENT : inline.always(recordId(slot));
}

function add(home: usize, word: i32, key: usize, length: usize): i32 {
  if (inline.always(isInt(key))) return addToBuckets(home, word);
  const slot = findRecordSlot(home, word, key, length);
  if (slot !== 0) return inline.always(recordId(slot));
  const id = inline.always(takeId());
  place(home, word, appendRecord(id, key, length));
  return id;
}

/**
 * Settles the keys whose first candidate is a match or whose bucket rules them out, which is nearly all. Leaves the
 * others, and when adding also the absent ones, at PENDING, and returns the end of that list. Its loops make no
 * call, so their state stays in registers.
 */
function quickPass(end: usize, adding: bool): usize {
  const base = records - 1;
  // A candidate's ref waits in IDS. A positive one means that the key has to take the long way.
  for (let at: usize = 0; at < end; at += 4) {
    store<i32>(at, dense ? 1 : inline.always(firstRef(load<u32>(at, HOMES), load<i32>(at, WORDS), 1)), IDS);
  }
  if (recordBytes > CACHED_BYTES) {
    let touched = 0;
    for (let at: usize = 0; at < end; at += 4) {
      const record = base - min(load<i32>(at, IDS), -1);
      touched |= load<i32>(record) | load<i32>(record, 16);
    }
    keep(touched);
  }
  let pending: usize = 0;
  for (let at: usize = 0; at < end; at += 4) {
    const ref = load<i32>(at, IDS);
    const key = load<u32>(at, OFFSETS);
    const record = base - ref;
    if (ref < 0 && inline.always(sameBytes(record + RECORD_KEY, key, load<u32>(at, OFFSETS + 4) - key))) {
      store<i32>(at, load<i32>(record), IDS);
    } else {
      store<i32>(at, ABSENT, IDS);
      store<u32>(pending, at, PENDING);
      pending += select(4, 0, ref | (adding as i32));
    }
  }
  return pending;
}

/**
 * Looks up or adds the `count` keys of a block that the host wrote to the place that `stage` gave it, and writes
 * their ids to IDS. The text is UTF-16 if `wide`, and otherwise ASCII.
 */
export function runBlock(adding: bool, count: i32, tape: usize, tapeWords: u32, textUnits: u32, wide: bool): void {
  const text = tape + (tapeWords << 2);
  const target = (text + (textUnits << 1) + SLACK) & ~15;
  const end = (count as usize) << 2;
  // Lone strings in one table either all ignore case or all keep it.
  if (!wide && areShortStrings(count, tape)) {
    canonicalizeShortStrings(count, tape, text, target);
  } else {
    canonicalize(count, tape, text, wide, target);
    for (let at: usize = 0; at < end; at += 4) {
      const key = load<u32>(at, OFFSETS);
      store<i32>(at, inline.always(wordOf(key, load<u32>(at, OFFSETS + 4) - key)), WORDS);
    }
  }
  locate(WORDS, count);
  const pending = quickPass(end, adding);
  for (let next: usize = 0; next < pending; next += 4) {
    const at = load<u32>(next, PENDING);
    const key = load<u32>(at, OFFSETS);
    const length = load<u32>(at, OFFSETS + 4) - key;
    const home = load<u32>(at, HOMES);
    const word = load<i32>(at, WORDS);
    store<i32>(at, adding ? add(home, word, key, length) : find(home, word, key, length), IDS);
  }
}

// One key, at KEY_TAPE and KEY_TEXT (as UTF-16).

function canonicalKey(): usize {
  canonicalize(1, KEY_TAPE, KEY_TEXT, true, KEY_BYTES);
  return load<u32>(OFFSETS + 4) - KEY_BYTES;
}

export function findKey(): i32 {
  const length = canonicalKey();
  const word = wordOf(KEY_BYTES, length);
  return find(homeOf(word), word, KEY_BYTES, length);
}

export function addKey(): i32 {
  const length = canonicalKey();
  if (!reserve(1, RECORD_KEY + length)) return REFUSED;
  const word = wordOf(KEY_BYTES, length);
  return add(homeOf(word), word, KEY_BYTES, length);
}

/** Removes the key that `findKey`, or `runBlock` with one key, has just found. */
export function removeFound(): void {
  const key = load<u32>(OFFSETS);
  const length = load<u32>(OFFSETS + 4) - key;
  const word = wordOf(key, length);
  if (isInt(key)) {
    removeInt(word);
    return;
  }
  vacate(findRecordSlot(homeOf(word), word, key, length));
  countRemoval(RECORD_KEY + length);
}
