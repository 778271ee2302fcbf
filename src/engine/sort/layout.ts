// The workspace of a sort. Both compilers read this file, so it holds only integers.
//
// Each region starts at `base + offset × slots`, where `slots` is a multiple of 8 above the number of rows:
//
//   ORDER        i32 a place   out: the row in this place
//   WORDS        u64 a place   the part of that row's key that is being sorted on
//   SPARE_WORDS  f64 a row     in: the numbers of a level; then the target of a pass
//   SPARE_ORDER  i32 a place   the target of a pass
//   BREAKS       u8 a place    1 if the row here does not tie with the one before
//   STACK        12 bytes for each range that waits; ranges are disjoint and have two rows or more
//   TEXT_STARTS  u32 a row     in: the address of each row's text, and one more for the end
//   TEXT                       in: the text of a level, as bytes that sort as the strings do

export const ORDER = 0;
export const WORDS = 4;
export const SPARE_WORDS = 12;
export const SPARE_ORDER = 20;
export const BREAKS = 24;
export const STACK = 25;
export const TEXT_STARTS = 31;
export const TEXT = 35;
