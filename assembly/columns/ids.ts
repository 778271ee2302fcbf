import { ALL_VALID, CELLS, INT32, LONG, NULL, TAG_SHIFT, WORDS } from '../../src/columnar/machine/protocol';
import { ABSENT } from '../../src/engine/kernel/protocol';
import { absorb, endChunk, NH_KEY } from '../hash';
import { findAll, newBuckets } from './buckets';
import { LONG_HASH, TAG } from './cells';
import { zeros } from './heap';
import { addInt, addToWindow, findInt, findInts } from './ints';
import { ID, recordId, sameCell, sameLong } from './records';
import { Table } from './table';

// From a block of keys to their ids. A quick pass finds the keys that are known; the others are then added one by
// one, so that ids come in order of first appearance.

export function newTable(expectedKeys: u32, expectedRows: u32, nullsMatch: bool): Table {
  const table = changetype<Table>(zeros(offsetof<Table>()));
  table.nullId = ABSENT;
  table.nullsMatch = nullsMatch;
  table.expectedKeys = expectedKeys;
  table.expectedRows = expectedRows;
  table.low = i32.MAX_VALUE;
  table.high = i32.MIN_VALUE;
  table.ints = newBuckets();
  table.cells = newBuckets();
  return table;
}

export function countOf(table: Table): i32 {
  return table.count;
}

function idOfNull(table: Table, adding: bool): i32 {
  if (adding && table.nullsMatch && table.nullId === ABSENT) table.nullId = table.count++;
  return table.nullId;
}

export function intIds(table: Table, ids: usize, words: usize, valid: usize, count: i32, adding: bool): void {
  const end = (count as usize) << 2;
  // While new keys keep coming, a pass that finds the known ones is wasted.
  let from: usize = 0;
  const known = table.count;
  if (adding && table.isGrowing && valid === ALL_VALID) from = addToWindow(table, ids, words, 0, end);
  let all = findInts(table, ids + from, words + from, end - from);
  if (valid !== ALL_VALID) {
    const nullIds = i32x4.splat(table.nullId);
    all |= table.nullId;
    for (let at: usize = 0; at < end; at += 16) {
      v128.store(ids + at, v128.bitselect(v128.load(ids + at), nullIds, i32x4.neg(v128.load(valid + at))));
    }
  }
  if (!adding) return;
  table.rows += count;
  for (let at = from; all < 0 && at < end; at += 4) {
    if (load<i32>(ids + at) !== ABSENT) continue;
    const isNull = valid !== ALL_VALID && load<i32>(valid + at) === 0;
    store<i32>(ids + at, isNull ? idOfNull(table, true) : inline.always(addInt(table, load<i32>(words + at))));
  }
  table.isGrowing = table.count - known > count >> 4;
}

function hashOf(cell: usize): i32 {
  const sums = inline.always(absorb(i64x2.splat(0), v128.load(cell), NH_KEY));
  const hash = (inline.always(endChunk(0, sums)) >> 32) as i32;
  return select(load<i32>(cell, LONG_HASH), hash, load<u8>(cell, TAG) & LONG);
}

const FEW_KEYS = 512;
const MANY_CELLS: u32 = 16384;
const RECENT_BITS = 13;

/**
 * A table of few keys remembers the last record for each value of a cheap hash, which settles most rows in one step.
 * Keys that collide there only take the usual way.
 */
function recentIds(table: Table, ids: usize, end: usize, adding: bool): void {
  if (table.recent === 0) table.recent = zeros(32 << RECENT_BITS);
  const recent = table.recent;
  for (let at: usize = 0; at < end; at += 4) {
    const cell = CELLS + (at << 2);
    const mixed = (load<u64>(cell) + rotl<u64>(load<u64>(cell, 8), 27)) * 0x9e3779b97f4a7c15;
    const record = recent + (((mixed >> (64 - RECENT_BITS)) as usize) << 5);
    const id = inline.always(sameCell(record, cell)) ? load<i32>(record, ID) : remember(table, cell, record, adding);
    store<i32>(ids + at, id);
  }
}

function remember(table: Table, cell: usize, record: usize, adding: bool): i32 {
  const tag = load<u8>(cell, TAG) as i32;
  const hash = inline.always(hashOf(cell));
  const id = tag === INT32 || tag === NULL ? settle(table, cell, hash, 0, adding) : recordId(table, cell, hash, adding);
  if (tag & LONG) return id;
  v128.store(record, v128.load(cell));
  store<i32>(record, id, ID);
  return id;
}

/** For the keys at CELLS. No key may be added after one was looked up. */
export function cellIds(table: Table, ids: usize, valid: usize, count: i32, adding: bool): void {
  const end = (count as usize) << 2;
  if (adding) table.rows += count;
  for (let at: usize = 0; valid !== ALL_VALID && at < end; at += 4) {
    if (load<i32>(valid + at) === 0) v128.store(at << 2, i32x4(0, 0, 0, NULL << TAG_SHIFT), CELLS);
  }
  if (table.recent === 0) table.cellsSeen += count;
  if (table.count <= FEW_KEYS && table.cellsSeen > MANY_CELLS) {
    recentIds(table, ids, end, adding);
    return;
  }
  for (let at: usize = 0; at < end; at += 4) store<i32>(at, inline.always(hashOf(CELLS + (at << 2))), WORDS);
  findAll(table.cells, ids, WORDS, end);
  for (let at: usize = 0; at < end; at += 4) {
    const cell = CELLS + (at << 2);
    // Where there is no record this is address 0, whose zeros are no cell.
    const record = (load<i32>(ids + at) + 1) as usize;
    const isKnown = inline.always(sameCell(record, cell)) && (load<u8>(cell, TAG) & LONG) === 0;
    store<i32>(ids + at, isKnown ? load<i32>(record, ID) : settle(table, cell, load<i32>(at, WORDS), record, adding));
  }
}

/** The id of a key that the first record under its hash does not settle at a glance. */
function settle(table: Table, cell: usize, hash: i32, record: usize, adding: bool): i32 {
  const tag = load<u8>(cell, TAG) as i32;
  if (tag === INT32) return adding ? addInt(table, load<i32>(cell)) : findInt(table, load<i32>(cell));
  if (tag === NULL) return idOfNull(table, adding);
  if (tag & LONG && inline.always(sameLong(record, cell))) return load<i32>(record, ID);
  return record === 0 && !adding ? ABSENT : recordId(table, cell, hash, adding);
}
