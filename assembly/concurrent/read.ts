// The readers of a dictionary. They store nothing in shared memory unless writers keep getting in their way.
import {
  BLOCK_BOX,
  INT_BOX,
  MISSING_BOX,
  PROBE_BYTES,
  PROBES,
  SHARD_BITS,
  SPLIT,
} from '../../src/engine/shared/protocol';
import { spread } from '../hash';
import { knownPages } from './heap';
import { peek, poke } from './imports';
import { CHANGED, changed, copyOut, highOf, isBlock, pair } from './items';
import { tryLock, unlock } from './lock';
import { find, homeOf, INT_KEY, LOCK, maskOf, shardOf, slotAt, tableOf, VALUE } from './shard';

/** After this many spoilt attempts a reader takes the lock if it is free, or a long copy might never succeed. */
const PATIENCE = 16;
/** A call that gives many items ends at about this many bytes of them. */
const ENOUGH_BYTES = 1 << 20;
/** A scan reads at most 2^7 slots at once. */
const SCAN_BITS = 7;

/**
 * Writes the value of a key, or MISSING_BOX, as an item at `out`, and returns its end or a failure.
 * If `out` is 0 it copies nothing, and returns 0 just if the key is absent.
 */
export function get(word: i32, length: u32, key: usize, out: usize): i32 {
  const hash = inline.always(spread(word));
  const shard = inline.always(shardOf(hash));
  let attempts = 0;
  while (true) {
    const locked = ++attempts > PATIENCE && tryLock(shard + LOCK);
    const state = atomic.load<u64>(shard);
    const slot = inline.always(find(shard, state, hash, word, length, key));
    if (slot === CHANGED) continue;
    const box = slot === 0 ? pair(0, MISSING_BOX) : atomic.load<u64>(slot, VALUE);
    const end = out === 0 ? slot : inline.always(copyOut(box, out, shard, state));
    const valid = !changed(shard, state);
    if (locked) unlock(shard + LOCK);
    if (valid) return end;
  }
}

/** Any address will do, since what is there is never used. */
function touch(address: usize): i32 {
  return address >> 16 < knownPages ? load<u8>(address) : 0;
}

/**
 * Loads what the lookups of some probes will need: their home slots, or if `deep` the blocks of the likeliest
 * entries. With nothing else to wait for, the processor overlaps the cache misses.
 */
function prefetch(start: usize, end: usize, deep: bool): void {
  let touched = 0;
  for (let probe = start; probe < end; probe += PROBE_BYTES) {
    const word = peek(probe) as i32;
    const hash = inline.always(spread(word));
    const table = inline.always(tableOf(inline.always(shardOf(hash))));
    if (table === 0) continue;
    const home = inline.always(homeOf(table, hash));
    let slot = inline.always(slotAt(table, home));
    if (deep) {
      for (let step: u32 = 1; step < 4 && load<i32>(slot) !== word; step++)
        slot = inline.always(slotAt(table, home + step));
      const key = load<u32>(slot, 4);
      const box = load<u64>(slot, VALUE);
      touched |= inline.always(touch(key)) | inline.always(touch(key + 31));
      if (isBlock(box)) touched |= inline.always(touch(box as usize));
    } else {
      touched |= load<i32>(slot);
    }
  }
  // Keeps the loads from being optimised away.
  poke(SPLIT, touched);
}

/** `get` for the probes from `first` up to `count`, or for as many as make enough bytes. */
export function getBlock(first: i32, count: i32, hasBlocks: bool, out: usize): i32 {
  const start = PROBES + first * PROBE_BYTES;
  const last = PROBES + count * PROBE_BYTES;
  prefetch(start, last, false);
  if (hasBlocks) prefetch(start, last, true);
  let end = out as i32;
  for (let probe = start; probe < last && end > 0 && end - (out as i32) < ENOUGH_BYTES; probe += PROBE_BYTES) {
    const head = peek(probe);
    const length = highOf(head);
    end = get(head as i32, length, length === 0 ? 0 : (peek(probe + 8) as usize), end);
  }
  return end;
}

/** Writes the entries whose hashes are from `first` to `last`. Gives CHANGED also when they pass `enough` bytes. */
function copyRange(shard: usize, state: u64, table: u64, first: u32, last: u32, out: i32, enough: i32): i32 {
  const home = homeOf(table, first);
  const homes = homeOf(table, last) - home;
  let end = out;
  for (let step: u32 = 0; step <= maskOf(table); step++) {
    if (changed(shard, state) || end - out > enough) return CHANGED;
    const slot = slotAt(table, home + step);
    if (slot === (state as usize)) continue;
    const head = atomic.load<u64>(slot);
    if (head === 0 && step >= homes) break;
    if (head === 0 || spread(head as i32) - first > last - first) continue;
    const key = highOf(head) === INT_KEY ? pair(head as u32, INT_BOX) : pair(highOf(head), BLOCK_BOX);
    end = copyOut(key, end, shard, state);
    if (end > 0) end = copyOut(atomic.load<u64>(slot, VALUE), end, shard, state);
    if (end < 0) break;
  }
  return changed(shard, state) ? CHANGED : end;
}

/**
 * Writes the keys and values of the 2^bits hashes from `first` on, which lie in one shard, and 0 at SPLIT. If that is
 * too much for one call, it writes no entries, and at SPLIT by how many bits the caller must divide the range.
 * A key's hash stays when its slot does not, so calls that cover all hashes meet no key twice and skip none.
 */
export function scan(first: u32, bits: i32, out: i32): i32 {
  const shard = shardOf(first);
  const last = first + (1 << bits) - 1;
  let attempts = 0;
  while (true) {
    const locked = ++attempts > PATIENCE && tryLock(shard + LOCK);
    const state = atomic.load<u64>(shard);
    const table = tableOf(shard);
    const slotBits = bits + SHARD_BITS - highOf(table);
    let end = table === 0 ? out : CHANGED;
    if (table !== 0 && slotBits <= SCAN_BITS) {
      end = copyRange(shard, state, table, first, last, out, slotBits > 0 ? ENOUGH_BYTES : i32.MAX_VALUE);
    }
    if (locked) unlock(shard + LOCK);
    if (end === CHANGED && slotBits <= 0) continue;
    poke(SPLIT, end === CHANGED ? max(slotBits - SCAN_BITS, 1) : 0);
    return end === CHANGED ? out : end;
  }
}
