// src/engine/columns/steps.ts says what each step of this folder does. A vector loop may pass the end of its block.

function countRow(cells: usize, id: u32): void {
  const cell = cells + (id << 2);
  store<i32>(cell, load<i32>(cell) + 1);
}

export function addCounts(cells: usize, ids: usize, _values: usize, count: u32): void {
  const end = ids + (count << 2);
  for (; ids + 16 <= end; ids += 16) {
    inline.always(countRow(cells, load<u32>(ids)));
    inline.always(countRow(cells, load<u32>(ids, 4)));
    inline.always(countRow(cells, load<u32>(ids, 8)));
    inline.always(countRow(cells, load<u32>(ids, 12)));
  }
  for (; ids < end; ids += 4) countRow(cells, load<u32>(ids));
}

function sumRow(cells: usize, id: u32, value: f64): void {
  const cell = cells + (id << 3);
  store<f64>(cell, load<f64>(cell) + value);
}

export function addSums(cells: usize, ids: usize, values: usize, count: u32): void {
  const end = ids + (count << 2);
  for (; ids + 16 <= end; ids += 16, values += 32) {
    inline.always(sumRow(cells, load<u32>(ids), load<f64>(values)));
    inline.always(sumRow(cells, load<u32>(ids, 4), load<f64>(values, 8)));
    inline.always(sumRow(cells, load<u32>(ids, 8), load<f64>(values, 16)));
    inline.always(sumRow(cells, load<u32>(ids, 12), load<f64>(values, 24)));
  }
  for (; ids < end; ids += 4, values += 8) sumRow(cells, load<u32>(ids), load<f64>(values));
}

export function addPairs(ids: usize, count: u32, cells: usize, values: usize, others: usize, otherValues: usize): void {
  for (const end = ids + (count << 2); ids < end; ids += 4, values += 8, otherValues += 8) {
    const id = load<u32>(ids);
    inline.always(sumRow(cells, id, load<f64>(values)));
    inline.always(sumRow(others, id, load<f64>(otherValues)));
  }
}

export function addTotal(cell: usize, _ids: usize, values: usize, count: u32): void {
  let total = load<f64>(cell);
  for (let at: usize = 0; at < count << 3; at += 8) total += load<f64>(values + at);
  store<f64>(cell, total);
}

export function addLongs(cells: usize, ids: usize, values: usize, count: u32): void {
  for (let at: usize = 0; at < count << 2; at += 4) {
    const cell = cells + (load<u32>(ids + at) << 4);
    const value = load<i64>(values + (at << 1));
    const low = load<u64>(cell) + (value as u64);
    store<u64>(cell, low);
    store<i64>(cell, load<i64>(cell, 8) + (value >> 63) + ((low < (value as u64)) as i64), 8);
  }
}

function maximumRow(cells: usize, id: u32, value: f64): void {
  const cell = cells + (id << 3);
  if (!(value <= load<f64>(cell)) && value >= -Infinity) store<f64>(cell, value);
}

export function addMaxima(cells: usize, ids: usize, values: usize, count: u32): void {
  const end = ids + (count << 2);
  for (; ids + 16 <= end; ids += 16, values += 32) {
    inline.always(maximumRow(cells, load<u32>(ids), load<f64>(values)));
    inline.always(maximumRow(cells, load<u32>(ids, 4), load<f64>(values, 8)));
    inline.always(maximumRow(cells, load<u32>(ids, 8), load<f64>(values, 16)));
    inline.always(maximumRow(cells, load<u32>(ids, 12), load<f64>(values, 24)));
  }
  for (; ids < end; ids += 4, values += 8) maximumRow(cells, load<u32>(ids), load<f64>(values));
}

export function addMinima(cells: usize, ids: usize, values: usize, count: u32): void {
  for (let at: usize = 0; at < count << 2; at += 4) {
    const cell = cells + (load<u32>(ids + at) << 4);
    const value = load<f64>(values + (at << 1));
    if (value >= load<f64>(cell)) continue;
    if (load<f64>(cell, 8) !== 1 || load<f64>(cell) >= -Infinity) store<f64>(cell, value);
    store<f64>(cell, 1, 8);
  }
}

export function areGroups(ids: usize, count: u32, groups: u32): bool {
  v128.store(ids + (count << 2), i32x4.splat(-1));
  let highest = i32x4.splat(0);
  for (let at: usize = 0; at < count << 2; at += 16) {
    highest = i32x4.max_u(highest, i32x4.sub(v128.load(ids + at), i32x4.splat(-1)));
  }
  return !v128.any_true(i32x4.gt_u(highest, i32x4.splat(groups)));
}
