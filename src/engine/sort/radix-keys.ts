import { isDate, timeOf } from '../../comparers/key-kind.js';
import { engineChoice } from '../configuration.js';
import { LONG_TEXT, meanLength } from '../keys/policy.js';
import type { SortLevel } from './level.js';

/** Keys that a radix sort can take: numbers, with `NaN` first, or strings. */
export type RadixKey = NumberKey | TextKey;

export interface NumberKey {
  readonly numbers: ArrayLike<number>;
  readonly descending: boolean;
}

export interface TextKey {
  readonly strings: readonly string[];
  /** Set if case does not count. */
  readonly fold: ((codePoint: number) => number) | undefined;
  readonly descending: boolean;
}

/**
 * The radix keys that order rows just as a level does, or `null` if its comparer has to be called. Missing keys
 * get a radix key of their own, in front, so that the sorts need no value for them.
 */
export function toRadixKeys({ keys, ordering }: SortLevel): RadixKey[] | null {
  const { kind, descending } = ordering;
  if (kind === 'custom') return null;
  if (kind === 'default' && ArrayBuffer.isView(keys) && typeof keys[0] === 'number') {
    return [{ numbers: keys as ArrayLike<number>, descending }];
  }
  let present: Uint8Array | undefined;
  let sample: unknown;
  let strings = 0;
  let missing = 0;
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i];
    if (key === null || key === undefined) {
      present ??= new Uint8Array(keys.length).fill(1);
      present[i] = 0;
      missing++;
    } else {
      sample = key;
      if (typeof key === 'string') strings++;
    }
  }
  let values: RadixKey;
  if (strings > 0) {
    if (strings + missing < keys.length) return null;
    // A radix sort copies all the text, while a comparison stops at the first difference.
    if (engineChoice() !== 'wasm' && meanLength(keys, keys.length) > LONG_TEXT) return null;
    const text = keys as readonly string[];
    values = { strings: present ? text.map((key) => key ?? '') : text, fold: ordering.folding?.codePoint, descending };
  } else {
    const numbers = kind === 'default' ? toNumbers(keys, readerFor(sample)) : null;
    if (numbers === null) return null;
    values = { numbers, descending };
  }
  return present ? [{ numbers: present, descending }, values] : [values];
}

/** Gives the number that stands for a key, or `undefined` for a key of another kind. */
type Reader = (key: unknown) => number | undefined;

function readerFor(sample: unknown): Reader {
  if (typeof sample === 'object') return readDate;
  return typeof sample === 'boolean' ? readBoolean : readNumeric;
}

function readNumeric(key: unknown): number | undefined {
  if (typeof key === 'number') return key;
  return typeof key === 'bigint' && Number.isSafeInteger(Number(key)) ? Number(key) : undefined;
}

function readBoolean(key: unknown): number | undefined {
  return typeof key === 'boolean' ? Number(key) : undefined;
}

function readDate(key: unknown): number | undefined {
  return typeof key === 'object' && isDate(key!) && !('compareTo' in key) ? timeOf(key) : undefined;
}

function toNumbers(keys: ArrayLike<unknown>, read: Reader): Float64Array | null {
  const numbers = new Float64Array(keys.length);
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i];
    if (key === null || key === undefined) continue;
    const value = read(key);
    if (value === undefined) return null;
    numbers[i] = value;
  }
  return numbers;
}
