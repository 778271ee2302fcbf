import { MAX_MAPPED_TEXT } from '../comparers/hashing.js';
import type { Plan } from '../comparers/plan.js';
import { SHORT_TEXT } from '../engine/keys/policy.js';
import { BlockIndexer, type Prober } from '../query/block-indexer.js';
import { limits } from './limits.js';

// A small cache of ids in front of a key index, which a compiled loop reads in place. The index stays the only truth:
// each id here is one that it gave, `ABSENT` included. The cache knows a key by its exact spelling, and keys that are
// spelled alike are equal under every comparer of ours, so it serves those that ignore case as well.
//
// A key of up to three parts has a word for each (probe-source.ts), and a slot:
//
//   | first word | second word | third word | id |
//
// No key has zeros for its first two words, as a free slot has.

/** From about here on the kernel is the faster, since its blocks overlap the cache misses. */
export const MAX_KEYS = 2 ** 14;
/** Keys that were made to collide only miss the cache. */
const MAX_STEPS = 8;

export const FACTORS = [0x9e3779b1 | 0, 0x85ebca6b | 0, 0xc2b2ae35 | 0] as const;

const fronts = new WeakMap<object, Front>();

/** `null` if the index is large, if others may change it, or if its comparer runs a user's code. */
export function frontOf(prober: object, adding: boolean): Front | null {
  if (!(prober instanceof BlockIndexer) || prober.index.count > MAX_KEYS) return null;
  let front = fronts.get(prober);
  // A key that was absent may be added later.
  if (front?.adding !== adding) {
    if (!goesBySpelling(prober.index.plan)) return null;
    front = new Front(prober, adding);
    fronts.set(prober, front);
  }
  return front;
}

/** Strings that have no word, but are short. A `Map` has to hash each that is new to V8, which the kernel does faster. */
export function suitsKernel({ index }: Prober<unknown>): boolean {
  const [first] = index.keys;
  return typeof first === 'string' && first.length > 4 && first.length <= SHORT_TEXT;
}

function goesBySpelling({ kind, parts }: Plan): boolean {
  return ['default', 'ordinal', 'ignoreCase', 'collated', 'tuple'].includes(kind) && parts.every(goesBySpelling);
}

export class Front {
  slots = new Int32Array(16);
  /** Leaves the top bits of a hash, as many as number the slots. */
  shift = 30;
  /** The ids of lone values that have no word. */
  readonly ids = new Map<unknown, number>();
  /** The first composite key decides which others have words: arrays of this length, or records with these fields. */
  width = -1;
  names: readonly string[] | null = null;
  /** How many rows have come this way, through the cache or not. */
  rows = 0;
  private misses = 0;
  private used = 0;
  private readonly words = new Map<unknown, number>();

  constructor(
    readonly prober: Prober<unknown>,
    readonly adding: boolean,
  ) {}

  /** Whether to use it: there are many rows for each key, seen or `ahead`, and few have had to go to the index. */
  pays(ahead = 0): boolean {
    const keys = this.prober.index.count;
    return Math.max(this.rows, ahead) >= (keys + 1) * limits.rowsPerKey && this.misses <= keys + 1024 + this.rows / 256;
  }

  /** Whether arrays of this length have words. */
  takesWidth(width: number): boolean {
    if (this.width < 0 && this.names === null && width >= 1 && width <= 3) this.width = width;
    return width === this.width;
  }

  /** The fields of the records that have words, if any do. */
  namesFor(record: object): readonly string[] | null {
    if (this.width >= 0 || this.prober.index.plan.kind !== 'default') return null;
    const names = Object.keys(record);
    if (names.length >= 1 && names.length <= 3) this.names = names;
    return this.names;
  }

  /** The id of a lone value that `ids` lacks. */
  learn(key: unknown): number {
    const id = this.ask(key, undefined);
    if (isPlain(key) && this.ids.size < MAX_KEYS * 4) this.ids.set(key, id);
    return id;
  }

  /** A word for a part that is neither a small integer nor a short text, or 0 if it can have none. */
  wordOf(part: unknown): number {
    if (!isPlain(part)) return 0;
    let word = this.words.get(part);
    if (word === undefined) {
      if (this.words.size >= MAX_KEYS * 4) return 0;
      word = (this.words.size + 3) << 2;
      this.words.set(part, word);
    }
    return word;
  }

  /** The id of a key that is not in its home slot. */
  find(key: unknown, a: number, b: number, c = 0): number {
    const at = this.seek(a, b, c);
    if (at >= 0 && !isFree(this.slots, at)) return this.slots[at + 3];
    const id = this.ask(key, undefined);
    if (this.used >= MAX_KEYS * 2) return id;
    if (lengthFor(++this.used) > this.slots.length) this.grow();
    this.put(a, b, c, id);
    return id;
  }

  /** The id of any key, straight from the index. */
  ask(key: unknown, row: unknown): number {
    this.misses++;
    return this.prober.idOfKey(key, row, this.adding);
  }

  /** The position of a key, or the free one where it belongs, or -1. */
  private seek(a: number, b: number, c: number): number {
    const slots = this.slots;
    const hash = Math.imul(a, FACTORS[0]) + Math.imul(b, FACTORS[1]) + Math.imul(c, FACTORS[2]);
    let at = (hash >>> this.shift) << 2;
    for (let step = 0; step < MAX_STEPS; step++, at = (at + 4) & (slots.length - 1)) {
      if (isFree(slots, at) || (slots[at] === a && slots[at + 1] === b && slots[at + 2] === c)) return at;
    }
    return -1;
  }

  private put(a: number, b: number, c: number, id: number): void {
    const slots = this.slots;
    const at = this.seek(a, b, c);
    if (at < 0) return;
    slots[at] = a;
    slots[at + 1] = b;
    slots[at + 2] = c;
    slots[at + 3] = id;
  }

  private grow(): void {
    const old = this.slots;
    const length = 2 ** (32 - Math.clz32(lengthFor(Math.max(this.used, this.prober.index.count, 16)) - 1));
    this.slots = new Int32Array(length);
    this.shift = Math.clz32(length) + 3;
    for (let at = 0; at < old.length; at += 4) {
      if (!isFree(old, at)) this.put(old[at], old[at + 1], old[at + 2], old[at + 3]);
    }
  }
}

function isFree(slots: Int32Array, at: number): boolean {
  return (slots[at] | slots[at + 1]) === 0;
}

/** A second step is a call and a mispredicted branch, so most slots stay free while that is cheap. */
function lengthFor(keys: number): number {
  return 4 * Math.max(Math.min(keys * 8, 2 ** 14), keys * 4);
}

/** Whether a `Map` is quick to find a value, and the value cannot change. */
function isPlain(value: unknown): boolean {
  if (typeof value === 'string') return value.length <= MAX_MAPPED_TEXT;
  return value === null || (typeof value !== 'object' && typeof value !== 'function');
}
