import { BODY, SHARD_BITS, SHARDS } from '../../src/engine/shared/protocol';
import { catchUp } from './heap';
import { peek } from './imports';
import { CHANGED, changed, guardedSize, highOf } from './items';

// The top four bits of a key's hash pick one of 16 shards, and the next bits its home among that shard's slots, which
// are probed linearly. What readers load and what only writers touch lie in different cache lines:
//
//   a shard   | state: hole, version | TABLE: address of the slots, shift | … | LOCK | ENTRIES | …
//   a slot    | head: word, key      | VALUE: a box |
//
// `key` is INT_KEY if the word is the key, and otherwise the address of the key's block. An empty slot's head is 0.
// The *hole* is the address of a slot that readers must step over, or 0. A deletion makes its slot the hole, and then
// moves the hole to the end of the run, so there are no tombstones and each entry is in sight exactly once throughout.

export const SHARD_BYTES: usize = 128;
export const TABLE: usize = 8;
export const LOCK: usize = 64;
export const ENTRIES: usize = 68;

export const SLOT_BYTES: u32 = 16;
export const VALUE: usize = 8;
export const INT_KEY = 1;

export function shardOf(hash: u32): usize {
  return SHARDS + (hash >> (32 - SHARD_BITS)) * SHARD_BYTES;
}

/** The number of a table's slots, less one. */
export function maskOf(table: u64): u32 {
  return u32.MAX_VALUE >> highOf(table);
}

export function homeOf(table: u64, hash: u32): u32 {
  return (hash << SHARD_BITS) >> highOf(table);
}

/** The address of a slot. The index wraps around. */
export function slotAt(table: u64, index: u32): usize {
  return (table as usize) + (index & inline.always(maskOf(table))) * SLOT_BYTES;
}

/** A shard's table, or 0 while it has no entries. */
export function tableOf(shard: usize): u64 {
  const table = atomic.load<u64>(shard, TABLE);
  inline.always(catchUp());
  return table;
}

/** No canonical key is a prefix of another, so a stored key that starts with the probe is equal to it. */
function startsWith(block: usize, key: usize, length: u32): bool {
  for (let at: usize = 0; at < length; at += 8) if (atomic.load<u64>(block + at, BODY) !== peek(key + at)) return false;
  return true;
}

/** The slot of a key, 0 if it has none, or CHANGED. A caller without the lock must check the state once more. */
export function find(shard: usize, state: u64, hash: u32, word: i32, length: u32, key: usize): i32 {
  const table = inline.always(tableOf(shard));
  if (table === 0) return 0;
  for (let index = inline.always(homeOf(table, hash)); !changed(shard, state); index++) {
    const slot = inline.always(slotAt(table, index));
    if (slot === (state as usize)) continue;
    const head = atomic.load<u64>(slot);
    if (head === 0) return 0;
    if ((head as i32) !== word || (highOf(head) === INT_KEY) !== (length === 0)) continue;
    if (length === 0) return slot as i32;
    const block = highOf(head) as usize;
    const size = inline.always(guardedSize(block, shard, state));
    if (size >= length + BODY && inline.always(startsWith(block, key, length))) return slot as i32;
  }
  return CHANGED;
}
