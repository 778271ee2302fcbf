import { MAX_MAPPED_TEXT } from '../../comparers/hashing.js';
import { kindOf } from '../../comparers/key-kind.js';
import { changedKey } from '../../comparers/key-watch.js';
import type { Plan } from '../../comparers/plan.js';
import { ABSENT } from '../kernel/protocol.js';
import { type IdTable, UNSETTLED } from './id-table.js';
import type { KeyBatch } from './key-batch.js';
import { Slots } from './slots.js';

/** No number is a key of `native`. */
const NONE = 0;
const BEYOND_ASCII = /[\u0080-\uffff]/;

/** A `Map` fails at 2^24 entries, deleted ones included. Later keys go to the hashed slots. */
const MAX_NATIVE_KEYS = 2 ** 23;

/**
 * Keys to ids, in TypeScript. Each kind of key goes where it is served fastest:
 *
 * - ordinal strings, ASCII without case and keys compared by reference, to a `Map`, which can use the hash that the runtime caches;
 * - int32s, to slots that hold the key itself (a `Map` is slower, and its hash of numbers has no seed);
 * - all others, to slots that hold the comparer's hash. A match there is checked against `keys`.
 */
export class JsTable implements IdTable {
  readonly lease = null;
  readonly layout = null;
  readonly wasteful = false;
  count = 0;
  private native: Map<unknown, number> | null = null;
  /** Whether a key of a kind that `native` serves may be in `hashed`, because it is too long or came too late. */
  private spilled = false;
  /** By a sample of its units, the id that a huge string most likely has. That spares hashing all of it. */
  private hints: Map<number, number> | null = null;
  /** `native`, while it has all the strings as they are spelled. */
  private strings: Map<unknown, number> | null = null;
  /** How many more collisions to look into. A weak `hashCode` has them at every step. */
  private doubts = 1024;
  private ints: Slots | null = null;
  private hashed: Slots | null = null;
  private readonly adding: Plan;
  private readonly finding: Plan;
  private readonly takesInts: boolean;
  private readonly takesStrings: boolean;

  /** @param keys The caller's keys by id. It stores each new key there after `add`. */
  constructor(
    plan: Plan,
    private readonly keys: readonly unknown[],
    private readonly expectedKeys: number,
  ) {
    const bound = plan.bind?.(plan) ?? null;
    this.adding = bound === null ? plan : bound[0];
    this.finding = bound === null ? plan : bound[1];
    this.takesInts = plan.kind === 'default' || plan.kind === 'reference';
    this.takesStrings = this.takesInts || plan.kind === 'ordinal';
  }

  findQuickly(key: unknown): number {
    if (typeof key === 'number') return this.ints !== null && (key | 0) === key ? this.ints.find(key) : UNSETTLED;
    return typeof key === 'string' && this.strings !== null ? (this.strings.get(key) ?? ABSENT) : UNSETTLED;
  }

  find(key: unknown): number {
    if (this.isInt(key)) return this.ints === null ? ABSENT : this.ints.find(key);
    const native = this.nativeForm(key);
    if (native !== NONE) {
      const id = this.native?.get(native) ?? ABSENT;
      if (id !== ABSENT || !this.spilled) return id;
    }
    const hint = this.hintFor(key);
    if (hint !== ABSENT) return hint;
    const hash = this.finding.hash(key);
    return this.hashed === null ? ABSENT : this.hashed.idAt(this.locate(this.hashed, key, hash));
  }

  add(key: unknown, nextId: number): number {
    if (this.isInt(key)) {
      const ints = this.intSlots(1);
      ints.reserve(1);
      return ints.claim(ints.seek(key, ints.home(key)), key, nextId);
    }
    const native = this.nativeForm(key);
    if (native !== NONE) {
      if (this.native === null) {
        this.native = new Map();
        if (this.takesStrings) this.strings = this.native;
      }
      const id = this.native.get(native) ?? ABSENT;
      if (id !== ABSENT) return id;
      if (nextId < MAX_NATIVE_KEYS && !isHuge(key)) {
        this.native.set(native, nextId);
        return nextId;
      }
      this.spilled = true;
      this.strings = null;
    }
    const hint = this.hintFor(key);
    if (hint !== ABSENT) return hint;
    const hash = this.adding.hash(key);
    this.hashed ??= new Slots(this.expectedKeys);
    this.hashed.reserve(1);
    const id = this.hashed.claim(this.locate(this.hashed, key, hash), hash, nextId);
    if (isHuge(key)) this.hints = (this.hints ?? new Map()).set(sampleOf(key), id);
    return id;
  }

  remove(key: unknown): number {
    if (this.isInt(key)) return this.ints?.remove(this.ints.seek(key, this.ints.home(key))) ?? ABSENT;
    const native = this.nativeForm(key);
    if (native !== NONE) {
      const id = this.native?.get(native) ?? ABSENT;
      // V8 leaves a deleted entry in its chain, so deleting and adding one key over and over would be quadratic.
      // A string can wait for the next rebuild instead; an object has to be let go.
      if (id !== ABSENT && typeof native === 'string') this.native!.set(native, ABSENT);
      else if (id !== ABSENT) this.native!.delete(native);
      if (id !== ABSENT || !this.spilled) return id;
    }
    const hash = this.finding.hash(key);
    return this.hashed === null ? ABSENT : this.hashed.remove(this.locate(this.hashed, key, hash));
  }

  pack(batch: KeyBatch): boolean {
    return batch.form === 'ints' && this.takesInts;
  }

  /** It adds no block but one of int32s: any other key has to be in `keys` before the next is compared with it. */
  block(batch: KeyBatch, start: number, adding: boolean, nextId: number): number {
    const { words, ids, count } = batch;
    if (batch.fits && start === 0) {
      if (adding) this.count = this.intSlots(count).addAll(words, ids, count, nextId);
      else this.intSlots(0).findAll(words, ids, count);
      return count;
    }
    if (adding) return start;
    for (let i = start; i < count; i++) {
      const key = batch.keyAt(i);
      const id = this.findQuickly(key);
      ids[i] = id === UNSETTLED ? this.find(key) : id;
    }
    return count;
  }

  release(): void {
    this.ints?.discard();
    this.hashed?.discard();
    this.ints = this.hashed = null;
  }

  private hintFor(key: unknown): number {
    const id = isHuge(key) ? this.hints?.get(sampleOf(key)) : undefined;
    return id !== undefined && this.keys[id] === key ? id : ABSENT;
  }

  private intSlots(keys: number): Slots {
    this.ints ??= new Slots(keys === 0 ? 0 : Math.max(keys, this.expectedKeys));
    return this.ints;
  }

  private isInt(key: unknown): key is number {
    return typeof key === 'number' && (key | 0) === key && this.takesInts;
  }

  /** What stands for a key in `native`, or `NONE` if that does not serve it. */
  private nativeForm(key: unknown): unknown {
    if (typeof key === 'string') {
      if (this.takesStrings) return key;
      // Within ASCII the runtime's casing is the ordinal one, and no other text equals an ASCII string.
      return this.finding.kind === 'ignoreCase' && !BEYOND_ASCII.test(key) ? key.toLowerCase() : NONE;
    }
    if (!this.takesInts || typeof key === 'number' || typeof key === 'bigint') return NONE;
    if (typeof key !== 'object' || key === null || this.finding.kind === 'reference') return key;
    return !Array.isArray(key) && kindOf(key) === 'reference' ? key : NONE;
  }

  /** The position of the key, or the free one where it belongs. */
  private locate(slots: Slots, key: unknown, hash: number): number {
    const equals = this.finding.equals;
    let position = slots.seek(hash, slots.home(hash));
    for (let id = slots.idAt(position); id !== ABSENT; id = slots.idAt(position)) {
      const held = this.keys[id];
      if (equals(held, key)) break;
      // The kernel would find a changed key by the value that it had. Here that value is gone.
      if (this.doubts > 0 && typeof held === 'object') {
        if (this.finding.hash(held) !== hash) throw changedKey(held);
        this.doubts--;
      }
      position = slots.seek(hash, slots.after(position));
    }
    return position;
  }
}

function isHuge(key: unknown): key is string {
  return typeof key === 'string' && key.length > MAX_MAPPED_TEXT;
}

function sampleOf(text: string): number {
  let sample = text.length;
  for (let at = text.length - 1, step = text.length >> 5; at >= 0; at -= step) {
    sample = (Math.imul(sample, 31) + text.charCodeAt(at)) | 0;
  }
  return sample;
}
