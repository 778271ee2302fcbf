import { BUCKET, HASH_SEEDS, REFS } from '../../src/columnar/machine/protocol';

const LAST_REF: usize = 28;
/** With more buckets than 2 to this power, they no longer stay in the processor's nearer caches. */
const CACHED_BITS: u32 = 14;
const GOLDEN: u32 = 0x9e3779b1;

/** One to one, and seeded. One multiplication alone would cluster arithmetic series under unlucky seeds. */
export function spreadFour(words: v128): v128 {
  const factor = v128.or(v128.load32_splat(HASH_SEEDS + 4), i32x4.splat(1));
  const product = i32x4.mul(v128.xor(words, v128.load32_splat(HASH_SEEDS)), factor);
  return i32x4.mul(v128.xor(product, i32x4.shr_u(product, 16)), i32x4.splat(GOLDEN));
}

export function homeOf(word: i32, buckets: usize, bits: u32): usize {
  const product = ((word ^ load<i32>(HASH_SEEDS)) * (load<i32>(HASH_SEEDS + 4) | 1)) as u32;
  return buckets + (((product ^ (product >> 16)) * GOLDEN) >> (32 - bits)) * BUCKET;
}

export function after(bucket: usize, buckets: usize, bits: u32): usize {
  return buckets + ((bucket + BUCKET - buckets) & ((BUCKET << bits) - 1));
}

/** A bit for each slot that has the word. A free slot has the word 0, and comes after those in use. */
export function matchesIn(bucket: usize, word: i32): i32 {
  return i32x4.bitmask(i32x4.eq(v128.load(bucket), i32x4.splat(word)));
}

export function isFull(bucket: usize): bool {
  return load<u32>(bucket, LAST_REF) !== 0;
}

/** The id in the first of some slots, or `ABSENT` if that is free. */
export function idIn(bucket: usize, matches: i32): i32 {
  return load<i32>(bucket + (ctz(matches) << 2), REFS) - 1;
}

/** For a bucket that is not full. */
export function fill(bucket: usize, word: i32, id: i32): void {
  const slot = bucket + (ctz(inline.always(matchesIn(bucket + REFS, 0))) << 2);
  store<i32>(slot, word);
  store<i32>(slot, id + 1, REFS);
}

export function rehash(buckets: usize, bits: u32, old: usize, oldBits: u32): void {
  for (const end = old + (BUCKET << oldBits); old < end; old += BUCKET) {
    for (let slot = old; slot < old + REFS && load<u32>(slot, REFS) !== 0; slot += 4) {
      let bucket = inline.always(homeOf(load<i32>(slot), buckets, bits));
      while (isFull(bucket)) bucket = after(bucket, buckets, bits);
      inline.always(fill(bucket, load<i32>(slot), load<i32>(slot, REFS) - 1));
    }
  }
}

export function findInBuckets(ids: usize, words: usize, count: u32, buckets: usize, bits: u32): bool {
  const size = count << 2;
  const start = i32x4.splat(buckets as i32);
  for (let at: usize = 0; at < size; at += 16) {
    const homes = i32x4.shr_u(inline.always(spreadFour(v128.load(words + at))), 32 - bits);
    v128.store(ids + at, i32x4.add(start, i32x4.shl(homes, 5)));
  }
  if (bits > CACHED_BITS) {
    // Wasm has no prefetch. With nothing else to wait for, the processor overlaps these cache misses.
    let touched = 0;
    for (let at: usize = 0; at < size; at += 4) touched |= load<i32>(load<u32>(ids + at));
    store<i32>(ids + size, touched);
  }
  let all = 0;
  for (let at: usize = 0; at < size; at += 4) {
    const word = load<i32>(words + at);
    let bucket = load<u32>(ids + at) as usize;
    let matches = inline.always(matchesIn(bucket, word));
    while (((matches === 0) as i32) & (isFull(bucket) as i32)) {
      bucket = after(bucket, buckets, bits);
      matches = inline.always(matchesIn(bucket, word));
    }
    // Without a match this reads the last slot, which is then free.
    const id = inline.always(idIn(bucket, matches | 8));
    store<i32>(ids + at, id);
    all |= id;
  }
  return all < 0;
}
