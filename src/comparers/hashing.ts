import { identityOf } from './identity.js';

// Seeded 32-bit hashes for the TypeScript engine and for `hashCode`. They differ from process to process.

/** V8 hashes longer strings by their length alone, so a `Map` must not be given them. */
export const MAX_MAPPED_TEXT = 16383;

/** Web Crypto takes milliseconds to load in Node and is forbidden at start-up in workerd, so it is not used. */
export function randomWord(): number {
  return (Math.random() * 2 ** 32) ^ (Math.random() * 2 ** 20);
}

function randomFactor(): number {
  return randomWord() | 0x40010001;
}

export const SEED: number = /* @__PURE__ */ randomWord();
export const FACTOR: number = /* @__PURE__ */ randomFactor();

const float = /* @__PURE__ */ new Float64Array(1);
const floatWords = /* @__PURE__ */ (() => new Int32Array(float.buffer))();

/** Folds a word into a hash. The second factor is secret, so no pattern of input differences cancels out. */
export function combine(hash: number, word: number): number {
  let mixed = Math.imul(hash ^ word, 0x9e3779b1);
  mixed = Math.imul(mixed ^ (mixed >>> 15), FACTOR);
  return mixed ^ (mixed >>> 16);
}

/** Folds in one UTF-16 unit or code point. One round does, since the input cannot reach the top bits. */
export function combineCharacter(hash: number, character: number): number {
  const mixed = Math.imul(hash ^ character, FACTOR);
  return mixed ^ (mixed >>> 15);
}

export function hashNumber(value: number): number {
  if ((value | 0) === value) return combine(SEED, value);
  if (Number.isNaN(value)) return ~SEED;
  float[0] = value;
  return combine(combine(~SEED, floatWords[0]), floatWords[1]);
}

export function hashString(text: string): number {
  let hash = combine(FACTOR, text.length);
  for (let i = 0; i < text.length; i++) hash = combineCharacter(hash, text.charCodeAt(i));
  return hash;
}

/** Turns whatever number a user's `hashCode` returned into a word, keeping fractions and high bits. */
export function hashWord(code: number): number {
  return (code | 0) === code ? code | 0 : hashNumber(code);
}

/** Hashes an object, function or symbol by reference. */
export function hashIdentity(value: object | symbol): number {
  const identity = identityOf(value);
  return identity === undefined ? hashString(String(value)) : combine(FACTOR, identity);
}

/** Hashes by SameValueZero: primitives by value, everything else by reference. */
export function hashShallow(value: unknown): number {
  if (typeof value === 'number') return hashNumber(value);
  if (typeof value === 'string') return hashString(value);
  if (typeof value === 'bigint') {
    const number = Number(value);
    return combine(Number.isSafeInteger(number) ? hashNumber(number) : hashString(value.toString(16)), 1);
  }
  if (typeof value === 'boolean') return combine(FACTOR, value ? -1 : -2);
  if (value === null || value === undefined) return combine(FACTOR, value === null ? -3 : -4);
  return hashIdentity(value);
}

export function sameValueZero(a: unknown, b: unknown): boolean {
  return a === b || (Number.isNaN(a) && Number.isNaN(b));
}
