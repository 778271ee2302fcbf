import { kindOf } from '../comparers/key-kind.js';
import type { Plan } from '../comparers/plan.js';
import { bindCollation } from './collation-classes.js';
import { ABSENT } from './protocol.js';
import { Slots } from './slots.js';

/** Up to this size a `Map` serves integers too, since it is cheaper to make. Its hash of numbers has no seed. */
const TINY = 128;
/** V8 hashes longer strings by their length alone. */
const MAX_NATIVE_STRING = 16383;
/** A `Map` fails at 2^24 entries, deleted ones included. Later keys go to the hashed slots. */
const MAX_NATIVE_KEYS = 2 ** 23;

/**
 * Keys to ids, in TypeScript. Each kind of key goes where it is served fastest:
 *
 * - ordinal strings and keys compared by reference, to a `Map`, which can use the hash that the runtime caches;
 * - int32s, to slots that hold the key itself;
 * - all others, to slots that hold the comparer's hash. A match there is checked against `keys`.
 */
export class JsTable {
  private native: Map<unknown, number> | null = null;
  private nativeIsFull = false;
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
    const bound = plan.collated ? bindCollation(plan) : null;
    this.adding = bound === null ? plan : bound[0];
    this.finding = bound === null ? plan : bound[1];
    this.takesInts = plan.kind === 'default' || plan.kind === 'reference';
    this.takesStrings = this.takesInts || plan.kind === 'ordinal';
  }

  find(key: unknown): number {
    if (this.isInt(key)) {
      const ints = this.ints;
      return ints === null ? (this.native?.get(key) ?? ABSENT) : ints.idAt(ints.seek(key, ints.home(key)));
    }
    if (this.isNative(key)) {
      const id = this.native?.get(key);
      if (id !== undefined) return id;
      if (!this.nativeIsFull) return ABSENT;
    }
    const hash = this.finding.hash(key);
    return this.hashed === null ? ABSENT : this.hashed.idAt(this.locate(this.hashed, key, hash));
  }

  /** Returns the id of the key, which is `nextId` if it is new. */
  add(key: unknown, nextId: number): number {
    if (this.isInt(key)) {
      if (this.ints === null && nextId < TINY && this.expectedKeys < TINY) return this.addNative(key, nextId);
      const ints = this.ints ?? this.moveInts();
      return this.claim(ints, ints.seek(key, ints.home(key)), key, nextId);
    }
    if (this.isNative(key)) {
      if (nextId < MAX_NATIVE_KEYS) return this.addNative(key, nextId);
      this.nativeIsFull = true;
      const id = this.native?.get(key);
      if (id !== undefined) return id;
    }
    const hash = this.adding.hash(key);
    this.hashed ??= new Slots(this.expectedKeys);
    return this.claim(this.hashed, this.locate(this.hashed, key, hash), hash, nextId);
  }

  remove(key: unknown): number {
    const isInt = this.isInt(key);
    if (isInt && this.ints !== null) return this.ints.remove(this.ints.seek(key, this.ints.home(key)));
    if (isInt || this.isNative(key)) {
      const id = this.native?.get(key) ?? ABSENT;
      if (id !== ABSENT) this.native!.delete(key);
      if (id !== ABSENT || isInt || !this.nativeIsFull) return id;
    }
    const hash = this.finding.hash(key);
    return this.hashed === null ? ABSENT : this.hashed.remove(this.locate(this.hashed, key, hash));
  }

  private isInt(key: unknown): key is number {
    return typeof key === 'number' && (key | 0) === key && this.takesInts;
  }

  private isNative(key: unknown): boolean {
    if (typeof key === 'string') return this.takesStrings && key.length <= MAX_NATIVE_STRING;
    if (!this.takesInts || typeof key === 'number' || typeof key === 'bigint') return false;
    if (typeof key !== 'object' || key === null || this.finding.kind === 'reference') return true;
    return !Array.isArray(key) && kindOf(key) === 'reference';
  }

  private addNative(key: unknown, nextId: number): number {
    this.native ??= new Map();
    const id = this.native.get(key);
    if (id !== undefined) return id;
    this.native.set(key, nextId);
    return nextId;
  }

  private moveInts(): Slots {
    const ints = new Slots(Math.max(this.expectedKeys, TINY * 2));
    this.native?.forEach((id, key, native) => {
      if (typeof key !== 'number') return;
      ints.insert(ints.seek(key, ints.home(key)), key, id);
      native.delete(key);
    });
    this.ints = ints;
    return ints;
  }

  /** The position of the key, or the free one where it belongs. */
  private locate(slots: Slots, key: unknown, hash: number): number {
    const equals = this.finding.equals;
    let position = slots.seek(hash, slots.home(hash));
    for (let id = slots.idAt(position); id !== ABSENT; id = slots.idAt(position)) {
      if (equals(this.keys[id], key)) break;
      position = slots.seek(hash, slots.after(position));
    }
    return position;
  }

  private claim(slots: Slots, position: number, word: number, nextId: number): number {
    const id = slots.idAt(position);
    if (id !== ABSENT) return id;
    slots.insert(position, word, nextId);
    return nextId;
  }
}
