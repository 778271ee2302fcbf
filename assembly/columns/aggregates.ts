import { IDS, NUMBERS, WORDS } from '../../src/engine/columns/protocol';

// The loops of src/engine/columns/summary/kernel-cells.ts, which says what the cells hold, over the groups at IDS and the floats at
// NUMBERS. `cells` is that of the id -1. Rows are added in order, so that sums round as they do in TypeScript.

/** Makes the floats from the int32s at WORDS. */
export function widenInts(count: u32): void {
  for (let at: usize = 0; at < count << 2; at += 16) {
    v128.store(at << 1, f64x2.convert_low_i32x4_s(v128.load64_zero(at, WORDS)), NUMBERS);
    v128.store(at << 1, f64x2.convert_low_i32x4_s(v128.load64_zero(at, WORDS + 8)), NUMBERS + 16);
  }
}

function countRow(cells: usize, at: usize): void {
  const cell = cells + (load<u32>(at, IDS) << 2);
  store<i32>(cell, load<i32>(cell) + 1);
}

export function addCounts(cells: usize, count: u32): void {
  let at: usize = 0;
  for (cells += 4; at + 8 <= count << 2; at += 8) {
    inline.always(countRow(cells, at));
    inline.always(countRow(cells, at + 4));
  }
  if (count & 1) countRow(cells, at);
}

function sumRow(cells: usize, at: usize): void {
  const cell = cells + (load<u32>(at, IDS) << 3);
  store<f64>(cell, load<f64>(cell) + load<f64>(at << 1, NUMBERS));
}

export function addSums(cells: usize, count: u32): void {
  let at: usize = 0;
  for (cells += 8; at + 8 <= count << 2; at += 8) {
    inline.always(sumRow(cells, at));
    inline.always(sumRow(cells, at + 4));
  }
  if (count & 1) sumRow(cells, at);
}

export function addMaxima(cells: usize, count: u32): void {
  for (let at: usize = 0; at < count << 2; at += 4) {
    const cell = cells + ((load<u32>(at, IDS) + 1) << 3);
    const value = load<f64>(at << 1, NUMBERS);
    if (!(value <= load<f64>(cell)) && value >= -Infinity) store<f64>(cell, value);
  }
}

export function addMinima(cells: usize, count: u32): void {
  for (let at: usize = 0; at < count << 2; at += 4) {
    const cell = cells + ((load<u32>(at, IDS) + 1) << 4);
    const value = load<f64>(at << 1, NUMBERS);
    if (value >= load<f64>(cell)) continue;
    if (load<f64>(cell, 8) !== 1 || load<f64>(cell) >= -Infinity) store<f64>(cell, value);
    store<f64>(cell, 1, 8);
  }
}

/** Whether every id is -1 or below `groups`. */
export function areGroups(count: u32, groups: u32): bool {
  v128.store(count << 2, i32x4.splat(-1), IDS);
  let highest = i32x4.splat(0);
  for (let at: usize = 0; at < count << 2; at += 16) {
    highest = i32x4.max_u(highest, i32x4.sub(v128.load(at, IDS), i32x4.splat(-1)));
  }
  return !v128.any_true(i32x4.gt_u(highest, i32x4.splat(groups)));
}
