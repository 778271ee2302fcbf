import { LONG } from '../../src/columnar/machine/protocol';
import { ABSENT } from '../../src/engine/kernel/protocol';
import { sameBytes } from '../hash';
import { after, homeOf, LAST_REF, matchesIn, place, REFS, resize } from './buckets';
import { LONG_LENGTH, padded, TAG } from './cells';
import { take } from './heap';
import { nextSize, Table } from './table';

// The keys of a table that are not int32s. Each has a record, found by its hash:
//
//   0        ID     BYTES
//   | a cell | id   | if it is LONG: its bytes, and zeros to a multiple of 16 |

export const ID: usize = 16;
const BYTES: usize = 20;

export function sameCell(record: usize, cell: usize): bool {
  return !v128.any_true(v128.xor(v128.load(record), v128.load(cell)));
}

/** For a LONG cell, whose address is no part of its key. */
export function sameLong(record: usize, cell: usize): bool {
  if (load<u32>(record, LONG_LENGTH) !== load<u32>(cell, LONG_LENGTH)) return false;
  if (load<u64>(record, 8) !== load<u64>(cell, 8)) return false;
  return inline.always(sameBytes(record + BYTES, load<u32>(cell), padded(load<u32>(cell, LONG_LENGTH))));
}

export function recordId(table: Table, cell: usize, hash: i32, adding: bool): i32 {
  const buckets = table.cells;
  const isLong = (load<u8>(cell, TAG) & LONG) !== 0;
  for (let bucket = inline.always(homeOf(buckets, hash)); ; bucket = inline.always(after(buckets, bucket))) {
    for (let matches = inline.always(matchesIn(bucket, hash)); matches !== 0; matches &= matches - 1) {
      const record = load<u32>(bucket + (ctz(matches) << 2), REFS);
      if (record === 0) break;
      if (isLong ? sameLong(record, cell) : inline.always(sameCell(record, cell))) return load<i32>(record, ID);
    }
    if (load<u32>(bucket, LAST_REF) === 0) break;
  }
  if (!adding) return ABSENT;

  if (buckets.used >= buckets.capacity) resize(buckets, nextSize(table, buckets.used));
  const bytes = isLong ? padded(load<u32>(cell, LONG_LENGTH)) : 0;
  const record = inline.always(take(BYTES + bytes));
  v128.store(record, v128.load(cell));
  store<i32>(record, table.count, ID);
  for (let at: usize = 0; at < bytes; at += 16) v128.store(record + at, v128.load(load<u32>(cell) + at), BYTES);
  inline.always(place(buckets, hash, record as u32));
  return table.count++;
}
