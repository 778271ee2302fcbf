// Copies values between the stage and shared memory.
import { BLOCK_BOX, BODY, STAGE_FULL, STAMP } from '../../src/engine/shared/protocol';
import { allocate, catchUp, retire } from './heap';
import { peek, poke, reserve } from './imports';

/** Never leaves the kernel: a writer has got in a reader's way. */
export const CHANGED = -100;

let stageEnd: usize = 0;

export function pair(low: u32, high: i32): u64 {
  return (low as u64) | ((high as u64) << 32);
}

export function highOf(bits: u64): i32 {
  return (bits >> 32) as i32;
}

export function isBlock(box: u64): bool {
  return highOf(box) === BLOCK_BOX;
}

export function discard(box: u64): void {
  if (isBlock(box)) retire(box as usize);
}

export function witnessOf(box: u64): u64 {
  return isBlock(box) ? load<u64>(box as usize, STAMP) : box;
}

export function copyIn(target: usize, source: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 8) store<u64>(target + at, peek(source + at));
}

/** The box that `admit` made. */
export let admitted: u64 = 0;

/** Brings the item at `item` into shared memory, and returns its end or a failure. */
export function admit(item: usize): i32 {
  admitted = peek(item);
  if (!isBlock(admitted)) return (item + 8) as i32;
  const size = admitted as u32;
  const block = allocate(size);
  if (block < 0) return block;
  copyIn(block + BODY, item + BODY, size - BODY);
  admitted = pair(block, BLOCK_BOX);
  return (item + size) as i32;
}

export function changed(guard: usize, state: u64): bool {
  return atomic.load<u64>(guard) !== state;
}

/** The size of a block whose address was loaded while the word at `guard` was `state`, or 0 if that has changed. */
export function guardedSize(block: usize, guard: usize, state: u64): u32 {
  if (changed(guard, state)) return 0;
  inline.always(catchUp());
  const size = atomic.load<u32>(block);
  return changed(guard, state) ? 0 : size;
}

function hasRoom(out: usize, size: u32): bool {
  if (out + size > stageEnd) stageEnd = reserve((out as f64) + (size as f64));
  return stageEnd !== 0;
}

/**
 * Writes a value as an item at `out`, and returns its end, CHANGED or a failure. The caller must check the guard once
 * more. One that holds the lock passes none, and so gets the word at 0.
 */
export function copyOut(box: u64, out: usize, guard: usize = 0, state: u64 = 0): i32 {
  if (isBlock(box)) return copyBlockOut(box as usize, out, guard, state);
  if (!inline.always(hasRoom(out, 8))) return STAGE_FULL;
  poke(out, box);
  return (out + 8) as i32;
}

function copyBlockOut(block: usize, out: usize, guard: usize, state: u64): i32 {
  const size = inline.always(guardedSize(block, guard, state));
  if (size === 0) return CHANGED;
  if (!hasRoom(out, size)) return STAGE_FULL;
  poke(out, pair(size, BLOCK_BOX));
  for (let at: usize = STAMP; at < size; at += 8) poke(out + at, atomic.load<u64>(block + at));
  return (out + size) as i32;
}
