import { ABSENT, BUCKET, HASH_SEEDS, REFS } from '../protocol.js';

// The buckets that protocol.ts draws. A slot is the index of its word.

const SLOTS = 4;
const REF = REFS / 4;
const SEED = HASH_SEEDS / 4;

/** One to one, and seeded. One multiplication alone would cluster arithmetic series under unlucky seeds. */
export function spread(words: Int32Array, word: number): number {
  const product = Math.imul(word ^ words[SEED], words[SEED + 1] | 1);
  return Math.imul(product ^ (product >>> 16), 0x9e3779b1);
}

function firstSlot(words: Int32Array, word: number, buckets: number, bits: number): number {
  return (buckets >>> 2) + (spread(words, word) >>> (32 - bits)) * (BUCKET / 4);
}

/** The first slot from this one on that has the word or is free. */
function seek(words: Int32Array, from: number, word: number, buckets: number, bits: number): number {
  let slot = from;
  while (words[slot + REF] !== 0 && words[slot] !== word) slot = slotAfter(slot, buckets, bits);
  return slot;
}

function slotAfter(slot: number, buckets: number, bits: number): number {
  if ((slot & (SLOTS - 1)) < SLOTS - 1) return slot + 1;
  return (buckets >>> 2) + ((slot + 1 + REF - (buckets >>> 2)) & (((BUCKET / 4) << bits) - 1));
}

/** The first id under a word. It searches a bucket without a branch, so that the cache misses of several rows overlap. */
export function firstId(words: Int32Array, word: number, buckets: number, bits: number): number {
  const home = firstSlot(words, word, buckets, bits);
  let ref = 0;
  for (let slot = home + SLOTS - 1; slot >= home; slot--) {
    const difference = words[slot] ^ word;
    const differs = (difference | (0 - difference)) >> 31;
    ref = (ref & differs) | (words[slot + REF] & ~differs);
  }
  const isSettled = (ref | Number(words[home + SLOTS - 1 + REF] === 0)) !== 0;
  return isSettled ? ref + ABSENT : idIn(words, seek(words, home, word, buckets, bits));
}

/** `ABSENT` if the slot is free. */
export function idIn(words: Int32Array, slot: number): number {
  return words[slot + REF] + ABSENT;
}

export function fill(words: Int32Array, slot: number, word: number, id: number): void {
  words[slot] = word;
  words[slot + REF] = id + 1;
}

/** The slot under a word whose id passes a test, or else the free one after them. */
export function slotOf(
  words: Int32Array,
  word: number,
  buckets: number,
  bits: number,
  isIt: (id: number) => boolean,
): number {
  let slot = seek(words, firstSlot(words, word, buckets, bits), word, buckets, bits);
  while (idIn(words, slot) !== ABSENT && !isIt(idIn(words, slot))) {
    slot = seek(words, slotAfter(slot, buckets, bits), word, buckets, bits);
  }
  return slot;
}
