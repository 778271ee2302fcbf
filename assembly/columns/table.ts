import { Buckets } from './buckets';

// biome-ignore format: the decorator is AssemblyScript's
/** Gives dense ids to the keys of one column, or to tuples of such ids. Its parts share the one counter. */
@unmanaged export class Table {
  count: i32;
  /** ABSENT until a null is added, and for good unless `nullsMatch`. */
  nullId: i32;
  nullsMatch: bool;

  /** Guesses at the distinct keys and at the rows that will be added, and the rows added so far. */
  expectedKeys: u32;
  expectedRows: u32;
  rows: u32;
  /** Whether the last block of int32s had many new keys. */
  isGrowing: bool;

  /** The int32 keys lie within `low … high`, and are in the window if there is one, or else in `ints`. */
  intCount: u32;
  low: i32;
  high: i32;
  /** | id + 1 of `first`, or 0 |  …  | of `first + span - 1` | 0, for every key outside | */
  window: usize;
  first: i32;
  span: u32;
  /** From a key to its id + 1. */
  ints: Buckets;

  /** From the hash of any other key to its record. */
  cells: Buckets;
  /** See `recentIds`. It is made once so many cells have been seen. */
  recent: usize;
  cellsSeen: u32;
}

/** How many keys to make room for, when `used` leave none. Fresh memory is dear, so a table of unique keys leaps. */
export function nextSize(table: Table, used: u32): u32 {
  const mostlyNew = used >= 65536 && (table.count as f64) > (table.rows as f64) * 0.9;
  // Buckets take a quarter more keys than they are sized for.
  const leap = mostlyNew ? (min<u64>((used as u64) * 8, (table.expectedRows / 5) * 4 + 4) as u32) : 0;
  return max(max(used * 2, 64), max(leap, table.expectedKeys));
}
