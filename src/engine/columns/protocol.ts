// What the columns' kernel and its host agree on. Both compilers read this file, so it holds only integers.
//
// The seeds and the case-folding table lie where the main kernel has them. Then comes one block of rows:
//
//   WORDS     in:  int32 keys. out: the rows that a join keeps
//   IDS       out: an id for each row, or ABSENT. in: the same, for aggregates and joins
//   HOMES     the kernel's own
//   OFFSETS   in:  where the text of each row starts, and one more for the end
//   VALIDITY  in:  a bit for each row, 0 for a null
//   NUMBERS   in:  64-bit keys, floats to aggregate, or the ids of a small dictionary
//   CELLS     in:  keys of any kind
//   PARTS     in:  the ids of each column of a tuple
//   HEAP      tables, aggregates and staged text, until the instance is reset
//
// The gaps let vector loops pass the end of an area, and keep a row's places out of one set of the cache.

/** The rows of a block. The host makes a few views and calls for each, which 1,024 narrow rows would not hide. */
export const BLOCK_ROWS = 4096;

const GAP = 320;
export const WORDS = 16384;
export const IDS = WORDS + BLOCK_ROWS * 4 + GAP;
export const HOMES = IDS + BLOCK_ROWS * 4 + GAP;
export const OFFSETS = HOMES + BLOCK_ROWS * 4 + GAP;
export const VALIDITY = OFFSETS + BLOCK_ROWS * 4 + GAP;
export const NUMBERS = VALIDITY + (BLOCK_ROWS >> 3) + GAP;
export const CELLS = NUMBERS + BLOCK_ROWS * 8 + GAP;
export const PARTS = CELLS + BLOCK_ROWS * 16 + GAP;
export const PART_BYTES = BLOCK_ROWS * 4 + GAP;
export const MAX_PARTS = 3;
export const HEAP = PARTS + PART_BYTES * MAX_PARTS;

/** In the place of the first bit of VALIDITY: no row is null. */
export const NO_NULLS = -1;

// A cell is a key in 16 bytes, the last of which is its tag. Unless they are LONG, equal keys have equal cells.
//
//   TEXT, BINARY   | up to 15 bytes, then zeros         | tag + length |
//   … + LONG       | address: 4 | length: 4 | hash: 4 | 0 | tag          |
//   the others     | up to three words, then zeros      | tag          |
//
// Text is each UTF-16 unit as one to three bytes of UTF-8, so lone surrogates survive and ASCII is itself.

export const TAG_SHIFT = 24;
export const INT32 = 1;
/** Any other number that a float holds exactly. There is one NaN. */
export const FLOAT64 = 2;
/** Any other 64-bit integer. The third word is 1 if it is negative. */
export const INT64 = 3;
export const NULL = 4;
export const BOOLEAN = 5;
/** A key that the host has numbered. */
export const OTHER = 6;
export const TUPLE = 7;
export const DATE = 8;
export const TEXT = 32;
export const BINARY = 64;
export const LONG = 16;
