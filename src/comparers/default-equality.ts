import { wrongType } from '../checks/arguments.js';
import { describe } from '../checks/describe.js';
import { unpromised } from '../checks/promises.js';
import {
  combine,
  hashIdentity,
  hashNumber,
  hashShallow,
  hashString,
  hashWord,
  SEED,
  sameValueZero,
} from './hashing.js';
import { type Equatable, kindOf, MAX_KEY_DEPTH, MAX_KEY_PARTS, type TypedArray, timeOf } from './key-kind.js';

type Fields = Record<string, unknown>;

/** Counts the parts of one key, so that a cyclic or exponentially shared one fails quickly. */
export class Walk {
  private parts = 0;

  enter(parts: number, depth: number): void {
    this.parts += parts;
    if (depth < MAX_KEY_DEPTH && this.parts <= MAX_KEY_PARTS) return;
    const fault =
      depth < MAX_KEY_DEPTH ? `has more than ${MAX_KEY_PARTS} parts` : `is nested deeper than ${MAX_KEY_DEPTH}`;
    throw new RangeError(
      `A key is cyclic or ${fault}. To compare such keys by identity, pass EqualityComparer.reference`,
    );
  }
}

export function defaultHash(key: unknown): number {
  return typeof key === 'object' && key !== null ? hashObject(key, new Walk(), 0) : hashShallow(key);
}

function hashPart(part: unknown, walk: Walk, depth: number): number {
  return typeof part === 'object' && part !== null ? hashObject(part, walk, depth) : hashShallow(part);
}

function hashObject(key: object, walk: Walk, depth: number): number {
  switch (kindOf(key)) {
    case 'array': {
      const items = key as unknown[];
      walk.enter(items.length, depth);
      let hash = combine(~SEED, items.length);
      for (let i = 0; i < items.length; i++) hash = combine(hash, hashPart(items[i], walk, depth + 1));
      return hash;
    }
    case 'record': {
      const names = Object.keys(key);
      walk.enter(names.length, depth);
      // A sum, because the order of the fields does not count.
      let hash = SEED;
      for (const name of names) {
        hash = (hash + combine(hashString(name), hashPart((key as Fields)[name], walk, depth + 1))) | 0;
      }
      return hash;
    }
    case 'equatable':
      return checkedHash((key as Equatable).hashCode());
    case 'date':
      return combine(hashNumber(timeOf(key as Date)), 2);
    case 'typedArray': {
      const items = key as TypedArray;
      let hash = hashString(items[Symbol.toStringTag]);
      for (let i = 0; i < items.length; i++) hash = combine(hash, hashShallow(items[i]));
      return hash;
    }
    case 'unhashable':
      throw new TypeError(
        `A key (${describe(key)}) has equals() but no hashCode(), so it cannot be hashed. ` +
          'Pass EqualityComparer.byValue, or another comparer that says what identifies it',
      );
    default:
      return hashIdentity(key);
  }
}

/** What a user's `hashCode` returned, as a word. */
export function checkedHash(code: number): number {
  if (typeof code !== 'number') throw wrongType('hashCode', 'its result', 'a number', unpromised('hashCode', code));
  return hashWord(code);
}

export function defaultEquals(a: unknown, b: unknown): boolean {
  return typeof a === 'object' ? equalParts(a, b, new Walk(), 0) : sameValueZero(a, b);
}

function equalParts(a: unknown, b: unknown, walk: Walk, depth: number): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return sameValueZero(a, b);
  if (a === b) return true;
  const kind = kindOf(a);
  if (kind !== kindOf(b)) return false;
  switch (kind) {
    case 'array':
      walk.enter((a as unknown[]).length, depth);
      return equalItems(a as unknown[], b as unknown[], walk, depth);
    case 'record': {
      const names = Object.keys(a);
      const otherNames = Object.keys(b);
      if (names.length !== otherNames.length) return false;
      walk.enter(names.length, depth);
      for (let i = 0; i < names.length; i++) {
        const name = names[i];
        if (name !== otherNames[i] && !Object.prototype.propertyIsEnumerable.call(b, name)) return false;
        if (!equalParts((a as Fields)[name], (b as Fields)[name], walk, depth + 1)) return false;
      }
      return true;
    }
    case 'equatable':
    case 'unhashable':
      return Boolean(unpromised('equals', (a as Equatable).equals(b)));
    case 'date':
      return sameValueZero(timeOf(a as Date), timeOf(b as Date));
    case 'typedArray':
      return (
        (a as TypedArray)[Symbol.toStringTag] === (b as TypedArray)[Symbol.toStringTag] &&
        equalItems(a as TypedArray, b as TypedArray, walk, depth)
      );
    default:
      return false;
  }
}

function equalItems(a: ArrayLike<unknown>, b: ArrayLike<unknown>, walk: Walk, depth: number): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!equalParts(a[i], b[i], walk, depth + 1)) return false;
  return true;
}
