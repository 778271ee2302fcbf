import { CELLS, INT32, TAG_SHIFT, TUPLE, WORDS } from '../../src/columnar/machine/protocol';

// Packs the ids of several columns into one word. src/engine/columns/tuple-table.ts says which bits go where.

/** Shifts the bits `mask` of a part's ids into WORDS. An id with a bit outside `fits` makes the word -1. */
export function deposit(ids: usize, count: i32, mask: i32, shift: i32, fits: i32): void {
  const masks = i32x4.splat(mask);
  const limits = i32x4.splat(fits);
  for (let at: usize = 0; at < (count as usize) << 2; at += 16) {
    const four = v128.load(ids + at);
    const bits = v128.or(i32x4.shl(v128.and(four, masks), shift), i32x4.gt_u(four, limits));
    v128.store(at, v128.or(v128.load(at, WORDS), bits), WORDS);
  }
}

/** Cells for a block in which some tuples may not fit a word. A pair gives its second part twice. */
export function tupleCells(first: usize, second: usize, third: usize, count: i32): void {
  for (let at: usize = 0; at < (count as usize) << 2; at += 4) {
    const word = load<i32>(at, WORDS);
    const whole = i32x4(load<i32>(first + at), load<i32>(second + at), load<i32>(third + at), TUPLE << TAG_SHIFT);
    v128.store(at << 2, word < 0 ? whole : i32x4(word, 0, 0, INT32 << TAG_SHIFT), CELLS);
  }
}
