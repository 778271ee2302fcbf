import type { NumberKey, TextKey } from './radix-keys.js';

/** As many ASCII characters as a float holds exactly. */
const MAX_WIDTH = 7;
const FIRST_SURROGATE = 0xd800;

/**
 * A number for each string, made of its first characters after those that all share. Strings with different numbers
 * sort as the numbers do, so the TypeScript engine has to compare only those with the same.
 */
export function prefixKey({ strings, fold, descending }: TextKey): NumberKey {
  const start = sharedLength(strings);
  // Without case, order is by code point, which one unit does not tell from here on.
  const ceiling = fold ? FIRST_SURROGATE : Infinity;
  const digitOf = (unit: number): number => Math.min(fold ? fold(unit) : unit, ceiling) + 1;

  let base = 2;
  for (const text of strings) {
    const end = Math.min(text.length, start + MAX_WIDTH);
    for (let i = start; i < end; i++) base = Math.max(base, digitOf(text.charCodeAt(i)) + 1);
  }
  const width = Math.min(Math.floor(52 / Math.log2(base)), MAX_WIDTH);
  const numbers = new Float64Array(strings.length);
  for (let row = 0; row < strings.length; row++) {
    const text = strings[row];
    let end = text.length;
    let number = 0;
    for (let i = start; i < start + width; i++) {
      const digit = i < end ? digitOf(text.charCodeAt(i)) : 0;
      if (digit > ceiling) end = i;
      number = number * base + digit;
    }
    numbers[row] = number;
  }
  return { numbers, descending };
}

/** It stops at a surrogate, so as never to split a pair. */
function sharedLength(strings: readonly string[]): number {
  const first = strings[0];
  let length = 0;
  while (first.charCodeAt(length) < FIRST_SURROGATE) length++;
  for (let row = 1; row < strings.length && length > 0; row++) {
    let shared = 0;
    while (shared < length && strings[row].charCodeAt(shared) === first.charCodeAt(shared)) shared++;
    length = shared;
  }
  return length;
}
