import * as protocol from '../src/engine/kernel/protocol';

// The seeds, all random:
//
//   NH_KEY        256 bytes, one for each byte of a chunk
//   CHAIN         64 bits, to join chunks
//   WORD_OFFSET   32 bits ┐ to spread
//   WORD_FACTOR   32 bits ┘ a word
export const NH_KEY: usize = protocol.SEEDS;
const CHUNK: usize = 256;
const CHAIN: usize = NH_KEY + CHUNK;
const WORD_OFFSET: usize = CHAIN + 8;
const WORD_FACTOR: usize = CHAIN + 12;
const GOLDEN: u32 = 0x9e3779b1;

/** Spreads a slot's word over 32 bits. One multiplication alone clusters arithmetic series under unlucky seeds. */
export function spread(word: i32): u32 {
  const product = ((word ^ load<i32>(WORD_OFFSET)) * (load<i32>(WORD_FACTOR) | 1)) as u32;
  return (product ^ (product >> 16)) * GOLDEN;
}

/** The same for four words. */
export function spreadFour(words: v128): v128 {
  const factor = v128.or(v128.load32_splat(WORD_FACTOR), i32x4.splat(1));
  const product = i32x4.mul(v128.xor(words, v128.load32_splat(WORD_OFFSET)), factor);
  return i32x4.mul(v128.xor(product, i32x4.shr_u(product, 16)), i32x4.splat(GOLDEN));
}

/** Adds sixteen bytes to the two running sums of a chunk. */
export function absorb(sums: v128, bytes: v128, key: usize): v128 {
  const words = i32x4.add(bytes, v128.load(key));
  return i64x2.add(sums, i64x2.extmul_low_i32x4_u(words, v128.shuffle<u32>(words, words, 2, 3, 2, 3)));
}

/** Ends a chunk. The top half of the result is the hash. */
export function endChunk(hash: u64, sums: v128): u64 {
  return (hash + i64x2.extract_lane(sums, 0) + i64x2.extract_lane(sums, 1)) * (load<u64>(CHAIN) | 1);
}

/**
 * Hashes a canonical key with NH, the universal hash of UMAC: two different chunks collide under about one seed
 * in 2^32, whatever they are. Multiply-and-rotate hashes are as fast, but have collisions that hold for every seed.
 */
export function hashBytes(start: usize, length: usize): i32 {
  let hash = length as u64;
  let sums = i64x2.splat(0);
  let key = NH_KEY;
  const end = start + length;
  while (true) {
    sums = inline.always(absorb(sums, v128.load(start), key));
    start += 16;
    if (start === end) break;
    key += 16;
    if (key === NH_KEY + CHUNK) {
      hash = inline.always(endChunk(hash, sums));
      sums = i64x2.splat(0);
      hash = inline.always(endChunk(hash ^ (hash >> 32), sums));
      hash ^= hash >> 29;
      key = NH_KEY;
    }
  }
  return (inline.always(endChunk(hash, sums)) >> 32) as i32;
}

/**
 * Whether a stored key equals a probe of `length` bytes. No canonical key is a prefix of another, so a shorter
 * stored key differs before it ends, and records need no length.
 */
export function sameBytes(stored: usize, probe: usize, length: usize): bool {
  let offset: usize = 0;
  while (!v128.any_true(v128.xor(v128.load(stored + offset), v128.load(probe + offset)))) {
    offset += 16;
    if (offset === length) return true;
  }
  return false;
}
