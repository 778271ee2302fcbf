import { ABSENT, ALL } from '../../src/columnar/machine/protocol';
import { COVARIANCE_CELLS, MEAN, ORIGIN, PRODUCTS, SQUARES, VARIANCE_CELLS } from '../../src/engine/aggregates/moments';

function countRow(cells: usize, id: u32): void {
  store<i32>(cells + (id << 2), load<i32>(cells + (id << 2)) + 1);
}

export function addCounts(cells: usize, ids: usize, count: u32): void {
  const end = ids + (count << 2);
  for (; ids + 16 <= end; ids += 16) {
    inline.always(countRow(cells, load<u32>(ids)));
    inline.always(countRow(cells, load<u32>(ids, 4)));
    inline.always(countRow(cells, load<u32>(ids, 8)));
    inline.always(countRow(cells, load<u32>(ids, 12)));
  }
  for (; ids < end; ids += 4) countRow(cells, load<u32>(ids));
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

function addRow<S, V>(cells: usize, id: u32, value: V): void {
  const cell = cells + (id << 3);
  store<S>(cell, load<S>(cell) + (value as S));
}

function addAll<S, V>(cells: usize, ids: usize, count: u32, values: usize): void {
  const end = ids + (count << 2);
  for (; ids + 16 <= end; ids += 16, values += sizeof<V>() * 4) {
    inline.always(addRow<S, V>(cells, load<u32>(ids), load<V>(values)));
    inline.always(addRow<S, V>(cells, load<u32>(ids, 4), load<V>(values, sizeof<V>())));
    inline.always(addRow<S, V>(cells, load<u32>(ids, 8), load<V>(values, sizeof<V>() * 2)));
    inline.always(addRow<S, V>(cells, load<u32>(ids, 12), load<V>(values, sizeof<V>() * 3)));
  }
  for (; ids < end; ids += 4, values += sizeof<V>()) addRow<S, V>(cells, load<u32>(ids), load<V>(values));
}

function addAt<S, V>(sum: usize, id: u32, row: u32): void {
  inline.always(addRow<S, V>(load<u32>(sum), id, load<V>(load<u32>(sum, 4) + row * sizeof<V>())));
}

export function addSums(ids: usize, count: u32, counts: usize, sums: usize, floats: u32, ints: u32): void {
  if (floats + ints === 1 && counts === 0) {
    if (ints === 0) addAll<f64, f64>(load<u32>(sums), ids, count, load<u32>(sums, 4));
    else addAll<i64, i32>(load<u32>(sums), ids, count, load<u32>(sums, 4));
    return;
  }
  const intSums = sums + (floats << 3);
  for (let row: u32 = 0; row < count; row++) {
    const id = load<u32>(ids + (row << 2));
    if (counts !== 0) inline.always(countRow(counts, id));
    if (floats > 0) inline.always(addAt<f64, f64>(sums, id, row));
    if (floats > 1) inline.always(addAt<f64, f64>(sums + 8, id, row));
    if (floats > 2) inline.always(addAt<f64, f64>(sums + 16, id, row));
    if (floats > 3) inline.always(addAt<f64, f64>(sums + 24, id, row));
    if (ints > 0) inline.always(addAt<i64, i32>(intSums, id, row));
    if (ints > 1) inline.always(addAt<i64, i32>(intSums + 8, id, row));
  }
}

function addMoment(cell: usize, value: f64): f64 {
  const count = load<f64>(cell) + 1;
  store<f64>(cell, count);
  if (count === 1) store<f64>(cell, value, ORIGIN * 8);
  const offset = value - load<f64>(cell, ORIGIN * 8);
  const deviation = offset - load<f64>(cell, MEAN * 8);
  const mean = load<f64>(cell, MEAN * 8) + deviation / count;
  store<f64>(cell, mean, MEAN * 8);
  store<f64>(cell, load<f64>(cell, SQUARES * 8) + deviation * (offset - mean), SQUARES * 8);
  return deviation;
}

export function addMoments(cells: usize, ids: usize, count: u32, xs: usize, ys: usize): void {
  const size = (ys === 0 ? VARIANCE_CELLS : COVARIANCE_CELLS) * 8;
  for (let row: u32 = 0; row < count; row++) {
    const id = load<i32>(ids + (row << 2));
    if (id === ABSENT) continue;
    const cell = cells + id * size;
    const deviation = inline.always(addMoment(cell, load<f64>(xs + (row << 3))));
    if (ys === 0) continue;
    const product = deviation * inline.always(addMoment(cell + VARIANCE_CELLS * 8, load<f64>(ys + (row << 3))));
    store<f64>(cell, load<f64>(cell, PRODUCTS * 8) + (product - product / load<f64>(cell)), PRODUCTS * 8);
  }
}

export function addTotal(cell: usize, count: u32, floats: usize): void {
  let total = load<f64>(cell);
  for (const end = floats + (count << 3); floats < end; floats += 8) total += load<f64>(floats);
  store<f64>(cell, total);
}

export function foldSums(totals: usize, parts: usize, ids: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const at = (ids === ALL ? i : load<u32>(ids + (i << 2))) << 3;
    store<f64>(totals + at, load<f64>(totals + at) + load<f64>(parts + at));
    store<f64>(parts + at, 0);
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
