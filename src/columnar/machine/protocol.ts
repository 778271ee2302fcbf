// What the columns' kernel and its host agree on. Both compilers read this file, so it holds only integers.
//
// A block of rows lies in registers, each with a lane of 4 or 8 bytes for every row. A flag is an int32, 0 or 1. The
// flags that say which rows have a value are `valid`; the address ALL_VALID stands for a register of ones.
//
// The seeds and the case-folding table lie where the main kernel has them. Then comes what the tables of keys use within
// one call:
//
//   WORDS     int32 keys, or hashes
//   HOMES     the first bucket of each
//   OFFSETS   where the text of each row starts, and one more for the end
//   CELLS     keys of any kind
//   HEAP      registers, tables, aggregates and staged text, until the instance is reset
//
// The gaps let vector loops pass the end of an area, and keep a row's places out of one set of the cache.

/** The rows of a block. The host makes a few views and calls for each, which 1,024 narrow rows would not hide. */
export const BLOCK_ROWS = 4096;

const GAP = 320;
export const REGISTER_BYTES = BLOCK_ROWS * 8 + GAP;
export const WORDS = 16384;
export const HOMES = WORDS + BLOCK_ROWS * 4 + GAP;
export const OFFSETS = HOMES + BLOCK_ROWS * 4 + GAP;
export const CELLS = OFFSETS + BLOCK_ROWS * 4 + GAP;
export const HEAP = CELLS + BLOCK_ROWS * 16 + GAP;

export const ALL_VALID = 0;

// What a step is to do. Each step takes one run of these.

export const EQUAL = 0;
export const UNEQUAL = 1;
export const LESS = 2;
export const AT_MOST = 3;

export const PLUS = 0;
export const MINUS = 1;
export const TIMES = 2;
export const ABS = 3;
export const DIVIDED_BY = 4;
export const MODULO = 5;
export const FLOOR = 6;
export const ROUND = 7;

export const AND = 0;
export const OR = 1;
export const AND_NOT = 2;
export const NOT = 3;

export const YEAR = 0;
export const MONTH = 1;
export const DAY = 2;
export const START_OF_YEAR = 3;
export const START_OF_QUARTER = 4;
export const START_OF_MONTH = 5;
export const START_OF_WEEK = 6;
export const START_OF_DAY = 7;
export const START_OF_HOUR = 8;
export const START_OF_MINUTE = 9;

// What `translate` knows of an entry of a dictionary: one of the first two, or its id + KNOWN.

export const UNSEEN = 0;
export const WANTED = 1;
export const KNOWN = 3;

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
