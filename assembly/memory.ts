import { USED } from '../src/engine/kernel/protocol';

// The kernel's part of an instance, after the areas that src/engine/kernel/protocol.ts shares with the host:
//
//   KEY_BYTES   the canonical form of one small key
//   WORDS       for each key of a block: the word that its slot holds
//   HOMES       … the address of its home bucket
//   OFFSETS     … where its canonical form starts, and one more for the end
//   PENDING     the keys of a block that the quick pass left over
//   HEAP        | buckets, or the dense window | records | a staged block |, or what word-keys.ts draws
//
// An instance holds one table. Its regions lie end to end and grow in place, so there is no allocator and no
// abandoned memory: linear memory never shrinks, and touching a fresh page costs more than moving a warm one.

export const WORDS: usize = 32768;
export const HOMES: usize = 36864;
export const OFFSETS: usize = 40960;
export const PENDING: usize = 45120;
export const HEAP: usize = 49280;

/** Vector loads and stores may pass the end of a region by this much. */
export const SLACK: usize = 64;

/** Past this size a table no longer stays in the processor's nearer caches. */
export const CACHED_BYTES: usize = 256 * 1024;

/** Just under 2 GiB, so that every address is a positive int32. asconfig.json gives the same limit. */
const MAX_PAGES: u64 = 32767;

/** Makes the addresses below `end` usable, or returns false with nothing changed. */
export function ensure(end: u64): bool {
  if ((end as u32) > load<u32>(USED)) store<u32>(USED, end as u32);
  const needed = (end + SLACK + 0xffff) >> 16;
  const present = memory.size() as u64;
  if (needed <= present) return true;
  if (needed > MAX_PAGES) return false;
  const generous = min(max(needed, present + (present >> 2)), MAX_PAGES);
  return memory.grow((generous - present) as i32) >= 0 || memory.grow((needed - present) as i32) >= 0;
}

/** Stores a value where nothing reads it, so that the loads behind it are not optimised away. */
export function keep(value: i32): void {
  store<i32>(WORDS - 4, value);
}
