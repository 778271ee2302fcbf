import { CELLS, INT32, PART_BYTES, PARTS, TAG_SHIFT, TUPLE, WORDS } from '../../src/engine/columns/protocol';

// Packs the ids of several columns into one word. src/engine/columns/tuple-table.ts says which bits go where.

/** Shifts the bits `mask` of a part's ids into WORDS. An id with a bit outside `fits` makes the word -1. */
export function deposit(count: i32, part: i32, mask: i32, shift: i32, fits: i32): void {
  const ids = (PARTS + part * PART_BYTES) as usize;
  const masks = i32x4.splat(mask);
  const limits = i32x4.splat(fits);
  for (let at: usize = 0; at < (count as usize) << 2; at += 16) {
    const four = v128.load(ids + at);
    const bits = v128.or(i32x4.shl(v128.and(four, masks), shift), i32x4.gt_u(four, limits));
    v128.store(at, v128.or(v128.load(at, WORDS), bits), WORDS);
  }
}

/** Cells for a block in which some tuples may not fit a word. */
export function tupleCells(count: i32, parts: i32): void {
  for (let at: usize = 0; at < (count as usize) << 2; at += 4) {
    const word = load<i32>(at, WORDS);
    const third = parts > 2 ? load<i32>(at, PARTS + PART_BYTES * 2) : 0;
    const whole = i32x4(load<i32>(at, PARTS), load<i32>(at, PARTS + PART_BYTES), third, TUPLE << TAG_SHIFT);
    v128.store(at << 2, word < 0 ? whole : i32x4(word, 0, 0, INT32 << TAG_SHIFT), CELLS);
  }
}
