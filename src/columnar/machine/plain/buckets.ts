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

export function firstSlot(words: Int32Array, word: number, buckets: number, bits: number): number {
  return (buckets >>> 2) + (spread(words, word) >>> (32 - bits)) * (BUCKET / 4);
}

/** The first slot from this one on that has the word or is free. */
export function seek(words: Int32Array, from: number, word: number, buckets: number, bits: number): number {
  let slot = from;
  while (words[slot + REF] !== 0 && words[slot] !== word) slot = slotAfter(slot, buckets, bits);
  return slot;
}

export function slotAfter(slot: number, buckets: number, bits: number): number {
  const next = slot + 1 - (buckets >>> 2);
  return (buckets >>> 2) + (next % SLOTS === 0 ? (next + REF) & (((BUCKET / 4) << bits) - 1) : next);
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
