import { CapacityError, InvalidOperationError } from '../../checks/errors.js';
import type { Plan } from '../../comparers/plan.js';
import { BLOCK_SIZE } from '../block-size.js';
import { engineChoice } from '../configuration.js';
import { layoutOf } from '../encoding/word-layout.js';
import { acquire, type Lease, release } from '../kernel/pool.js';
import { MAX_PREALLOCATION, newArray } from '../new-array.js';
import { UNENCODABLE } from './id-table.js';
import { JsTable } from './js-table.js';
import type { Restore } from './key-batch.js';
import { BLOCK_WORK, kernelSize, suitsWords } from './policy.js';
import { REMOVED, refillJs, refillKernel } from './refill.js';
import { TapeTable } from './tape-table.js';
import { WordTable } from './word-table.js';

/** A JS array cannot hold many more. */
const MAX_KEYS = 100_000_000;
export const NEVER = 2 ** 30 - 1;

type Table = WordTable | TapeTable;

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
 * The keys of an index, and its moves between tables.
 *
 * `keys` is the truth, and the table that finds them can always be made again from it. That is how an index moves into
 * the kernel when it has grown, from words to tapes when a key is too large to pack, and out again when a key has no
 * encoding, memory runs out, or the pool takes the instance back. Ids stay the same throughout.
 */
export class KeyStore<K, V> {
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
  protected wasm: Table | null = null;
  protected js: JsTable | null;
  private readonly choice = engineChoice();
  /** The count at which to think about the kernel next. */
  protected reviewAt = NEVER;
  protected sparse = false;
  /** Keys that are missing from `keys` until a rebuild needs them. */
  protected unstored: [Restore, ids: Int32Array][] | null = null;
  /** Whether a table of words may serve: no key has been removed, or has been too large for one. */
  protected packs = true;
  /** How many calls are running that may call user code, which must not change the index under them. */
  protected busy = 0;
  /** Whether primitive keys run no user code. */
  protected readonly inert: boolean;

  constructor(
    readonly plan: Plan,
    protected usage: Usage,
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

  /** Prepares for this many keys in all. */
  expect(keys: number): void {
    if (keys <= this.usage.keys) return;
    this.reserve(this.count + keys - this.size);
    this.usage = { ...this.usage, keys };
    if (this.reviewAt !== NEVER) this.reviewAt = 0;
  }

  /** Says that keys will come one at a time from now on, so that the table which is best at that takes over. */
  endBlocks(): void {
    this.usage = { ...this.usage, blockWork: 0 };
    if (this.wasm !== null && this.choice === 'auto' && this.size < kernelSize(this.plan, this.keys[0]))
      this.compact(true);
  }

  clear(): void {
    if (this.busy > 0) throw reentered();
    this.release();
    this.keys = newArray(8);
    if (this.values !== null) this.values = newArray(8);
    this.count = this.size = this.first = 0;
    this.sparse = false;
    this.packs = true;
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
      const wasm = this.kernelTable(keys, this.size, lease, keys[0]);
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

  /** Lengthens the arrays by doubling: `push` would copy more often, and leave more unused. */
  protected reserve(count: number): void {
    if (count <= this.keys.length) return;
    checkKeyCount(count);
    if (count <= 256 || this.keys.length >= MAX_PREALLOCATION) return;
    const wanted = count <= this.usage.keys ? this.usage.keys : 2 ** (32 - Math.clz32(count - 1));
    this.keys.length = Math.min(wanted, MAX_PREALLOCATION);
    if (this.values !== null) this.values.length = this.keys.length;
  }

  /**
   * Deals with the kernel's refusal of a key, by moving to a table that may take it. Returns false if the refusal
   * settles it: the key is absent.
   */
  protected recover(refusal: number, key: K, adding: boolean): boolean {
    const refuser = this.wasm;
    // The comparer throws if the key is invalid, before anything has moved.
    if (refusal === UNENCODABLE) this.plan.hash(key);
    // User code that ran meanwhile may have looked up a key, and so moved the index already.
    if (refuser === null || this.wasm === null) return true;
    if (refusal === UNENCODABLE && !adding) return false;
    this.move(refusal === UNENCODABLE && refuser instanceof WordTable ? refuser.lease : null);
    return true;
  }

  /** Moves to a table of tapes in the given instance, or else to TypeScript for good. */
  protected move(lease: Lease | null): void {
    this.reserve(this.count);
    for (const [restore, ids] of this.unstored?.splice(0) ?? []) restore(ids, this.keys);
    this.packs = false;
    const wasm = this.kernelTable(this.keys, this.count, lease, undefined);
    if (wasm === null) {
      this.js = refillJs(this.plan, this.keys, this.count);
      this.release();
    }
    this.wasm = wasm;
    this.reviewAt = NEVER;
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
    // The first key says whether the table had better be one of words.
    if (this.count === 0) this.reviewAt = 0;
  }

  /** Moves into the kernel if it is time, or notes when it will be. */
  protected review(sample: unknown): void {
    const { keys, blockWork } = this.usage;
    if (this.choice === 'auto' && blockWork < BLOCK_WORK) {
      this.reviewAt = kernelSize(this.plan, sample);
      if (Math.max(this.count, keys) < this.reviewAt) return;
    }
    const lease = this.wasm?.lease ?? this.newLease();
    // An instance may be free later; asking at each doubling costs nothing.
    this.reviewAt = lease === null ? this.count * 2 + BLOCK_SIZE : NEVER;
    const wasm = this.kernelTable(this.keys, this.count, lease, sample);
    if (wasm === null) return;
    this.wasm = wasm;
    this.js = null;
  }

  /** A kernel table that holds the keys, in the given instance. If there can be none, the instance is released. */
  private kernelTable(keys: readonly unknown[], count: number, lease: Lease | null, sample: unknown): Table | null {
    if (lease === null) return null;
    const expected = Math.max(count, this.usage.keys);
    let table: Table | null = null;
    try {
      const layout = this.packs && suitsWords(sample, this.usage.lasting) ? layoutOf(this.plan, sample) : null;
      if (layout !== null && lease.kernel !== null) {
        const words = new WordTable(lease, layout);
        if (words.reset(expected) && refillKernel(words, keys, count)) table = words;
      }
      if (table === null && lease.kernel !== null) {
        const tapes = new TapeTable(lease, this.plan, this.usage.lasting);
        tapes.reset(expected, Math.min(this.usage.blockWork, MAX_PREALLOCATION));
        if (refillKernel(tapes, keys, count)) table = tapes;
      }
    } finally {
      if (table === null) release(lease);
    }
    return table;
  }

  private newLease(): Lease | null {
    return acquire(this.usage.lasting ? this : undefined);
  }
}

export function reentered(): InvalidOperationError {
  return new InvalidOperationError('A collection was changed by its own comparer, or by a getter of one of its keys');
}

export function checkKeyCount(count: number): void {
  if (count > MAX_KEYS) throw new CapacityError(`A table holds at most ${MAX_KEYS} keys`);
}
