import { CapacityError, InvalidOperationError } from '../../checks/errors.js';
import { changedKey, HashWatch } from '../../comparers/key-watch.js';
import type { Plan } from '../../comparers/plan.js';
import { BLOCK_SIZE } from '../block-size.js';
import { ABSENT, REFUSED } from '../kernel/protocol.js';
import { MAX_PREALLOCATION, newArray } from '../new-array.js';
import { type IdTable, pack, UNENCODABLE, UNSETTLED } from './id-table.js';
import { borrowBatch, type KeyBatch, type Restore, returnBatch } from './key-batch.js';
import { type KeyReader, ownKeys } from './key-reader.js';
import { Placement, REMOVED, type Usage } from './placement.js';

export { ABSENT, REMOVED, type Usage };

/** A JS array cannot hold many more. */
const MAX_KEYS = 100_000_000;
/** Keeps `version` a small integer. */
const VERSION_MASK = 2 ** 30 - 1;

/**
 * Turns keys into dense ids, 0, 1, 2 … in order of first appearance, one key or one block at a time.
 *
 * `keys` is the truth. The table that finds them can always be made again from it, with the same ids; `Placement` says
 * when, and as which kind.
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

  private table: IdTable;
  private readonly placement: Placement;
  /** Whether the next new key renumbers them all. */
  private sparse = false;
  /** How many calls are running that may call user code, which must not change the index under them. */
  private busy = 0;
  /** Whether primitive keys run no user code. */
  private readonly inert: boolean;
  /** With `idsOnly`: the keys that are missing from `keys` until a new table needs them. Otherwise `null`. */
  private readonly unstored: [Restore, ids: Int32Array][] | null;
  /** Sees the objects that are added one at a time. Those of a block all exist at once, so none is another refilled. */
  private watch: HashWatch | null = null;

  constructor(
    readonly plan: Plan,
    usage: Usage,
    hasValues = false,
  ) {
    const room = usage.keys > 0 && usage.keys <= BLOCK_SIZE ? usage.keys : 8;
    this.keys = newArray(room);
    this.values = hasValues ? newArray(room) : null;
    this.inert = plan.parts.length === 0 && plan.kind !== 'custom' && plan.kind !== 'byValue';
    this.unstored = usage.idsOnly ? [] : null;
    this.placement = new Placement(plan, usage);
    this.table = this.placement.start(this.keys, 0);
  }

  get engine(): 'wasm' | 'js' {
    return this.table.lease?.kernel ? 'wasm' : 'js';
  }

  /** Whether `keys` can be read. */
  get keepsKeys(): boolean {
    return this.unstored === null;
  }

  /** The id of a key, or `ABSENT`. */
  find(key: K): number {
    const id = this.table.findQuickly(key);
    return id === UNSETTLED ? this.findGuarded(key) : id;
  }

  private findGuarded(key: K): number {
    if (typeof key !== 'object' && this.inert) return this.findNow(key);
    this.busy++;
    try {
      const id = this.findNow(key);
      if (id === ABSENT && this.isNewest(key)) this.refuseLost(key);
      return id;
    } finally {
      this.busy--;
    }
  }

  private findNow(key: K): number {
    const table = this.table;
    const id = table.find(key);
    if (id >= ABSENT) return id;
    return this.recover(table, id, key, false) ? this.table.find(key) : ABSENT;
  }

  /** The id of a key, which is added if it is new. `size` tells whether it was. */
  add(key: K): number {
    const usual = this.busy === 0 && !this.sparse && this.count < this.placement.reviewAt;
    return usual && typeof key !== 'object' && this.inert ? this.addNow(key) : this.addGuarded(key);
  }

  private addGuarded(key: K): number {
    if (this.sparse && this.busy === 0 && this.find(key) === ABSENT) this.compact();
    this.beginChange();
    try {
      if (this.count >= this.placement.reviewAt) this.review(key);
      const next = this.count;
      this.watch?.check();
      if (this.isNewest(key)) {
        if (this.findNow(key) === next - 1) return next - 1;
        this.refuseLost(key);
      }
      const id = this.addNow(key);
      // A key that fits in words holds no object, so two are enough to show that the first needs only rare checks.
      if (id === next && (this.table.layout === null || next < 2)) this.watchNewest();
      return id;
    } finally {
      this.busy--;
    }
  }

  /** Has the key that was added last watched for changes. */
  watchNewest(): void {
    const key = this.keys[this.count - 1];
    if (typeof key !== 'object') return;
    this.watch ??= new HashWatch(this.plan);
    this.watch.hold(key);
  }

  /** Whether this is the very object that was added last. */
  private isNewest(key: K): boolean {
    return typeof key === 'object' && this.count > 0 && key === this.keys[this.count - 1];
  }

  /** For a key that is held, but not found. It has changed, unless it is one that equals nothing. */
  refuseLost(key: K): void {
    if (this.plan.equals(key, key)) throw changedKey(key);
  }

  private addNow(key: K): number {
    const next = this.count;
    if (next >= this.keys.length) this.reserve(next + 1);
    let id: number;
    for (;;) {
      const table = this.table;
      id = table.add(key, next);
      if (id >= 0) break;
      this.recover(table, id, key, true);
    }
    if (id === next) {
      this.keys[id] = key;
      this.advance(next + 1);
    }
    return id;
  }

  /** Removes a key and returns the id that it had, or `ABSENT`. */
  remove(key: K): number {
    this.beginChange();
    let id: number;
    try {
      for (;;) {
        const table = this.table;
        id = table.remove(key);
        if (id > ABSENT) break;
        if (id === ABSENT && this.isNewest(key)) this.refuseLost(key);
        if (id === ABSENT || !this.recover(table, id, key, false)) return ABSENT;
      }
    } finally {
      this.busy--;
    }
    const keys = this.keys;
    this.watch?.release(keys[id]);
    keys[id] = REMOVED;
    if (this.values !== null) (this.values as unknown[])[id] = 0;
    this.size--;
    this.placement.packs = false;
    while (this.first < this.count && keys[this.first] === REMOVED) this.first++;
    // Renumbering waits for the next new key: iterators survive deletions, but not additions.
    this.sparse ||= this.count > this.size * 2 + 32 || (typeof key !== 'number' && this.table.wasteful);
    return id;
  }

  /** The ids of up to `BLOCK_SIZE` keys, which are added, with `values`, if `adding`. */
  idsOf(keys: readonly K[], adding: boolean, values?: readonly V[]): Int32Array {
    const batch = borrowBatch();
    if (keys.length > 0) {
      this.select(batch, keys, 0, keys.length, ownKeys, adding);
      if (adding) this.addBatch(batch, values);
      else this.findBatch(batch);
    }
    returnBatch(batch);
    return batch.ids.slice(0, keys.length);
  }

  /** Fills a batch with the keys of `items[start … end - 1]`, in the form that suits the table. */
  select<T>(
    batch: KeyBatch,
    items: readonly T[],
    start: number,
    end: number,
    reader: KeyReader<T>,
    adding: boolean,
  ): void {
    // The table of an empty index is about to be replaced.
    const stays = this.count > 0;
    reader.read(batch, items, start, end, stays ? this.table.layout : null, adding && this.keepsKeys);
    if (stays) pack(this.table, batch);
  }

  /** Sets the ids of a batch. */
  findBatch(batch: KeyBatch): void {
    const { ids, count } = batch;
    this.busy++;
    try {
      if (this.busy === 1 && this.table.lease === null && this.placement.noteBlock(count, this.count)) {
        this.review(this.keys[this.first]);
      }
      for (let i = 0; i < count; ) {
        const stop = this.block(batch, i, false);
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
    const { ids, count } = batch;
    if (this.sparse && this.busy === 0) {
      this.findBatch(batch);
      if (ids.subarray(0, count).includes(ABSENT)) this.compact();
    }
    this.beginChange();
    try {
      this.watch?.check();
      if (this.count >= this.placement.reviewAt) this.review(batch.keyAt(0));
      checkKeyCount(this.count + count);
      for (let i = 0; i < count; ) {
        const stop = this.block(batch, i, true);
        if (stop > i) {
          this.keep(batch, values, i, stop);
          i = stop;
          continue;
        }
        // The TypeScript table adds a batch whole or not at all.
        for (const end = this.table.lease === null ? count : i + 1; i < end; i++) {
          const key = batch.keyAt(i) as K;
          ids[i] = this.table.findQuickly(key);
          if (ids[i] >= 0) continue;
          const next = this.count;
          ids[i] = this.addNow(key);
          if (values !== undefined && this.count > next) this.values![next] = values[i];
        }
      }
      // A stage that may refill its rows gives blocks of one.
      if (count === 1) this.watchNewest();
    } finally {
      this.busy--;
    }
  }

  private block(batch: KeyBatch, start: number, adding: boolean): number {
    if (this.table.lease !== null && this.placement.isTooLong(batch))
      this.recover(this.table, REFUSED, undefined as K, false);
    const table = this.table;
    pack(table, batch);
    return table.block(batch, start, adding, this.count);
  }

  /** Stores the keys of a block that the table found to be new. */
  private keep(batch: KeyBatch, values: readonly V[] | undefined, start: number, end: number): void {
    const ids = batch.ids;
    const count = this.table.count;
    if (count === this.count) return;
    if (batch.restore !== null) {
      this.unstored!.push([batch.restore, ids.slice(0, end)]);
    } else {
      this.reserve(count);
      const stored = this.keys;
      for (let i = start, next = this.count; i < end && next < count; i++) {
        if (ids[i] !== next) continue;
        if (values !== undefined) this.values![next] = values[i];
        stored[next++] = batch.keyAt(i) as K;
      }
    }
    this.advance(count);
  }

  /** Prepares for this many keys in all. */
  expect(keys: number): void {
    if (keys <= this.placement.expectedKeys) return;
    this.reserve(this.count + keys - this.size);
    this.placement.expect(keys);
  }

  /** Says that keys will come one at a time from now on, so that the table which is best at that takes over. */
  endBlocks(): void {
    this.placement.blockWork = 0;
    if (this.table.lease !== null && this.placement.isSmall(this.keys, this.size)) this.compact(true);
  }

  clear(): void {
    if (this.busy > 0) throw reentered();
    this.table.release();
    this.keys = newArray(8);
    if (this.values !== null) this.values = newArray(8);
    this.count = this.size = this.first = 0;
    this.watch = null;
    this.sparse = false;
    this.placement.packs = true;
    this.placement.expectedKeys = 0;
    this.table = this.placement.start(this.keys, 0);
  }

  /** Renumbers the keys without gaps. With `shrink`, it also moves to the smallest table that will do. */
  compact(shrink = false): void {
    const keys = newArray<K>(this.size);
    const values = this.values === null ? null : newArray<V>(this.size);
    for (let from = this.first, to = 0; from < this.count; from++) {
      const key = this.keys[from];
      if (key === REMOVED) continue;
      if (values !== null) values[to] = this.values![from];
      keys[to++] = key;
    }
    this.beginChange();
    try {
      this.table = this.placement.afterRenumbering(this.table, keys, this.size, shrink);
    } finally {
      this.busy--;
    }
    this.keys = keys;
    this.values = values;
    this.count = this.size;
    this.first = 0;
    this.sparse = false;
    this.version++;
  }

  /** Gives the instance back. The index stays usable, but would have to rebuild its table. */
  release(): void {
    if (this.table.lease !== null) this.table.release();
  }

  /** Ends all lookups, and hands on the table's memory. */
  discard(): void {
    this.table.release();
  }

  /** To be followed by `busy--`, whatever happens. */
  private beginChange(): void {
    if (this.busy > 0) throw reentered();
    this.busy++;
  }

  /** Counts the new keys, whose ids end before `count`. */
  private advance(count: number): void {
    this.size += count - this.count;
    this.count = count;
    this.version = (this.version + 1) & VERSION_MASK;
  }

  /** Lengthens the arrays by doubling: `push` would copy more often, and leave more unused. */
  private reserve(count: number): void {
    if (count <= this.keys.length) return;
    checkKeyCount(count);
    if (count <= 256 || this.keys.length >= MAX_PREALLOCATION) return;
    const expected = this.placement.expectedKeys;
    this.keys.length = Math.min(count <= expected ? expected : 2 ** (32 - Math.clz32(count - 1)), MAX_PREALLOCATION);
    if (this.values !== null) this.values.length = this.keys.length;
  }

  private review(sample: unknown): void {
    this.table = this.placement.review(this.table, this.keys, this.count, sample);
  }

  /**
   * Deals with a table's refusal of a key, by moving to one that may take it. Returns false if the refusal settles it:
   * the key is absent.
   */
  private recover(refuser: IdTable, refusal: number, key: K, adding: boolean): boolean {
    if (refusal === UNENCODABLE) {
      // The comparer throws if the key is invalid, before anything has moved.
      this.plan.hash(key);
      if (!adding) return false;
    }
    // User code that ran meanwhile may have looked up a key, and so moved the index already.
    if (this.table !== refuser) return true;
    this.reserve(this.count);
    for (const [restore, ids] of this.unstored?.splice(0) ?? []) restore(ids, this.keys);
    this.table = this.placement.afterRefusal(refuser, refusal, this.keys, this.count);
    return true;
  }
}

function reentered(): InvalidOperationError {
  return new InvalidOperationError('A collection was changed by its own comparer, or by a getter of one of its keys');
}

function checkKeyCount(count: number): void {
  if (count > MAX_KEYS) throw new CapacityError(`A table holds at most ${MAX_KEYS} keys`);
}
