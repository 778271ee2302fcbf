import { type FOLDED_STRING, STRING } from '../kernel/protocol.js';

// Small values as 32-bit words, which are equal just when the values are:
//
//   integer    | value: 31                                  | 1 |
//   text       | zeros | 1 | up to four ASCII units, 7 bits each | 1 0 |
//   constant   | its number: 30                             | 0 0 |
//
// The 1 in front of a text gives its length, so NUL is a unit like any other.

/** The word of a value that has none. */
export const UNFIT = 0;

const FALSE = 4;
const TRUE = 8;
const NULL = 12;
const UNDEFINED = 16;
/** Words that start a key which is not made of parts, and so stand for no value. */
export const LONE_NULL = 20;
export const LONE_UNDEFINED = 24;
export const FLOAT = 28;

export const UNITS_PER_WORD = 4;

/** Which values a part of a key may have: strings as with one of the tape's tags, or `ANY` under default equality. */
export type Rule = typeof STRING | typeof FOLDED_STRING | typeof ANY;
export const ANY = -1;

/** The word of `text[start … end - 1]`, at most `UNITS_PER_WORD` long. */
export function textWord(text: string, start: number, end: number): number {
  let word = 1;
  let units = 0;
  for (let i = start; i < end; i++) {
    const unit = text.charCodeAt(i);
    units |= unit;
    word = (word << 7) | unit;
  }
  return units < 128 ? (word << 2) | 2 : UNFIT;
}

/** The word of a value under default equality. */
export function wordOf(value: unknown): number {
  if (typeof value === 'string') return value.length > UNITS_PER_WORD ? UNFIT : textWord(value, 0, value.length);
  if (typeof value === 'number') return (value << 1) >> 1 === value ? (value << 1) | 1 : UNFIT;
  return constantWord(value);
}

function constantWord(value: unknown): number {
  return value === null
    ? NULL
    : value === undefined
      ? UNDEFINED
      : value === true
        ? TRUE
        : value === false
          ? FALSE
          : UNFIT;
}

/** What becomes of such a word under a rule. */
export function ruled(word: number, rule: Rule): number {
  if (rule === ANY) return word;
  if ((word & 3) !== 2) return word === NULL || word === UNDEFINED ? word : UNFIT;
  if (rule === STRING) return word;
  // A unit is one of a … z if its top two bits are set, and its low five are 1 … 26. No other letter folds to those.
  const units = word >> 2;
  const low = units & 0x3e7cf9f;
  return word ^ ((units & (units >> 1) & (low + 0x3e7cf9f) & ~(low + 0xa14285) & 0x4081020) << 2);
}
