import { sameBytes, spread, spreadFour } from './hash';
import { ensure, HEAP, SLACK } from './memory';

// A bucket is one cache line of eight slots, filled from the front:
//
//   0                                   REFS                                64
//   | word 0 | word 1 |   …   | word 7 | ref 0 | ref 1 |    …    | ref 7 |
//
//   ref = 0   the slot is free
//   ref > 0   word is an int32 key, and ref is its id + 1
//   ref < 0   word is the hash of a longer key, and ~ref is the offset of its record
//
// Records follow the last bucket:   | id: 4 | the canonical key |
//
// A key sits in its home bucket, or in a later one with only full buckets between. Two vector comparisons search
// a bucket, so a lookup has almost no branch to mispredict; probing slot by slot has one on every fourth key.

export const BUCKET: usize = 64;
const REFS: usize = 32;
const LAST_REF: usize = REFS + 28;
export const RECORD_KEY: usize = 4;

let bucketCount: u32 = 0;
/** The end of the buckets and the start of the records. */
export let records: usize = HEAP;
export let recordBytes: usize = 0;

/** Starts an empty table. The caller has made sure of the memory. */
export function clearBuckets(count: u32): void {
  bucketCount = count;
  records = HEAP + count * BUCKET;
  recordBytes = 0;
  memory.fill(HEAP, 0, count * BUCKET);
}

export function buckets(): u32 {
  return bucketCount;
}

/** Scaling the hash, rather than masking it, allows any number of buckets and keeps their order when they double. */
export function homeOf(word: i32): usize {
  return HEAP + (((((inline.always(spread(word)) as u64) * bucketCount) >> 32) as usize) << 6);
}

export function homesOf(words: v128): v128 {
  const hashes = inline.always(spreadFour(words));
  const count = i32x4.splat(bucketCount);
  const low = i64x2.extmul_low_i32x4_u(hashes, count);
  const high = i64x2.extmul_high_i32x4_u(hashes, count);
  return i32x4.add(i32x4.shl(v128.shuffle<u32>(low, high, 1, 3, 5, 7), 6), i32x4.splat(HEAP as i32));
}

function after(bucket: usize): usize {
  return bucket + BUCKET === records ? HEAP : bucket + BUCKET;
}

function isFull(bucket: usize): bool {
  return load<i32>(bucket, LAST_REF) !== 0;
}

/** A bit for each of the eight words from `address` on that equals `word`. */
function matches(address: usize, word: i32): u32 {
  const wanted = i32x4.splat(word);
  const low = i32x4.eq(v128.load(address), wanted);
  const high = i32x4.eq(v128.load(address, 16), wanted);
  return (i32x4.bitmask(low) | (i32x4.bitmask(high) << 4)) as u32;
}

/**
 * The ref of the first slot of a bucket that holds `word`: 0 if the word is surely in no slot of the table, and
 * `unsure` if it is not in this bucket but may have overflowed. A free slot can match, but it lies behind every used
 * one. Hits and misses take no branch, so a mix of them predicts as well as either.
 */
export function firstRef(bucket: usize, word: i32, unsure: i32): i32 {
  const found = inline.always(matches(bucket, word));
  const ref = load<i32>(bucket + (ctz(found | 128) << 2), REFS);
  return select(ref, select(unsure, 0, ref), found);
}

/** The address of the word of the slot that holds an int32 key, or 0. */
export function findIntSlot(bucket: usize, key: i32): usize {
  while (true) {
    for (let found = inline.always(matches(bucket, key)); found; found &= found - 1) {
      const slot = bucket + (ctz(found) << 2);
      if (load<i32>(slot, REFS) > 0) return slot;
    }
    if (!inline.always(isFull(bucket))) break;
    bucket = inline.always(after(bucket));
  }
  return 0;
}

/** The id of an int32 key, or -1. */
export function findIntId(bucket: usize, key: i32): i32 {
  let ref = inline.always(firstRef(bucket, key, -1));
  if (ref < 0) {
    const slot = inline.always(findIntSlot(bucket, key));
    ref = slot === 0 ? 0 : load<i32>(slot, REFS);
  }
  return ref - 1;
}

/** The address of the word of the slot that holds a canonical key, or 0. */
export function findRecordSlot(bucket: usize, hash: i32, key: usize, length: usize): usize {
  while (true) {
    for (let found = inline.always(matches(bucket, hash)); found; found &= found - 1) {
      const slot = bucket + (ctz(found) << 2);
      const ref = load<i32>(slot, REFS);
      if (ref < 0 && inline.always(sameBytes(records + ~ref + RECORD_KEY, key, length))) return slot;
    }
    if (!inline.always(isFull(bucket))) break;
    bucket = inline.always(after(bucket));
  }
  return 0;
}

export function recordId(slot: usize): i32 {
  return load<i32>(records + ~load<i32>(slot, REFS));
}

/** Puts a new key in the first free slot from `bucket` on. The load limit guarantees one. */
export function place(bucket: usize, word: i32, ref: i32): void {
  while (inline.always(isFull(bucket))) bucket = inline.always(after(bucket));
  const slot = bucket + (ctz(inline.always(matches(bucket + REFS, 0))) << 2);
  store<i32>(slot, word);
  store<i32>(slot, ref, REFS);
}

/** Appends a record and returns its ref. */
export function appendRecord(id: i32, key: usize, length: usize): i32 {
  const offset = recordBytes;
  const record = records + offset;
  store<i32>(record, id);
  for (let at: usize = 0; at < length; at += 16) v128.store(record + at, v128.load(key + at), RECORD_KEY);
  recordBytes = offset + RECORD_KEY + length;
  return ~(offset as i32);
}

/** Frees a slot, then pulls back a key that had overflowed past its bucket, so that no tombstone is left. */
export function vacate(slot: usize): void {
  while (slot !== 0) {
    const bucket = slot & ~(BUCKET - 1);
    const wasFull = isFull(bucket);
    const last = bucket + ((ctz(matches(bucket + REFS, 0) | 256) - 1) << 2);
    store<i32>(slot, load<i32>(last));
    store<i32>(slot, load<i32>(last, REFS), REFS);
    store<i32>(last, 0, REFS);
    slot = wasFull ? overflowOf(bucket) : 0;
    if (slot !== 0) place(bucket, load<i32>(slot), load<i32>(slot, REFS));
  }
}

function distance(from: usize, to: usize): usize {
  return to >= from ? to - from : to + (records - HEAP) - from;
}

/** A slot in a later bucket whose key passed through `gap`, or 0. */
function overflowOf(gap: usize): usize {
  let bucket = gap;
  do {
    bucket = after(bucket);
    for (let slot = bucket; slot < bucket + REFS && load<i32>(slot, REFS) !== 0; slot += 4) {
      if (distance(homeOf(load<i32>(slot)), bucket) >= distance(gap, bucket)) return slot;
    }
  } while (isFull(bucket));
  return 0;
}

/**
 * Doubles the buckets in place, or returns false with nothing changed.
 *
 * The old buckets move to the upper half and are read in order. The keys of old buckets 0 … i fit in new buckets
 * 0 … 2i + 1, so writing never overtakes reading. The exceptions are keys that wrapped around the end of the
 * table: they can only be in the leading run of full buckets, which is set aside and placed last.
 */
export function doubleBuckets(): bool {
  const size = records - HEAP;
  let leading: usize = BUCKET;
  while (isFull(HEAP + leading - BUCKET)) leading += BUCKET;
  if (!ensure((records as u64) + size + recordBytes + SLACK + leading + BUCKET)) return false;

  const upper = records;
  memory.copy(upper + size, records, recordBytes);
  records = upper + size;
  bucketCount <<= 1;
  const aside = records + recordBytes;
  const current = aside + leading;
  memory.copy(aside, HEAP, leading);
  memory.copy(upper, HEAP, size);
  memory.fill(HEAP, 0, size);
  memory.fill(upper, 0, leading);

  const zero = i32x4.splat(0);
  for (let bucket = upper + leading; bucket < records; bucket += BUCKET) {
    for (let offset: usize = 0; offset < BUCKET; offset += 16) {
      v128.store(current + offset, v128.load(bucket + offset));
      v128.store(bucket + offset, zero);
    }
    placeAll(current);
  }
  for (let bucket = aside; bucket < current; bucket += BUCKET) placeAll(bucket);
  return true;
}

function placeAll(bucket: usize): void {
  for (let slot = bucket; slot < bucket + REFS; slot += 4) {
    const ref = load<i32>(slot, REFS);
    if (ref === 0) break;
    const word = load<i32>(slot);
    inline.always(place(inline.always(homeOf(word)), word, ref));
  }
}
