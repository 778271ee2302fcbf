// The writers of a dictionary.
import {
  ADD_ONLY,
  BODY,
  COUNT,
  FULL,
  HEAP,
  LOCK_TIMED_OUT,
  SET_IF_WITNESSED,
  SHARDS,
  STAMP,
} from '../../src/engine/shared/protocol';
import { spread } from '../hash';
import { allocate, retire } from './heap';
import { admit, admitted, copyIn, copyOut, discard, highOf, isBlock, pair, witnessOf } from './items';
import { lock, unlock } from './lock';
import {
  ENTRIES,
  find,
  homeOf,
  INT_KEY,
  LOCK,
  maskOf,
  SHARD_BYTES,
  SLOT_BYTES,
  shardOf,
  slotAt,
  TABLE,
  tableOf,
  VALUE,
} from './shard';

const MIN_SLOTS: u32 = 8;

/** Sends the shard's readers back to their start. */
function changeState(shard: usize, hole: usize): void {
  atomic.store<u64>(shard, pair(hole as u32, highOf(load<u64>(shard)) + 1));
}

function slotCount(table: u64): u32 {
  return table === 0 ? 0 : maskOf(table) + 1;
}

function emptySlot(table: u64, word: i32): usize {
  let index = inline.always(homeOf(table, inline.always(spread(word))));
  while (load<u64>(inline.always(slotAt(table, index))) !== 0) index++;
  return inline.always(slotAt(table, index));
}

function replaceTable(shard: usize, table: u64): void {
  const old = load<u64>(shard, TABLE);
  atomic.store<u64>(shard, table, TABLE);
  changeState(shard, 0);
  if (old !== 0) retire((old as usize) - BODY);
}

/** Moves a shard's entries to a new table, while readers go on in the old one. Returns 0 or a failure. */
function resize(shard: usize, slots: u32): i32 {
  const block = allocate(BODY + slots * SLOT_BYTES);
  if (block < 0) return block;
  memory.fill(block + BODY, 0, slots * SLOT_BYTES);
  const table = pair(block + BODY, clz(slots) + 1);
  const old = load<u64>(shard, TABLE);
  const end = (old as usize) + slotCount(old) * SLOT_BYTES;
  for (let slot = old as usize; slot < end; slot += SLOT_BYTES) {
    if (load<u64>(slot) !== 0) v128.store(inline.always(emptySlot(table, load<i32>(slot))), v128.load(slot));
  }
  replaceTable(shard, table);
  return 0;
}

/** A table doubles when it is three quarters full. Without the memory for that, it fills up further. */
function makeRoom(shard: usize): i32 {
  const slots = slotCount(load<u64>(shard, TABLE));
  const entries = load<u32>(shard, ENTRIES);
  if (entries < slots - (slots >> 2)) return 0;
  const result = resize(shard, max(slots << 1, MIN_SLOTS));
  return result === FULL && entries + 1 < slots - (slots >> 4) ? 0 : result;
}

function discardKey(head: u64): void {
  if (highOf(head) !== INT_KEY) retire(highOf(head));
}

function insert(shard: usize, word: i32, length: u32, key: usize, item: usize): i32 {
  const room = makeRoom(shard);
  if (room < 0) return room;
  let block = INT_KEY;
  if (length !== 0) {
    const bytes = (item - key) as u32;
    block = allocate(BODY + bytes);
    if (block < 0) return block;
    store<u64>(block, bytes > length ? length : 0, STAMP);
    copyIn(block + BODY, key, bytes);
  }
  const head = pair(word, block);
  const end = admit(item);
  if (end < 0) {
    discardKey(head);
    return end;
  }
  const slot = emptySlot(load<u64>(shard, TABLE), word);
  store<u64>(slot, admitted, VALUE);
  atomic.store<u64>(slot, head);
  atomic.add<i32>(COUNT, 1);
  store<u32>(shard, load<u32>(shard, ENTRIES) + 1, ENTRIES);
  return 1;
}

function overwrite(shard: usize, slot: usize, item: usize): i32 {
  const end = admit(item);
  if (end < 0) return end;
  const old = atomic.xchg<u64>(slot, admitted, VALUE);
  if (isBlock(old)) {
    changeState(shard, 0);
    retire(old as usize);
  }
  return 1;
}

/**
 * Stores the item under a key, whose body is all that lies from `key` to `item`. `low` and `high` are a witness.
 * Returns 1, or 0 if the mode's condition does not hold, or a failure.
 */
export function put(mode: i32, word: i32, length: u32, key: usize, item: usize, low: u32, high: i32): i32 {
  const hash = inline.always(spread(word));
  const shard = inline.always(shardOf(hash));
  if (!lock(shard + LOCK)) return LOCK_TIMED_OUT;
  const slot = find(shard, load<u64>(shard), hash, word, length, key);
  let result = 0;
  if (slot === 0) {
    if (mode !== SET_IF_WITNESSED) result = insert(shard, word, length, key, item);
  } else if (mode === SET_IF_WITNESSED ? witnessOf(load<u64>(slot, VALUE)) === pair(low, high) : mode !== ADD_ONLY) {
    result = overwrite(shard, slot, item);
  }
  unlock(shard + LOCK);
  return result;
}

function vacate(shard: usize, slot: usize): void {
  const table = load<u64>(shard, TABLE);
  const head = load<u64>(slot);
  const box = load<u64>(slot, VALUE);
  const mask = maskOf(table);
  changeState(shard, slot);
  atomic.sub<i32>(COUNT, 1);
  let hole = ((slot - (table as usize)) as u32) / SLOT_BYTES;
  for (let index = hole + 1; load<u64>(slotAt(table, index)) !== 0; index++) {
    const next = slotAt(table, index);
    // An entry may move back as far as its home.
    if (((index - homeOf(table, spread(load<i32>(next)))) & mask) < index - hole) continue;
    atomic.store<u64>(slotAt(table, hole), load<u64>(next));
    atomic.store<u64>(slotAt(table, hole), load<u64>(next, VALUE), VALUE);
    changeState(shard, next);
    hole = index;
  }
  atomic.store<u64>(slotAt(table, hole), 0);
  changeState(shard, 0);
  discardKey(head);
  discard(box);

  const entries = load<u32>(shard, ENTRIES) - 1;
  store<u32>(shard, entries, ENTRIES);
  // A table that cannot shrink now serves as it is.
  if (entries === 0) replaceTable(shard, 0);
  else if (entries < mask >> 3) resize(shard, (mask + 1) >> 1);
}

/** Returns 0 if the key is absent, or a failure. Unless `out` is 0, the value goes there as an item. */
export function remove(word: i32, length: u32, key: usize, out: usize): i32 {
  const hash = spread(word);
  const shard = shardOf(hash);
  if (!lock(shard + LOCK)) return LOCK_TIMED_OUT;
  const slot = find(shard, load<u64>(shard), hash, word, length, key);
  const result = slot !== 0 && out !== 0 ? copyOut(load<u64>(slot, VALUE), out) : slot;
  if (result > 0) vacate(shard, slot);
  unlock(shard + LOCK);
  return result;
}

/** Empties one shard after another. Returns 0, or a failure that has left the later ones as they were. */
export function clearTable(): i32 {
  for (let shard: usize = SHARDS; shard < (HEAP as usize); shard += SHARD_BYTES) {
    if (!lock(shard + LOCK)) return LOCK_TIMED_OUT;
    const table = tableOf(shard);
    atomic.store<u64>(shard, 0, TABLE);
    atomic.sub<i32>(COUNT, load<i32>(shard, ENTRIES));
    store<u32>(shard, 0, ENTRIES);
    changeState(shard, 0);
    unlock(shard + LOCK);
    // No other thread can reach these entries any more.
    for (let index: u32 = 0; index < slotCount(table); index++) {
      const slot = slotAt(table, index);
      if (load<u64>(slot) === 0) continue;
      discardKey(load<u64>(slot));
      discard(load<u64>(slot, VALUE));
    }
    if (table !== 0) retire((table as usize) - BODY);
  }
  return 0;
}
