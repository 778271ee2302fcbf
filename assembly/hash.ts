import * as protocol from '../src/engine/protocol';

// The seeds, all random:
//
//   NH_KEY        256 bytes, one for each byte of a chunk
//   CHAIN         64 bits, to join chunks
//   WORD_OFFSET   32 bits ┐ to spread
//   WORD_FACTOR   64 bits ┘ a word
const NH_KEY: usize = protocol.SEEDS;
const CHUNK: usize = 256;
const CHAIN: usize = NH_KEY + CHUNK;
const WORD_OFFSET: usize = CHAIN + 8;
const WORD_FACTOR: usize = CHAIN + 16;

/** Spreads a slot's word over 32 bits. One multiplication alone clusters arithmetic series under unlucky seeds. */
export function spread(word: i32): u32 {
  const product = ((word ^ load<i32>(WORD_OFFSET)) as u32 as u64) * (load<u64>(WORD_FACTOR) | 1);
  return (((product ^ (product >> 32)) * 0x9e3779b97f4a7c15) >> 32) as u32;
}

/** All ones in the first `bytes` lanes, for `bytes` from 0 to 16. */
export function firstBytes(bytes: usize): v128 {
  return i8x16.gt_s(i8x16.splat(bytes as i8), i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));
}

function products(bytes: v128, key: usize): v128 {
  const sums = i32x4.add(bytes, v128.load(key));
  return i64x2.extmul_low_i32x4_u(sums, v128.shuffle<u32>(sums, sums, 2, 3, 2, 3));
}

/**
 * Hashes a canonical key with NH, the universal hash of UMAC: two different chunks collide under about one seed
 * in 2^32, whatever they are. Multiply-and-rotate hashes are as fast, but have collisions that hold for every seed.
 */
export function hashBytes(start: usize, length: usize): i32 {
  const chain = load<u64>(CHAIN) | 1;
  let hash = length as u64;
  let sum = i64x2.splat(0);
  let key = NH_KEY;
  while (length > 16) {
    sum = i64x2.add(sum, inline.always(products(v128.load(start), key)));
    start += 16;
    length -= 16;
    key += 16;
    if (key === NH_KEY + CHUNK) {
      hash = (hash + i64x2.extract_lane(sum, 0) + i64x2.extract_lane(sum, 1)) * chain;
      hash = (hash ^ (hash >> 32)) * chain;
      hash ^= hash >> 29;
      sum = i64x2.splat(0);
      key = NH_KEY;
    }
  }
  const tail = v128.and(v128.load(start), inline.always(firstBytes(length)));
  sum = i64x2.add(sum, inline.always(products(tail, key)));
  return (((hash + i64x2.extract_lane(sum, 0) + i64x2.extract_lane(sum, 1)) * chain) >> 32) as i32;
}

/**
 * Whether a stored key equals a probe of `length` bytes. No canonical key is a prefix of another, so a shorter
 * stored key differs before it ends, and records need no length.
 */
export function sameBytes(stored: usize, probe: usize, length: usize): bool {
  while (length > 16) {
    if (v128.any_true(v128.xor(v128.load(stored), v128.load(probe)))) return false;
    stored += 16;
    probe += 16;
    length -= 16;
  }
  const difference = v128.xor(v128.load(stored), v128.load(probe));
  return !v128.any_true(v128.and(difference, inline.always(firstBytes(length))));
}
