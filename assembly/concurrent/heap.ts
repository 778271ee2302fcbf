import {
  ALLOCATOR,
  BODY,
  FIRST_STAMP,
  FULL,
  HEAP,
  LOCK_TIMED_OUT,
  PAGES,
  STAMP,
} from '../../src/engine/shared/protocol';
import { lock, unlock } from './lock';

// Blocks lie end to end from HEAP to TOP, each a multiple of 16 bytes:
//
//   in use   | size        | size of the block BEFORE | stamp           | body |
//   free     | size + FREE | size of the block BEFORE | NEXT | PREVIOUS |
//
// A free block merges with its free neighbours and with the space above TOP, so that what small values gave back can
// serve a large one. It is on the list of its class; there are two classes to each power of two.

const BEFORE: usize = 4;
const NEXT: usize = 8;
const PREVIOUS: usize = 12;
const FREE: u32 = 1;

const LOCK: usize = ALLOCATOR;
const TOP: usize = ALLOCATOR + 4;
const LIMIT: usize = ALLOCATOR + 8;
/** A bit for each class whose list is not empty. */
const CLASSES: usize = ALLOCATOR + 16;
const LAST_STAMP: usize = ALLOCATOR + 24;
/** A stack of the blocks that were given back since the last allocation. */
const RETIRED: usize = ALLOCATOR + 64;
const LISTS: usize = ALLOCATOR + 128;

/** How many blocks of a size's own class are tried before a larger one is split. */
const QUICK_TRIES: u32 = 8;

/** The size of the memory as this thread knows it. */
export let knownPages: u32 = 1;

export function createHeap(maxBytes: u32): void {
  store<u32>(PAGES, 1);
  store<u32>(TOP, HEAP);
  store<u32>(LIMIT, HEAP + maxBytes);
  store<u64>(LAST_STAMP, (FIRST_STAMP as u64) << 32);
}

/**
 * Must come between loading an address that another thread stored and using it. V8 checks atomic and bulk accesses
 * against a size that learns only later of another thread's growth; growing by nothing brings it up to date.
 */
export function catchUp(): void {
  if (atomic.load<u32>(PAGES) > knownPages) knownPages = memory.grow(0);
}

function classOf(size: u32): u32 {
  const power = 31 - clz(size);
  return (power << 1) | ((size >> (power - 1)) & 1);
}

function setSize(block: usize, size: u32, flag: u32): void {
  store<u32>(block, size | flag);
  store<u32>(block + size, size, BEFORE);
}

function link(block: usize, size: u32): void {
  const sizeClass = classOf(size);
  const next = load<u32>(sizeClass << 2, LISTS);
  setSize(block, size, FREE);
  store<u32>(block, next, NEXT);
  store<u32>(block, 0, PREVIOUS);
  if (next !== 0) store<u32>(next, block, PREVIOUS);
  store<u32>(sizeClass << 2, block, LISTS);
  store<u64>(CLASSES, load<u64>(CLASSES) | ((1 as u64) << sizeClass));
}

/** Takes a free block off its list, and returns its size. */
function unlink(block: usize): u32 {
  const size = load<u32>(block) - FREE;
  const sizeClass = classOf(size);
  const next = load<u32>(block, NEXT);
  const previous = load<u32>(block, PREVIOUS);
  if (next !== 0) store<u32>(next, previous, PREVIOUS);
  if (previous !== 0) store<u32>(previous, next, NEXT);
  else store<u32>(sizeClass << 2, next, LISTS);
  if ((next | previous) === 0) store<u64>(CLASSES, load<u64>(CLASSES) & ~((1 as u64) << sizeClass));
  return size;
}

function release(block: usize): void {
  let end = block + load<u32>(block);
  const before = block - load<u32>(block, BEFORE);
  if (load<u32>(before) & FREE) block -= unlink(before);
  if (end === load<u32>(TOP)) {
    store<u32>(TOP, block);
    return;
  }
  if (load<u32>(end) & FREE) end += unlink(end);
  link(block, end - block);
}

function firstFit(size: u32, tries: u32): usize {
  let block = load<u32>(classOf(size) << 2, LISTS);
  for (; block !== 0 && tries > 0; block = load<u32>(block, NEXT), tries--) if (load<u32>(block) > size) return block;
  return 0;
}

function pagesFor(end: u32): u32 {
  return (end + BODY + 0xffff) >> 16;
}

function extend(size: u32): usize {
  const block = load<u32>(TOP);
  if (size > load<u32>(LIMIT) - block) return 0;
  const needed = pagesFor(block + size);
  const present = load<u32>(PAGES);
  if (needed > present) {
    const generous = min(max(needed, present << 1), pagesFor(load<u32>(LIMIT)));
    if (memory.grow(generous - present) < 0 && memory.grow(needed - present) < 0) return 0;
    knownPages = memory.grow(0);
    atomic.store<u32>(PAGES, knownPages);
  }
  setSize(block, size, 0);
  store<u32>(TOP, block + size);
  return block;
}

function take(size: u32): usize {
  let block = firstFit(size, QUICK_TRIES);
  if (block === 0) {
    const larger = load<u64>(CLASSES) & ((-2 as u64) << classOf(size));
    if (larger !== 0) {
      block = load<u32>((ctz(larger) as u32) << 2, LISTS);
    } else {
      block = extend(size);
      if (block !== 0) return block;
      block = firstFit(size, u32.MAX_VALUE);
      if (block === 0) return 0;
    }
  }
  const rest = unlink(block) - size;
  setSize(block, size, 0);
  if (rest > 0) link(block + size, rest);
  return block;
}

/** A block of `size` bytes in all, with a new stamp; or a failure. */
export function allocate(size: u32): i32 {
  if (!lock(LOCK)) return LOCK_TIMED_OUT;
  catchUp();
  let retired = atomic.load<u32>(RETIRED) === 0 ? 0 : atomic.xchg<u32>(RETIRED, 0);
  while (retired !== 0) {
    const next = load<u32>(retired, NEXT);
    release(retired);
    retired = next;
  }
  const block = take(size);
  if (block !== 0) {
    store<u64>(LAST_STAMP, load<u64>(LAST_STAMP) + 1);
    store<u64>(block, load<u64>(LAST_STAMP), STAMP);
  }
  unlock(LOCK);
  return block === 0 ? FULL : (block as i32);
}

/** Gives a block back. It cannot fail, so it may follow the store that has made a change visible. */
export function retire(block: usize): void {
  let next: u32;
  do {
    next = atomic.load<u32>(RETIRED);
    atomic.store<u32>(block, next, NEXT);
  } while (atomic.cmpxchg<u32>(RETIRED, next, block as u32) !== next);
}
