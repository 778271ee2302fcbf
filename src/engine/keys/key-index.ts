import type { Plan } from '../../comparers/plan.js';
import { CapacityError, InvalidOperationError } from '../../errors.js';
import { BLOCK_SIZE } from '../block-size.js';
import { engineChoice } from '../configuration.js';
import { type PackedKeys, unpack } from '../encoding/packed-keys.js';
import { acquire, type Lease } from '../kernel/pool.js';
import { ABSENT } from '../kernel/protocol.js';
import { newArray } from '../new-array.js';
import { JsTable, UNSETTLED } from './js-table.js';
import { borrowBatch, identity, type KeyBatch, NO_TEXT, returnBatch } from './key-batch.js';
import { BLOCK_WORK, kernelSize } from './policy.js';
import { REMOVED, refillJs, refillKernel } from './refill.js';
import { UNENCODABLE, WasmTable } from './wasm-table.js';

export { ABSENT, REMOVED };

/** A JS array cannot hold many more. */
const MAX_KEYS = 100_000_000;
/** Setting a greater length turns a V8 array into a slow dictionary; appending does not. */
const MAX_RESERVED = 2 ** 25;
const NEVER = 2 ** 30 - 1;

/** What the maker of an index knows about its use. The numbers are guesses, and affect only speed. */
export interface Usage {
  /** Whether it belongs to a collection, which has no end at which to release it. */
  readonly lasting: boolean;
  /** How many distinct keys to make room for. */
  readonly keys: number;
  /** How many keys, equal or not, will be added or looked up in blocks. */
  readonly blockWork: number;
  /** Set if nobody will read `keys`, and no key will be removed. */
  readonly idsOnly?: boolean;
}

/**
 * Turns keys into dense ids, 0, 1, 2 … in order of first appearance, one key or one block at a time.
 *
 * `keys` is the truth, and the table that finds them, in the kernel or in TypeScript, can always be made again
 * from it. That is how an index moves into the kernel when it has grown, and out again when a key has no encoding,
 * memory runs out, or the pool takes the instance back. Ids stay the same throughout.
 */
export class KeyIndex<K, V = never> {
  /** The first spelling of each key, by id. Only the first `count` elements mean anything. */
  keys: (K | typeof REMOVED)[];
  /** If the index was made with them: the caller's values by id, kept as long as `keys` and renumbered with it. */
  values: V[] | null;
  /** The number of ids given out. */
  count = 0;
  /** The number of keys that have not been removed. */
  size = 0;
  /** No id below this one has a key. */
  first = 0;
  /** Changes when a key is added or ids are renumbered. */
  version = 0;

  /** Exactly one of the two is set. */
  private wasm: WasmTable | null = null;
  private js: JsTable | null;
  private readonly choice = engineChoice();
  /** The count at which to think about the kernel next. */
  private reviewAt = NEVER;
  private sparse = false;
  /** Keys that are missing from `keys` until a rebuild needs them. */
  private readonly packed: [PackedKeys, ids: Int32Array][] = [];
  /** How many calls are running that may call user code, which must not change the index under them. */
  private busy = 0;
  /** Whether primitive keys run no user code. */
  private readonly inert: boolean;

  constructor(
    readonly plan: Plan,
    private usage: Usage,
    hasValues = false,
  ) {
    const room = usage.keys > 0 && usage.keys <= BLOCK_SIZE ? usage.keys : 8;
    this.keys = newArray(room);
    this.values = hasValues ? newArray(room) : null;
    this.inert = plan.parts.length === 0 && plan.kind !== 'custom';
    this.js = new JsTable(plan, this.keys, usage.keys);
    this.startOver();
  }

  get engine(): 'wasm' | 'js' {
    return this.wasm !== null && this.wasm.lease.kernel !== null ? 'wasm' : 'js';
  }

  /** The id of a key, or `ABSENT`. */
  find(key: K): number {
    // Short enough to be inlined into a caller's loop.
    const id = this.js === null ? UNSETTLED : this.js.findQuickly(key);
    return id === UNSETTLED ? this.findGuarded(key) : id;
  }

  private findGuarded(key: K): number {
    if (typeof key !== 'object' && this.inert) return this.findNow(key);
    this.busy++;
    try {
      return this.findNow(key);
    } finally {
      this.busy--;
    }
  }

  /** The id of a key, which is added if it is new. `size` tells whether it was. */
  add(key: K): number {
    const usual = this.busy === 0 && !this.sparse && this.count < this.reviewAt;
    return usual && typeof key !== 'object' && this.inert ? this.addNow(key) : this.addGuarded(key);
  }

  private addGuarded(key: K): number {
    if (this.busy > 0) throw reentered();
    if (this.sparse && this.find(key) === ABSENT) this.compact();
    this.busy++;
    try {
      if (this.count >= this.reviewAt) this.review(key);
      return this.addNow(key);
    } finally {
      this.busy--;
    }
  }

  /** Removes a key and returns the id that it had, or `ABSENT`. */
  remove(key: K): number {
    if (this.busy > 0) throw reentered();
    this.busy++;
    let id: number;
    try {
      id = this.wasm === null ? this.js!.remove(key) : this.wasm.remove(key);
      if (id < ABSENT) id = this.recover(id, key, false) ? this.js!.remove(key) : ABSENT;
    } finally {
      this.busy--;
    }
    if (id === ABSENT) return id;
    const keys = this.keys;
    keys[id] = REMOVED;
    if (this.values !== null) (this.values as unknown[])[id] = 0;
    this.size--;
    while (this.first < this.count && keys[this.first] === REMOVED) this.first++;
    // Renumbering waits for the next new key: iterators survive deletions, but not additions.
    this.sparse ||= this.count > this.size * 2 + 32 || (typeof key !== 'number' && this.wasm?.wasteful === true);
    return id;
  }

  /** Fills a batch with the keys of `items[start … end - 1]`, in the form that suits the table. */
  select<T>(batch: KeyBatch, items: readonly T[], start: number, end: number, selector: (item: T) => K): void {
    batch.select(items, start, end, selector, this.wasm === null ? NO_TEXT : this.wasm.stringTag);
  }

  /** Sets the ids of a batch. */
  findBatch(batch: KeyBatch): void {
    const { ids, count } = batch;
    if (this.js?.intBatch(batch)) return;
    this.busy++;
    try {
      for (let i = 0; i < count; ) {
        const stop = this.wasm === null ? i : this.wasm.block(batch, i, false);
        if (stop > i) i = stop;
        else ids[i] = this.findNow(batch.keyAt(i++) as K);
      }
    } finally {
      this.busy--;
    }
  }

  /**
   * Adds the keys of a batch and sets their ids. A new key takes the value at its position of `values`.
   * If it throws, some of the keys before the faulty one have been added.
   */
  addBatch(batch: KeyBatch, values?: readonly V[]): void {
    if (this.busy > 0) throw reentered();
    const { ids, count } = batch;
    if (this.sparse) {
      this.findBatch(batch);
      if (ids.subarray(0, count).includes(ABSENT)) this.compact();
    }
    this.busy++;
    try {
      if (this.count >= this.reviewAt) this.review(batch.keyAt(0));
      this.reserve(this.count + count);
      for (let i = 0; i < count; ) {
        let stop = i;
        if (this.wasm !== null) stop = this.wasm.block(batch, i, true, this.usage.idsOnly);
        else if (i === 0 && this.js!.intBatch(batch, this.count)) stop = count;
        if (stop > i) {
          this.keep(batch, values, i, stop);
          i = stop;
          continue;
        }
        const next = this.count;
        ids[i] = this.addNow(batch.keyAt(i) as K);
        if (values !== undefined && this.count > next) this.values![next] = values[i];
        i++;
      }
    } finally {
      this.busy--;
    }
  }

  /** The ids of up to `BLOCK_SIZE` keys, which are added, with `values`, if `adding`. */
  idsOf(keys: readonly K[], adding: boolean, values?: readonly V[]): Int32Array {
    const batch = borrowBatch();
    if (keys.length > 0) {
      this.select(batch, keys, 0, keys.length, identity);
      if (adding) this.addBatch(batch, values);
      else this.findBatch(batch);
    }
    returnBatch(batch);
    return batch.ids.slice(0, keys.length);
  }

  /** Prepares for this many keys in all. */
  expect(keys: number): void {
    if (keys <= this.usage.keys) return;
    this.reserve(this.count + keys - this.size);
    this.usage = { ...this.usage, keys };
    if (this.reviewAt !== NEVER) this.reviewAt = 0;
  }

  clear(): void {
    if (this.busy > 0) throw reentered();
    this.release();
    this.keys = newArray(8);
    if (this.values !== null) this.values = newArray(8);
    this.count = this.size = this.first = 0;
    this.sparse = false;
    this.usage = { ...this.usage, keys: 0 };
    this.wasm = null;
    this.js = new JsTable(this.plan, this.keys, 0);
    this.startOver();
  }

  /** Renumbers the keys without gaps. With `shrink`, it also moves to the smallest table that will do. */
  compact(shrink = false): void {
    if (this.busy > 0) throw reentered();
    const keys = newArray<K>(this.size);
    const values = this.values === null ? null : newArray<V>(this.size);
    for (let from = this.first, to = 0; from < this.count; from++) {
      const key = this.keys[from];
      if (key === REMOVED) continue;
      if (values !== null) values[to] = this.values![from];
      keys[to++] = key;
    }
    this.busy++;
    try {
      // Clearing a table of the size once expected, for every few new keys, would make churn quadratic.
      this.usage = { ...this.usage, keys: 0 };
      const old = this.wasm;
      // Refilling the same instance keeps the memory of a table under churn flat. Only a new one can be smaller.
      const small = shrink && this.choice === 'auto' && this.size < kernelSize(this.plan, keys[0]);
      const lease = old === null || small ? null : shrink ? this.newLease() : old.lease;
      const wasm = this.kernelTable(keys, this.size, lease);
      this.js = wasm === null ? refillJs(this.plan, keys, this.size) : null;
      this.wasm = wasm;
      if (wasm?.lease !== old?.lease) old?.release();
    } finally {
      this.busy--;
    }
    this.keys = keys;
    this.values = values;
    this.count = this.size;
    this.first = 0;
    this.sparse = false;
    this.version++;
    if (this.wasm === null) this.startOver();
  }

  /** Gives the instance back. The index stays usable, but would have to rebuild its table. */
  release(): void {
    this.wasm?.release();
  }

  /** Ends all lookups, and hands on the table's memory. */
  discard(): void {
    this.release();
    this.js?.discard();
  }

  private findNow(key: K): number {
    if (this.wasm === null) return this.js!.find(key);
    const id = this.wasm.find(key);
    if (id >= ABSENT) return id;
    return this.recover(id, key, false) ? this.js!.find(key) : ABSENT;
  }

  private addNow(key: K): number {
    const next = this.count;
    if (next >= this.keys.length) this.reserve(next + 1);
    let id = this.wasm === null ? this.js!.add(key, next) : this.wasm.add(key);
    if (id < 0) {
      this.recover(id, key, true);
      id = this.js!.add(key, next);
    }
    if (id === next) {
      this.keys[id] = key;
      this.count++;
      this.size++;
      this.version = (this.version + 1) & NEVER;
    }
    return id;
  }

  /** Stores the keys of a block that the table found to be new. */
  private keep(batch: KeyBatch, values: readonly V[] | undefined, start: number, end: number): void {
    const stored = this.keys;
    const ids = batch.ids;
    let next = this.count;
    if (batch.packed !== null && start === 0) {
      for (let i = 0; i < end; i++) if (ids[i] === next) next++;
      // A tape holds the repeats too, so it pays only while most keys are new.
      if ((next - this.count) * 2 < end) next = this.count;
      else this.packed.push([batch.packed, ids.slice(0, end)]);
    }
    if (next === this.count) {
      for (let i = start; i < end; i++) {
        if (ids[i] !== next) continue;
        if (values !== undefined) this.values![next] = values[i];
        stored[next++] = batch.keyAt(i) as K;
      }
    }
    if (next === this.count) return;
    this.size += next - this.count;
    this.count = next;
    this.version = (this.version + 1) & NEVER;
  }

  /** Lengthens the arrays by doubling: `push` would copy more often, and leave more unused. */
  private reserve(count: number): void {
    if (count <= this.keys.length) return;
    if (count > MAX_KEYS) throw new CapacityError(`A table holds at most ${MAX_KEYS} keys`);
    if (count <= 256 || this.keys.length >= MAX_RESERVED) return;
    const wanted = count <= this.usage.keys ? this.usage.keys : 2 ** (32 - Math.clz32(count - 1));
    this.keys.length = Math.min(wanted, MAX_RESERVED);
    if (this.values !== null) this.values.length = this.keys.length;
  }

  /** Deals with the kernel's refusal of a key. Returns false if that settles it: the key is absent. */
  private recover(refusal: number, key: K, adding: boolean): boolean {
    // The comparer throws if the key is invalid, before anything has moved.
    if (refusal === UNENCODABLE) this.plan.hash(key);
    // User code that ran meanwhile may have looked up a key, and so moved the index already.
    if (this.wasm === null) return true;
    if (refusal === UNENCODABLE && !adding) return false;
    for (const [packed, ids] of this.packed.splice(0)) unpack(packed, ids, this.keys);
    this.js = refillJs(this.plan, this.keys, this.count);
    this.release();
    this.wasm = null;
    this.reviewAt = NEVER;
    return true;
  }

  /** Called when the TypeScript table is new. */
  private startOver(): void {
    this.reviewAt = this.choice === 'js' || !this.plan.encodable ? NEVER : 0;
    if (this.reviewAt === NEVER || (this.choice === 'auto' && this.usage.blockWork < BLOCK_WORK)) return;
    this.busy++;
    try {
      this.review(undefined);
    } finally {
      this.busy--;
    }
  }

  /** Moves into the kernel if it is time, or notes when it will be. */
  private review(sample: unknown): void {
    const { keys, blockWork } = this.usage;
    if (this.choice === 'auto' && blockWork < BLOCK_WORK) {
      this.reviewAt = kernelSize(this.plan, sample);
      if (Math.max(this.count, keys) < this.reviewAt) return;
    }
    const lease = this.newLease();
    // An instance may be free later; asking at each doubling costs nothing.
    this.reviewAt = lease === null ? this.count * 2 + BLOCK_SIZE : NEVER;
    this.wasm = this.kernelTable(this.keys, this.count, lease);
    if (this.wasm !== null) this.js = null;
  }

  /** A kernel table that holds the keys, in the given instance or a new one; `null` if that cannot be had. */
  private kernelTable(keys: readonly unknown[], count: number, lease: Lease | null): WasmTable | null {
    if (lease === null || lease.kernel === null) return null;
    const wasm = new WasmTable(lease, this.plan, this.usage.lasting);
    wasm.reset(Math.max(count, this.usage.keys), Math.min(this.usage.blockWork, MAX_RESERVED));
    return refillKernel(wasm, keys, count) ? wasm : null;
  }

  private newLease(): Lease | null {
    return acquire(this.usage.lasting ? this : undefined);
  }
}

function reentered(): InvalidOperationError {
  return new InvalidOperationError('A collection was changed by its own comparer, or by a getter of one of its keys');
}
