import { HOMES } from '../../src/columnar/machine/protocol';
import { spread, spreadFour } from '../hash';
import { zeros } from './heap';

// A hash table from words to references, which are never 0. A bucket fills from the left, and a full one spills into
// the next:
//
//   0                                   REFS                            BUCKET
//   | word 0 | word 1 | word 2 | word 3 | ref 0 | ref 1 | ref 2 | ref 3 |
//
// One comparison searches a bucket, so that a lookup has no branch that depends on where its key lies.

export const BUCKET: usize = 32;
export const REFS: usize = 16;
export const LAST_REF: usize = 28;
/** Past this size a table no longer stays in the processor's nearer caches. */
const CACHED_BYTES: usize = 512 * 1024;

// biome-ignore format: the decorator is AssemblyScript's
@unmanaged export class Buckets {
  start: usize;
  end: usize;
  used: u32;
  capacity: u32;
}

export function newBuckets(): Buckets {
  const buckets = changetype<Buckets>(zeros(offsetof<Buckets>()));
  clear(buckets, 0);
  return buckets;
}

/** Starts again in new memory, which `keys` would fill by half, or by less while that is cheap. */
export function clear(buckets: Buckets, keys: u32): void {
  const count = max(keys >> 1, min(keys, 2048)) + 1;
  buckets.start = zeros((count as u64) * BUCKET);
  buckets.end = buckets.start + count * BUCKET;
  buckets.used = 0;
  buckets.capacity = keys + (keys >> 2);
}

export function resize(buckets: Buckets, keys: u32): void {
  const start = buckets.start;
  const end = buckets.end;
  clear(buckets, keys);
  for (let bucket = start; bucket < end; bucket += BUCKET) {
    for (let slot = bucket; slot < bucket + REFS && load<u32>(slot, REFS) !== 0; slot += 4) {
      inline.always(place(buckets, load<i32>(slot), load<u32>(slot, REFS)));
    }
  }
}

export function homeOf(buckets: Buckets, word: i32): usize {
  const count = ((buckets.end - buckets.start) / BUCKET) as u64;
  return buckets.start + ((((inline.always(spread(word)) as u64) * count) >> 32) as usize) * BUCKET;
}

export function after(buckets: Buckets, bucket: usize): usize {
  return select(buckets.start, bucket + BUCKET, bucket + BUCKET === buckets.end);
}

/** A bit for each slot that has the word. A free slot has the word 0, and comes after those in use. */
export function matchesIn(bucket: usize, word: i32): i32 {
  return i32x4.bitmask(i32x4.eq(v128.load(bucket), i32x4.splat(word)));
}

/** There must be room. */
export function place(buckets: Buckets, word: i32, ref: u32): void {
  let bucket = inline.always(homeOf(buckets, word));
  while (load<u32>(bucket, LAST_REF) !== 0) bucket = inline.always(after(buckets, bucket));
  const slot = bucket + (ctz(inline.always(matchesIn(bucket + REFS, 0))) << 2);
  store<i32>(slot, word);
  store<u32>(slot, ref, REFS);
  buckets.used++;
}

/** The first reference under a word from `bucket` on, or 0. */
export function refFrom(buckets: Buckets, bucket: usize, word: i32): u32 {
  let matches = inline.always(matchesIn(bucket, word));
  while (((matches === 0) as i32) & ((load<u32>(bucket, LAST_REF) !== 0) as i32)) {
    bucket = inline.always(after(buckets, bucket));
    matches = inline.always(matchesIn(bucket, word));
  }
  // Without a match this reads the last reference, which is then 0.
  return load<u32>(bucket + (ctz(matches | 8) << 2), REFS);
}

/** Writes the first reference under each of the words to `ids`, less one. Negative if a word had none. */
export function findAll(buckets: Buckets, ids: usize, words: usize, end: usize): i32 {
  const start = i32x4.splat(buckets.start as i32);
  const count = i32x4.splat(((buckets.end - buckets.start) / BUCKET) as i32);
  for (let at: usize = 0; at < end; at += 16) {
    const hashes = inline.always(spreadFour(v128.load(words + at)));
    const low = i64x2.extmul_low_i32x4_u(hashes, count);
    const high = i64x2.extmul_high_i32x4_u(hashes, count);
    v128.store(at, i32x4.add(start, i32x4.shl(v128.shuffle<u32>(low, high, 1, 3, 5, 7), 5)), HOMES);
  }
  if (buckets.end - buckets.start > CACHED_BYTES) {
    // Wasm has no prefetch. With nothing else to wait for, the processor overlaps these cache misses.
    let touched = 0;
    for (let at: usize = 0; at < end; at += 4) touched |= load<i32>(load<u32>(at, HOMES));
    store<i32>(end, touched, HOMES);
  }
  let all = 0;
  for (let at: usize = 0; at < end; at += 4) {
    const found = (inline.always(refFrom(buckets, load<u32>(at, HOMES), load<i32>(words + at))) as i32) - 1;
    store<i32>(ids + at, found);
    all |= found;
  }
  return all;
}
