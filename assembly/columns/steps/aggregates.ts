// src/engine/columns/steps.ts says what each step of this folder does. A vector loop may pass the end of its block.

function countRow(cells: usize, id: usize): void {
  const cell = cells + (load<u32>(id) << 2);
  store<i32>(cell, load<i32>(cell) + 1);
}

export function addCounts(cells: usize, ids: usize, _values: usize, count: u32): void {
  const end = ids + (count << 2);
  for (; ids + 8 <= end; ids += 8) {
    inline.always(countRow(cells, ids));
    inline.always(countRow(cells, ids + 4));
  }
  if (count & 1) countRow(cells, ids);
}

function sumRow(cells: usize, id: usize, value: usize): void {
  const cell = cells + (load<u32>(id) << 3);
  store<f64>(cell, load<f64>(cell) + load<f64>(value));
}

export function addSums(cells: usize, ids: usize, values: usize, count: u32): void {
  const end = ids + (count << 2);
  for (; ids + 8 <= end; ids += 8, values += 16) {
    inline.always(sumRow(cells, ids, values));
    inline.always(sumRow(cells, ids + 4, values + 8));
  }
  if (count & 1) sumRow(cells, ids, values);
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

export function addMaxima(cells: usize, ids: usize, values: usize, count: u32): void {
  for (let at: usize = 0; at < count << 2; at += 4) {
    const cell = cells + (load<u32>(ids + at) << 3);
    const value = load<f64>(values + (at << 1));
    if (!(value <= load<f64>(cell)) && value >= -Infinity) store<f64>(cell, value);
  }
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
