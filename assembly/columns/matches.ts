import { ABSENT } from '../../src/columnar/machine/protocol';

// The rows of an id lie from `starts[id]` up to `starts[id + 1]`. Before the first start lies another 0, so `ABSENT` has none.

export function distribute(width: u32, out: usize, values: usize, ids: usize, count: u32, starts: usize): void {
  for (const end = ids + (count << 2); ids < end; ids += 4, values += width) {
    const id = load<i32>(ids);
    if (id === ABSENT) continue;
    const place = load<u32>(starts + (id << 2), 4);
    store<u32>(starts + (id << 2), place + 1, 4);
    if (width === 4) store<u32>(out + (place << 2), load<u32>(values));
    else store<u64>(out + (place << 3), load<u64>(values));
  }
}

export function countMatches(ids: usize, count: u32, starts: usize, atLeast: i32): f64 {
  let total: i64 = 0;
  for (const end = ids + (count << 2); ids < end; ids += 4) {
    const at = starts + (load<u32>(ids) << 2);
    total += max(load<i32>(at, 4) - load<i32>(at), atLeast);
  }
  return total as f64;
}

export function expand(
  rows: usize,
  places: usize,
  room: u32,
  ids: usize,
  count: u32,
  starts: usize,
  keepsMisses: i32,
  cursor: usize,
): u32 {
  let row = load<u32>(cursor);
  let given = load<i32>(cursor, 4);
  let size: u32 = 0;
  for (; row < count && size < room; row++, given = 0) {
    const at = starts + (load<u32>(ids + (row << 2)) << 2);
    const start = load<i32>(at);
    const matches = load<i32>(at, 4) - start;
    const taken = min<u32>(max(matches, keepsMisses) - given, room - size);
    const sameRows = i32x4.splat(row);
    let next = i32x4.add(i32x4.splat(select(ABSENT, start + given, matches === 0)), i32x4(0, 1, 2, 3));
    // Eight at a time, whether or not there are so many, so that the branch is easy to foresee.
    let out = size << 2;
    size += taken;
    do {
      v128.store(rows + out, sameRows);
      v128.store(rows + out, sameRows, 16);
      v128.store(places + out, next);
      v128.store(places + out, i32x4.add(next, i32x4.splat(4)), 16);
      next = i32x4.add(next, i32x4.splat(8));
      out += 32;
    } while (out < size << 2);
    given += taken;
    if (given < matches) break;
  }
  store<u32>(cursor, row);
  store<i32>(cursor, given, 4);
  return size;
}
