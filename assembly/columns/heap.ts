import { HEAP } from '../../src/columnar/machine/protocol';
import { USED } from '../../src/engine/kernel/protocol';

// A key of several columns needs several tables at once, so they cannot each grow in place as the main kernel's one
// does. Nothing is freed before `reset`; what grows at least doubles, so less is abandoned than is in use.

/** Just under 2 GiB, so that every address is a positive int32. */
const MAX_PAGES: u64 = 32767;
/** Vector loads and stores may pass the end of a region by this much. */
const SLACK: u64 = 64;

/** A fresh page that is read before it is written faults twice. Only of an area this large may most go unused. */
const LAZY_BYTES: u64 = 8 << 20;

let top: usize = HEAP;
/** Memory from here on has never been given out, and so is zeros. */
let untouched: usize = HEAP;
let exhausted = false;

export function reset(): void {
  untouched = max(untouched, top);
  top = HEAP;
  exhausted = false;
}

/** Whether the last trap was for want of memory. The tables are then of no more use. */
export function isExhausted(): bool {
  return exhausted;
}

function grow(end: u64): void {
  const needed = (end + 0xffff) >> 16;
  const present = memory.size() as u64;
  const generous = min(max(needed, present + (present >> 2)), MAX_PAGES);
  if (needed <= MAX_PAGES) {
    if (memory.grow((generous - present) as i32) >= 0 || memory.grow((needed - present) as i32) >= 0) return;
  }
  exhausted = true;
  unreachable();
}

/** Room that holds anything, at a multiple of four if `bytes` always is. */
export function take(bytes: u64): usize {
  const start = top;
  const end = (start as u64) + bytes;
  if (end + SLACK > (memory.size() as u64) << 16) grow(end + SLACK);
  top = end as usize;
  store<usize>(USED, top);
  return start;
}

function aligned(bytes: u64): usize {
  return (take(bytes + 64) + 63) & ~63;
}

/** Zeros, at the start of a cache line. */
export function zeros(bytes: u64): usize {
  const start = aligned(bytes);
  if (bytes < LAZY_BYTES) memory.fill(start, 0, bytes as usize);
  else if (start < untouched) memory.fill(start, 0, min(bytes as usize, untouched - start));
  return start;
}

/** For the host. */
export function allocate(bytes: f64, cleared: bool): usize {
  const size = ((bytes as u64) + SLACK) & ~3;
  return cleared ? zeros(size) : aligned(size);
}
