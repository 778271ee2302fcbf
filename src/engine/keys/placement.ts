import { defaultPlan } from '../../comparers/equality.js';
import type { Plan } from '../../comparers/plan.js';
import { isEncodable } from '../../comparers/plan.js';
import { BLOCK_SIZE } from '../block-size.js';
import { engineChoice } from '../configuration.js';
import { layoutOf, WordLayout } from '../encoding/word-layout.js';
import { acquire, Lease, release } from '../kernel/pool.js';
import { REFUSED } from '../kernel/protocol.js';
import { MAX_PREALLOCATION } from '../new-array.js';
import { type IdTable, pack } from './id-table.js';
import { JsTable } from './js-table.js';
import { borrowBatch, type KeyBatch, returnBatch } from './key-batch.js';
import { ownKeys } from './key-reader.js';
import { BLOCK_WORK, kernelSize, LARGE_TABLE, LONG_TEXT, meanLength, NEVER, suitsWords } from './policy.js';
import { Slots } from './slots.js';
import { TapeTable } from './tape-table.js';
import { WordTable } from './word-table.js';

/** Stands in a list of keys for one that was removed. */
export const REMOVED: unique symbol = /* @__PURE__ */ Symbol('removed');

type Keys = readonly unknown[];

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
 * Chooses the table of one index, and fills it from the index's keys, so that each has its position as its id.
 *
 *   TypeScript ── has grown ──▶ words ── a key too large, or a removal ──▶ tapes
 *        ▲                                                                   │
 *        └── from either: a key with no encoding, no memory, no instance ────┘
 *
 * Keys that do not suit words go straight to tapes. Each method returns the table to use from now on, and has released
 * the one that it replaces. Filling a table may run user code.
 */
export class Placement {
  /** The count of keys at which to call `review`. */
  reviewAt = NEVER;
  /** Whether a table of words may serve: no key has been removed, or has been too large for one. */
  packs = true;
  expectedKeys: number;
  blockWork: number;
  private lookups = 0;
  private readonly lasting: boolean;
  private readonly choice = engineChoice();

  constructor(
    private readonly plan: Plan,
    usage: Usage,
  ) {
    this.expectedKeys = usage.keys;
    this.blockWork = usage.blockWork;
    this.lasting = usage.lasting;
  }

  /** The first table: one in the kernel only if no size would speak against that. */
  start(keys: Keys, count: number): IdTable {
    this.reviewAt = this.choice === 'js' || !isEncodable(this.plan) ? NEVER : 0;
    let table: IdTable | null = null;
    if (this.reviewAt === 0 && (this.choice === 'wasm' || this.inBlocks)) {
      table = this.enterKernel(null, keys, count, undefined);
      // The first key says whether the table had better be one of words.
      if (count === 0) this.reviewAt = 0;
    }
    return table ?? jsTable(this.plan, keys, count, Math.max(count, this.expectedKeys));
  }

  expect(keys: number): void {
    this.expectedKeys = keys;
    if (this.reviewAt !== NEVER) this.reviewAt = 0;
  }

  /** Moves into the kernel if it is time, or notes when it will be. `sample` is a key about to be added. */
  review(table: IdTable, keys: Keys, count: number, sample: unknown): IdTable {
    if (this.choice === 'auto') {
      this.reviewAt = kernelSize(this.plan, sample, this.inBlocks);
      if (Math.max(count, this.expectedKeys) < this.reviewAt) {
        return table.lease === null || count > 0 ? table : replace(table, jsTable(this.plan, keys, 0, 0));
      }
    }
    const next = this.enterKernel(table.lease, keys, count, sample);
    return next === null ? table : replace(table, next);
  }

  /** Moves from words to tapes in the same instance, or else to TypeScript for good. */
  afterRefusal(table: IdTable, refusal: number, keys: Keys, count: number): IdTable {
    this.packs = false;
    this.reviewAt = NEVER;
    const lease = refusal !== REFUSED && table.layout !== null ? table.lease : null;
    return replace(table, this.kernelTable(lease, keys, count, undefined) ?? jsTable(this.plan, keys, count, count));
  }

  /** For keys that have new ids. With `shrink`, it moves to the smallest table that will do. */
  afterRenumbering(table: IdTable, keys: Keys, count: number, shrink: boolean): IdTable {
    // Clearing a table of the size once expected, for every few new keys, would make churn quadratic.
    this.expectedKeys = 0;
    // Refilling the same instance keeps the memory of a table under churn flat. Only a new one can be smaller.
    let lease = table.lease;
    if (lease !== null && shrink) lease = this.isSmall(keys, count) ? null : this.newLease();
    return replace(table, this.kernelTable(lease, keys, count, keys[0]) ?? this.start(keys, count));
  }

  /** Whether TypeScript is the better at finding these keys one at a time. */
  isSmall(keys: Keys, count: number): boolean {
    return this.choice === 'auto' && count < kernelSize(this.plan, keys[0], false);
  }

  /** Whether a table in the kernel should give way, since it would have to copy much text for this block. */
  isTooLong({ form, keys, count }: KeyBatch): boolean {
    return this.choice === 'auto' && form === 'values' && !this.plan.folding && meanLength(keys, count) > LONG_TEXT;
  }

  /** Counts lookups by the block in a TypeScript table of `count` keys. Says whether they now call for a `review`. */
  noteBlock(rows: number, count: number): boolean {
    if (this.inBlocks || this.choice !== 'auto' || !isEncodable(this.plan) || count < LARGE_TABLE * 2) return false;
    this.lookups += rows;
    if (this.lookups >= count) this.blockWork = this.lookups;
    return this.inBlocks;
  }

  private get inBlocks(): boolean {
    return this.blockWork >= BLOCK_WORK;
  }

  private enterKernel(held: Lease | null, keys: Keys, count: number, sample: unknown): IdTable | null {
    const lease = held ?? this.newLease();
    // An instance may be free later; asking at each doubling costs nothing.
    this.reviewAt = lease === null ? count * 2 + BLOCK_SIZE : NEVER;
    return this.kernelTable(lease, keys, count, sample);
  }

  /** A table that holds the keys, in the given instance. If there can be none, the instance is released. */
  private kernelTable(lease: Lease | null, keys: Keys, count: number, sample: unknown): IdTable | null {
    if (lease === null) return null;
    const expected = Math.max(count, this.expectedKeys);
    let table: IdTable | null = null;
    try {
      const layout = this.packs && suitsWords(sample, this.lasting) ? layoutOf(this.plan, sample) : null;
      if (layout !== null && lease.kernel !== null) {
        const words = new WordTable(lease, layout);
        if (words.reset(expected) && fill(words, keys, count)) table = words;
      }
      if (table === null && lease.kernel !== null) {
        const tapes = new TapeTable(lease, this.plan, this.lasting);
        tapes.reset(expected, Math.min(this.blockWork, MAX_PREALLOCATION));
        if (fill(tapes, keys, count)) table = tapes;
      }
    } finally {
      if (table === null) release(lease);
    }
    return table;
  }

  private newLease(): Lease | null {
    return acquire(this.lasting ? this : undefined, this.blockWork);
  }
}

function replace(old: IdTable, next: IdTable): IdTable {
  if (old.lease === null || old.lease !== next.lease) old.release();
  return next;
}

function jsTable(plan: Plan, keys: Keys, count: number, expected: number): JsTable {
  const table = new JsTable(plan, keys, expected);
  for (let id = 0; id < count; id++) if (keys[id] !== REMOVED) table.add(keys[id], id);
  return table;
}

/** Fills an empty table in the kernel, and says whether it took all the keys. */
function fill(table: WordTable | TapeTable, keys: Keys, count: number): boolean {
  if (count === 0) return true;
  const batch = borrowBatch();
  let id = 0;
  try {
    while (id < count) {
      if (keys[id] === REMOVED) {
        if (!(table instanceof TapeTable)) break;
        table.skip();
        id++;
        continue;
      }
      let end = id + 1;
      while (end < count && end < id + BLOCK_SIZE && keys[end] !== REMOVED) end++;
      ownKeys.read(batch, keys, id, end, table.layout, true);
      pack(table, batch);
      const served = table.block(batch, 0, true, id);
      // Ids fall behind if a key was changed after it was added, and now equals another.
      if (served === 0 || batch.ids.subarray(0, served).some((given, i) => given !== id + i)) break;
      id += served;
    }
  } finally {
    returnBatch(batch);
  }
  return id === count;
}

/** One table of each kind, with no instance. */
export function emptyTables(): unknown[] {
  const lease = new Lease(null, 0);
  const layout = new WordLayout(defaultPlan, 0, null, []);
  return [new WordTable(lease, layout), new TapeTable(lease, defaultPlan, false), new Slots(0)];
}
