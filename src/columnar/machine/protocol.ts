// What the columns' kernel and its host agree on. Both compilers read this file, so it holds only integers.
//
//   | the compiler's constants, and what engine/kernel/protocol.ts draws | HASH_SEEDS | CELLS | GUESSES | HEAP: the host gives it out |
//
// A step allocates nothing. A loop may read and write up to SLACK bytes past the end of its rows.

/** Eight random words. */
export const HASH_SEEDS = 2048;
/** The cells of so many texts that are being looked up, and then their hashes. They stay in the nearest cache. */
export const CELLS = 4096;
export const TEXT_BATCH = 1024;
/** By its hash, the id that a text last had in any index, in two bytes. It is checked before it is used. */
export const GUESSES = 25600;
export const GUESS_BITS = 14;
export const HEAP = 58368;
export const SLACK = 128;

/** No address is 0. As flags, it stands for all of them set. */
export const ALL = 0;
/** The id of a key that is not there, and the row of a side that is missing. */
export const ABSENT = -1;

// What a step is to do. Each step takes one run of these.

export const INT_LANE = 0;
export const LONG_LANE = 1;
export const FLOAT_LANE = 2;

export const EQUAL = 0;
export const UNEQUAL = 1;
export const LESS = 2;
export const AT_MOST = 3;

export const PLUS = 0;
export const MINUS = 1;
export const TIMES = 2;
export const ABS = 3;
export const MODULO = 4;
export const DIVIDED_BY = 5;
export const FLOOR = 6;
export const ROUND = 7;
export const CEIL = 8;
export const SQRT = 9;

export const AND = 0;
export const OR = 1;
export const AND_NOT = 2;
export const NOT = 3;

export const ANYWHERE = 0;
export const AT_START = 1;
export const AT_END = 2;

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
export const WEEKDAY = 10;
export const HOUR = 11;
export const MINUTE = 12;

export const TO_LOCAL = 0;
/** From a local time to the first instant at which clocks showed it, or had passed it. */
export const TO_FIRST_INSTANT = 1;
/** The same, but to the second time that clocks showed it, unless that is after the row's own instant. */
export const TO_LAST_INSTANT = 2;

// Time is cut into spans of `2 ** SPAN_BITS` milliseconds, and a zone has a slot for each, by the low bits of its number:
//
//   | its number + SPAN_BIAS, which is never 0 | when the offset changes, from its start | offset before | offset after |
//
// All four are int32s, and the last three milliseconds. The change may lie just outside, so that local times find it too.

export const SPAN_BITS = 28;
export const SPAN_BIAS = 0x4000000;
export const SPAN_SLOTS = 0x8000;
export const SPAN_SLOT = 16;

/** The most columns of floats, and of ints, that `addSums` takes at once. */
export const MAX_FLOAT_SUMS = 4;
export const MAX_INT_SUMS = 2;

/**
 * Among `2 ** bits` marks, that of an int is the low bits of `int + (int >>> bits) * MARK_FACTOR`. So neighbours stay
 * neighbours and never share one, while ints that lie far apart are scattered.
 */
export const MARK_FACTOR = 0x61c88647;

// Buckets lead from a word to a reference, which is an id + 1. One fills from the left, and spills into the next:
//
//   0                                   REFS                            BUCKET
//   | word 0 | word 1 | word 2 | word 3 | ref 0 | ref 1 | ref 2 | ref 3 |
//
// One comparison searches a bucket. Their number is a power of two, and a word's home is the top bits of its hash.

export const BUCKET = 32;
export const REFS = 16;

// In the kernel, a cell is a text or a binary value in 16 bytes. Equal values have equal cells, but for where the bytes of a long one lie.
//
//   up to MAX_SHORT bytes   | the bytes, then zeros                          | length: 1 |
//   any more                | where the bytes lie: 4 | length: 4 | hash: 4 | 0: 3 | LONG      |

export const CELL = 16;
export const MAX_SHORT = 15;
export const LONG = 255;
/** The bytes of long ones lie in an arena, which starts with the number of its bytes that are used. */
export const ARENA_HEADER = 4;
