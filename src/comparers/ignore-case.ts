import { foldBeyondAscii } from './fold-table.js';
import { combine, combineCharacter, SEED } from './hashing.js';

// Ordinal comparison without case. Folding is one to one, so it never changes a string's length.

export function foldCodePoint(codePoint: number): number {
  if (codePoint >= 128) return foldBeyondAscii(codePoint);
  // Subtracts 32 from a … z without a branch: mixed-case text would mispredict one.
  return codePoint - ((((96 - codePoint) & (codePoint - 123)) >> 31) & 32);
}

function codePointAt(text: string, index: number): number {
  const unit = text.charCodeAt(index);
  return (unit & 0xfc00) === 0xd800 ? text.codePointAt(index)! : unit;
}

/** Orders by folded code point, as .NET does: a surrogate pair sorts after every single unit. */
export function compareIgnoreCase(a: string, b: string): number {
  if (a === b) return 0;
  const length = Math.min(a.length, b.length);
  for (let i = 0; i < length; i++) {
    const left = codePointAt(a, i);
    const right = codePointAt(b, i);
    if (left !== right) {
      const difference = foldCodePoint(left) - foldCodePoint(right);
      if (difference !== 0) return difference;
    }
    if (left > 0xffff) i++;
  }
  return a.length - b.length;
}

export function equalsIgnoreCase(a: string, b: string): boolean {
  return a === b || (a.length === b.length && compareIgnoreCase(a, b) === 0);
}

export function hashIgnoreCase(text: string): number {
  let hash = combine(SEED, text.length);
  for (let i = 0; i < text.length; i++) {
    const codePoint = codePointAt(text, i);
    hash = combineCharacter(hash, foldCodePoint(codePoint));
    if (codePoint > 0xffff) i++;
  }
  return hash;
}
