import { ALL } from '../../src/columnar/machine/protocol';

export function addCounts(cells: usize, ids: usize, count: u32): void {
  for (const end = ids + (count << 2); ids < end; ids += 4) {
    const cell = cells + (load<u32>(ids) << 2);
    store<i32>(cell, load<i32>(cell) + 1);
  }
}

export function addLongs(cells: usize, ids: usize, count: u32, longs: usize): void {
  for (const end = ids + (count << 2); ids < end; ids += 4, longs += 8) {
    const cell = cells + (load<u32>(ids) << 4);
    const value = load<i64>(longs);
    const low = load<u64>(cell) + (value as u64);
    store<u64>(cell, low);
    store<i64>(cell, load<i64>(cell, 8) + (value >> 63) + ((low < (value as u64)) as i64), 8);
  }
}

function addRow<S, V>(cells: usize, size: u32, id: u32, value: V): void {
  const cell = cells + id * size;
  store<S>(cell, load<S>(cell) + (value as S));
}

function addAll<S, V>(cells: usize, size: u32, ids: usize, count: u32, values: usize): void {
  const end = ids + (count << 2);
  for (; ids + 16 <= end; ids += 16, values += sizeof<V>() * 4) {
    inline.always(addRow<S, V>(cells, size, load<u32>(ids), load<V>(values)));
    inline.always(addRow<S, V>(cells, size, load<u32>(ids, 4), load<V>(values, sizeof<V>())));
    inline.always(addRow<S, V>(cells, size, load<u32>(ids, 8), load<V>(values, sizeof<V>() * 2)));
    inline.always(addRow<S, V>(cells, size, load<u32>(ids, 12), load<V>(values, sizeof<V>() * 3)));
  }
  for (; ids < end; ids += 4, values += sizeof<V>()) addRow<S, V>(cells, size, load<u32>(ids), load<V>(values));
}

function addAt<S, V>(cell: usize, list: usize, row: u32): void {
  store<S>(cell, load<S>(cell) + (load<V>(load<u32>(list) + row * sizeof<V>()) as S));
}

export function addSums(records: usize, size: u32, ids: usize, count: u32, lists: usize, floats: u32, ints: u32): void {
  if (floats + ints === 1) {
    if (ints === 0) addAll<f64, f64>(records, size, ids, count, load<u32>(lists));
    else addAll<i64, i32>(records, size, ids, count, load<u32>(lists));
    return;
  }
  const intLists = lists + (floats << 2);
  for (let row: u32 = 0; row < count; row++) {
    const record = records + load<u32>(ids + (row << 2)) * size;
    if (floats > 0) inline.always(addAt<f64, f64>(record, lists, row));
    if (floats > 1) inline.always(addAt<f64, f64>(record + 8, lists + 4, row));
    if (floats > 2) inline.always(addAt<f64, f64>(record + 16, lists + 8, row));
    if (floats > 3) inline.always(addAt<f64, f64>(record + 24, lists + 12, row));
    if (ints > 0) inline.always(addAt<i64, i32>(record + (floats << 3), intLists, row));
    if (ints > 1) inline.always(addAt<i64, i32>(record + (floats << 3) + 8, intLists + 4, row));
    if (ints > 2) inline.always(addAt<i64, i32>(record + (floats << 3) + 16, intLists + 8, row));
  }
}

export function addTotal(cell: usize, count: u32, floats: usize): void {
  let total = load<f64>(cell);
  for (const end = floats + (count << 3); floats < end; floats += 8) total += load<f64>(floats);
  store<f64>(cell, total);
}

export function foldSums(totals: usize, parts: usize, size: u32, ids: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const id = ids === ALL ? i : load<u32>(ids + (i << 2));
    store<f64>(totals + (id << 3), load<f64>(totals + (id << 3)) + load<f64>(parts + id * size));
    store<f64>(parts + id * size, 0);
  }
}

function extremeRow(cells: usize, seen: usize, id: u32, value: f64, isMaximum: bool): void {
  const cell = cells + (id << 3);
  const best = load<f64>(cell);
  if (isMaximum ? value <= best : value >= best) return;
  if (load<u8>(seen + id) === 0 || !F64.isNaN(isMaximum ? value : best)) store<f64>(cell, value);
  store<u8>(seen + id, 1);
}

function extremeRows(cells: usize, seen: usize, ids: usize, count: u32, floats: usize, isMaximum: bool): void {
  const end = ids + (count << 2);
  for (; ids + 8 <= end; ids += 8, floats += 16) {
    inline.always(extremeRow(cells, seen, load<u32>(ids), load<f64>(floats), isMaximum));
    inline.always(extremeRow(cells, seen, load<u32>(ids, 4), load<f64>(floats, 8), isMaximum));
  }
  if (ids < end) extremeRow(cells, seen, load<u32>(ids), load<f64>(floats), isMaximum);
}

export function addExtremes(cells: usize, seen: usize, ids: usize, count: u32, floats: usize, isMaximum: bool): void {
  if (isMaximum) inline.always(extremeRows(cells, seen, ids, count, floats, true));
  else inline.always(extremeRows(cells, seen, ids, count, floats, false));
}
