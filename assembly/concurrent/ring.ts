import {
  ADDING_COMPLETED,
  BODY,
  COMPLETED,
  COUNT,
  FULL,
  HEAP,
  ITEM_SIGNAL,
  LOCK_TIMED_OUT,
  RING,
  ROOM_SIGNAL,
  SHARDS,
} from '../../src/engine/shared/protocol';
import { allocate, catchUp, retire } from './heap';
import { admit, admitted, copyOut, discard } from './items';
import { lock, unlock } from './lock';

// A queue, stack or bag is a ring of boxes, COUNT of them from the index FRONT on:
//
//   RING   | LOCK | CELLS: their address | SIZE: their number, a power of two | FRONT | BOUND: the most items |
//
// The smallest ring lies where a dictionary has its shards, so that an empty collection leaves the heap in one piece.

const LOCK: usize = RING;
const CELLS: usize = RING + 4;
const SIZE: usize = RING + 8;
const FRONT: usize = RING + 12;
const BOUND: usize = RING + 16;

const MIN_SIZE: u32 = (HEAP - SHARDS) >> 3;
const MAX_SIZE: u32 = 1 << 27;

export function createRing(bound: u32): void {
  store<u32>(CELLS, SHARDS);
  store<u32>(SIZE, MIN_SIZE);
  store<u32>(BOUND, bound);
}

function cellAt(position: u32): usize {
  return load<u32>(CELLS) + (((load<u32>(FRONT) + position) & (load<u32>(SIZE) - 1)) << 3);
}

/** Moves the items to the smallest ring that has `wanted` cells, which is not the present one. */
function resize(wanted: u32): i32 {
  if (wanted > MAX_SIZE) return FULL;
  const size: u32 = wanted <= MIN_SIZE ? MIN_SIZE : 1 << (32 - clz(wanted - 1));
  let cells: usize = SHARDS;
  if (size > MIN_SIZE) {
    const block = allocate(BODY + (size << 3));
    if (block < 0) return block;
    cells = block + BODY;
  }
  const count = load<u32>(COUNT);
  for (let i: u32 = 0; i < count; i++) store<u64>(cells + (i << 3), load<u64>(inline.always(cellAt(i))));
  if (load<u32>(SIZE) > MIN_SIZE) retire(load<u32>(CELLS) - BODY);
  store<u32>(CELLS, cells);
  store<u32>(SIZE, size);
  store<u32>(FRONT, 0);
  return 0;
}

function discardCells(start: u32, count: u32): void {
  for (let i: u32 = 0; i < count; i++) discard(load<u64>(inline.always(cellAt(start + i))));
}

function enter(): bool {
  if (!lock(LOCK)) return false;
  catchUp();
  return true;
}

function wake(signal: usize): void {
  if ((atomic.load<i32>(signal) & 1) === 0) return;
  atomic.add<i32>(signal, 1);
  atomic.notify(signal, -1);
}

function append(item: i32, added: u32): i32 {
  const count = load<u32>(COUNT);
  if (load<i32>(COMPLETED)) return ADDING_COMPLETED;
  if (count + added > load<u32>(BOUND)) return 0;
  if (count + added > load<u32>(SIZE)) {
    const resized = resize(count + added);
    if (resized < 0) return resized;
  }
  for (let i: u32 = 0; i < added; i++) {
    item = admit(item);
    if (item < 0) {
      discardCells(count, i);
      return item;
    }
    store<u64>(cellAt(count + i), admitted);
  }
  atomic.store<u32>(COUNT, count + added);
  return 1;
}

/** Adds all the items at the back and returns 1, or adds none and returns a failure, or 0 if they pass the bound. */
export function addItems(item: i32, count: u32): i32 {
  if (!enter()) return LOCK_TIMED_OUT;
  const result = append(item, count);
  unlock(LOCK);
  if (result > 0) wake(ITEM_SIGNAL);
  return result;
}

function drop(taken: u32, fromBack: bool): void {
  const left = load<u32>(COUNT) - taken;
  discardCells(fromBack ? left : 0, taken);
  if (!fromBack) store<u32>(FRONT, load<u32>(FRONT) + taken);
  atomic.store<u32>(COUNT, left);
  // A ring that cannot shrink now serves as it is.
  if (load<u32>(SIZE) > MIN_SIZE && left < load<u32>(SIZE) >> 3) resize(left << 1);
}

/** Writes up to `most` items from one end at `out`, and removes them if `taking`. Returns their end or a failure. */
export function readItems(most: u32, fromBack: bool, taking: bool, out: i32): i32 {
  if (!enter()) return LOCK_TIMED_OUT;
  const count = load<u32>(COUNT);
  const read = min(most, count);
  let end = out;
  for (let i: u32 = 0; i < read && end > 0; i++) end = copyOut(load<u64>(cellAt(fromBack ? count - 1 - i : i)), end);
  const took = taking && end > out;
  if (took) drop(read, fromBack);
  unlock(LOCK);
  if (took) wake(ROOM_SIGNAL);
  return end;
}

export function clearRing(): i32 {
  if (!enter()) return LOCK_TIMED_OUT;
  drop(load<u32>(COUNT), false);
  unlock(LOCK);
  wake(ROOM_SIGNAL);
  return 0;
}

export function completeAdding(): i32 {
  if (!enter()) return LOCK_TIMED_OUT;
  atomic.store<i32>(COMPLETED, 1);
  unlock(LOCK);
  wake(ITEM_SIGNAL);
  wake(ROOM_SIGNAL);
  return 0;
}
