import { ABSENT, IDS, INT32, KEY_BYTES, KEY_TAPE, KEY_TEXT, REFUSED, TAG_MASK } from '../src/engine/protocol';
import {
  appendRecord,
  findRecordSlot,
  homeOf,
  matches,
  place,
  RECORD_KEY,
  REFS,
  recordBytes,
  recordId,
  records,
  vacate,
} from './buckets';
import { canonicalize } from './canonical';
import { hashBytes } from './hash';
import { addToBuckets, CACHED_BYTES, findInt, keep, locate, removeInt } from './int-keys';
import { HOMES, OFFSETS, SLACK, WORDS } from './memory';
import { countRemoval, dense, reserve, takeId } from './table';

// Keys that arrive on a tape. A block of mixed keys may hold int32s too; they go where `addInt` would put them.

function isInt(key: usize): bool {
  const token = load<i32>(key);
  return (token & 1) !== 0 || (token & TAG_MASK) === INT32;
}

/** What the slot of a canonical key holds. */
function wordOf(key: usize, length: usize): i32 {
  if (!inline.always(isInt(key))) return inline.always(hashBytes(key, length));
  return length === 4 ? load<i32>(key) >> 1 : load<i32>(key, 4);
}

function find(home: usize, word: i32, key: usize, length: usize): i32 {
  if (inline.always(isInt(key))) return findInt(word);
  if (dense) return ABSENT;
  const slot = inline.always(findRecordSlot(home, word, key, length));
  return slot === 0 ? ABSENT : inline.always(recordId(slot));
}

function add(home: usize, word: i32, key: usize, length: usize): i32 {
  if (inline.always(isInt(key))) return addToBuckets(home, word);
  const slot = inline.always(findRecordSlot(home, word, key, length));
  if (slot !== 0) return inline.always(recordId(slot));
  const id = inline.always(takeId());
  inline.always(place(home, word, inline.always(appendRecord(id, key, length))));
  return id;
}

/** Reads the record that each key will most likely be compared with, so that those misses overlap too. */
function touchRecords(end: usize): void {
  let touched = 0;
  for (let at: usize = 0; at < end; at += 4) {
    const home = load<u32>(at, HOMES);
    const found = inline.always(matches(home, load<i32>(at, WORDS)));
    const ref = load<i32>(home + (ctz(found | 128) << 2), REFS);
    const record = records + select(~ref & (ref >> 31), 0, found);
    touched |= load<i32>(record) | load<i32>(record, 16);
  }
  keep(touched);
}

/**
 * Looks up or adds the `count` keys of a block that the host wrote to the place that `stage` gave it, and writes
 * their ids to IDS. The text is UTF-16 if `wide`, and otherwise ASCII.
 */
export function runBlock(adding: bool, count: i32, tape: usize, tapeWords: u32, textUnits: u32, wide: bool): void {
  const text = tape + (tapeWords << 2);
  canonicalize(count, tape, text, wide, (text + (textUnits << 1) + SLACK) & ~15);
  const end = (count as usize) << 2;
  for (let at: usize = 0; at < end; at += 4) {
    const key = load<u32>(at, OFFSETS);
    store<i32>(at, inline.always(wordOf(key, load<u32>(at, OFFSETS + 4) - key)), WORDS);
  }
  locate(WORDS, count);
  if (recordBytes > CACHED_BYTES) touchRecords(end);
  for (let at: usize = 0; at < end; at += 4) {
    const key = load<u32>(at, OFFSETS);
    const length = load<u32>(at, OFFSETS + 4) - key;
    const home = load<u32>(at, HOMES);
    const word = load<i32>(at, WORDS);
    store<i32>(
      at,
      adding ? inline.always(add(home, word, key, length)) : inline.always(find(home, word, key, length)),
      IDS,
    );
  }
}

// One key, at KEY_TAPE and KEY_TEXT (as UTF-16).

function canonicalKey(): usize {
  canonicalize(1, KEY_TAPE, KEY_TEXT, true, KEY_BYTES);
  return load<u32>(OFFSETS + 4) - KEY_BYTES;
}

export function findKey(): i32 {
  const length = canonicalKey();
  const word = inline.always(wordOf(KEY_BYTES, length));
  return inline.always(find(inline.always(homeOf(word)), word, KEY_BYTES, length));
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
