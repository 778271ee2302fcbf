// What the kernel and its TypeScript host agree on. Both compilers read this file, so it holds only integers.
//
// The first page of an instance:
//
//   1024        the compiler's constants
//   SEEDS       random words for the hashes, written by the host
//   USED        out: the highest address that was needed since the host cleared this word
//   FOLD_TABLE  the case-folding table, written by the host when first needed
//   INTS        in:  a block of int32 keys
//   IDS         out: an id for each key of a block, or ABSENT
//   KEY_TAPE    in:  the tape of one small key
//   KEY_TEXT    in:  its text
//   KEY_BYTES   the kernel's own from here on; see assembly/memory.ts
//   PACKED      in:  a block of keys of KEY_WORDS words each, where a table of such keys has no other use for the heap

export const SEEDS = 1536;
export const SEED_WORDS = 72;
export const USED = 2044;
export const FOLD_TABLE = 2048;
export const INTS = 16384;
export const IDS = 20480;
export const KEY_TAPE = 24576;
export const KEY_TAPE_WORDS = 256;
export const KEY_TEXT = 25600;
export const KEY_TEXT_UNITS = 1024;
export const KEY_BYTES = 28672;
export const PACKED = 49280;
export const KEY_WORDS = 3;

/** The id of a key that is not in the table. */
export const ABSENT = -1;
/** The table cannot serve this call, and is unchanged. */
export const REFUSED = -2;

// A key other than an int32 travels as a tape of 32-bit tokens, with the text of its strings beside the tape.
//
//   small integer   | value: 31               | 1 |
//   anything else   | payload: 27    | tag: 4 | 0 |
//
// A token says how much follows it, so no key's tape is a prefix of another's.

export const PAYLOAD_SHIFT = 5;
export const TAG_MASK = 31;
export const MAX_PAYLOAD = 0x7ffffff;

/** Payload: the length in UTF-16 units. The units are the next ones of the text. */
export const STRING = 0;
/** The same, compared without case. */
export const FOLDED_STRING = 2;
/** Never on a tape: the kernel's name for a string that is not ASCII. */
export const WIDE_STRING = 4;
/** Payload: which of `null`, `undefined`, `true` and `false`. */
export const CONSTANT = 6;

// Containers. Payload: the number of parts that follow.
export const LIST = 8;
export const RECORD = 10;
export const HUGE_BIGINT = 12;

// Raw values. Payload: the number of words that follow.
export const INT32 = 16;
export const FLOAT64 = 18;
export const DATE = 20;
export const BIGINT64 = 22;
export const TYPED_ARRAY = 24;
