import { checkFunction } from '../../arguments.js';
import { toPlan } from '../../comparers/equality.js';
import type { Plan } from '../../comparers/plan.js';
import { ABSENT } from '../../engine/keys/key-index.js';
import { newArray } from '../../engine/new-array.js';
import { BlockIndexer, queryUsage } from '../block-indexer.js';
import { type Consumer, drain, identity, leaveToNext } from '../blocks.js';
import { summarize } from '../cursors/group-stage.js';
import { Groups } from '../groups.js';
import { Block, type Cursor, closeBoth, Deferred, Query, type Run, STOP, Stage, type Stop } from '../pipeline.js';
import { Concat, concat } from './concat.js';

type KeySelector<T, K> = (item: T) => K;

function keyedPlan(operation: string, keySelector: unknown, comparer: unknown): Plan {
  checkFunction(operation, 'keySelector', keySelector);
  return toPlan(operation, comparer);
}

export function distinct<T>(source: Query<T>, comparer?: unknown): Query<T> {
  return new Distinct('distinct', source, identity, comparer);
}

export function distinctBy<T, K>(source: Query<T>, keySelector: KeySelector<T, K>, comparer?: unknown): Query<T> {
  return new Distinct('distinctBy', source, keySelector, comparer);
}

export function union<T>(first: Query<T>, second: Query<T>, comparer?: unknown): Query<T> {
  return unite('union', first, second, identity, comparer);
}

export function unionBy<T, K>(
  first: Query<T>,
  second: Query<T>,
  keySelector: KeySelector<T, K>,
  comparer?: unknown,
): Query<T> {
  return unite('unionBy', first, second, keySelector, comparer);
}

/** A union of unions by the same rule is one union, so a long chain needs one table and no stack. */
function unite<T, K>(
  operation: string,
  first: Query<T>,
  second: Query<T>,
  keySelector: KeySelector<T, K>,
  comparer: unknown,
): Query<T> {
  const unwrap = (side: Query<T>): Query<T> =>
    side instanceof Distinct && side.keySelector === keySelector && side.comparer === comparer ? side.source : side;
  const leaves = new Concat(first, second).leaves().map(unwrap);
  return new Distinct(operation, leaves.reduce(concat), keySelector, comparer);
}

export function except<T>(first: Query<T>, second: Query<T>, comparer?: unknown): Query<T> {
  return against('except', first, second, identity, comparer, false);
}

export function exceptBy<T, K>(
  first: Query<T>,
  keys: Query<K>,
  keySelector: KeySelector<T, K>,
  comparer?: unknown,
): Query<T> {
  return against('exceptBy', first, keys, keySelector, comparer, false);
}

export function intersect<T>(first: Query<T>, second: Query<T>, comparer?: unknown): Query<T> {
  return against('intersect', first, second, identity, comparer, true);
}

export function intersectBy<T, K>(
  first: Query<T>,
  keys: Query<K>,
  keySelector: KeySelector<T, K>,
  comparer?: unknown,
): Query<T> {
  return against('intersectBy', first, keys, keySelector, comparer, true);
}

function against<T, K>(
  operation: string,
  first: Query<T>,
  keys: Query<K>,
  keySelector: KeySelector<T, K>,
  comparer: unknown,
  intersects: boolean,
): Query<T> {
  const plan = keyedPlan(operation, keySelector, comparer);
  return new Deferred((run) => new SetCursor(first.open(run), run, keySelector, plan, keys.open(run), intersects));
}

export function distinctLastBy<T, K>(source: Query<T>, keySelector: KeySelector<T, K>, comparer?: unknown): Query<T> {
  const plan = keyedPlan('distinctLastBy', keySelector, comparer);
  return summarize(source, (expected) => {
    const groups = new Groups<T, K>(plan, queryUsage(0, expected), expected, keySelector, identity, false);
    const finish = (): ((position: number) => T) => {
      const seen = new Uint8Array(groups.index.count);
      const reversed: T[] = [];
      for (let row = groups.rowCount - 1; row >= 0; row--) {
        const id = groups.idOfRow(row);
        if (seen[id] === 0) reversed.push(groups.rows[row]);
        seen[id] = 1;
      }
      return (position) => reversed[reversed.length - 1 - position];
    };
    return { indexer: groups.indexer, consumer: groups, finish };
  });
}

class Distinct<T, K> extends Query<T> {
  private readonly plan: Plan;

  constructor(
    operation: string,
    readonly source: Query<T>,
    readonly keySelector: KeySelector<T, K>,
    readonly comparer: unknown,
  ) {
    super();
    this.plan = keyedPlan(operation, keySelector, comparer);
  }

  open(run: Run): Cursor<T> {
    return new SetCursor(this.source.open(run), run, this.keySelector, this.plan, null, false);
  }
}

/**
 * Streams the first element of each key. The keys of `second`, if there is one, are read beforehand: an
 * intersection passes only those, and otherwise they count as seen.
 */
class SetCursor<T, K> extends Stage<T, T> implements Consumer<K> {
  private indexer: BlockIndexer<K> | null = null;
  /** For an intersection: which keys have been passed. */
  private passed: Uint8Array | null = null;
  /** How many elements the latest block kept, per element read. */
  private rate = 1;

  constructor(
    source: Cursor<T>,
    run: Run,
    private readonly keySelector: KeySelector<T, K>,
    private readonly plan: Plan,
    private second: Cursor<K> | null,
    private readonly intersects: boolean,
  ) {
    super(source, run);
  }

  next(): T | Stop {
    const { index } = this.indexer ?? this.createIndexer(false);
    if (!this.readSecond()) return STOP;
    const keySelector = this.keySelector;
    for (;;) {
      const item = this.source.next();
      if (item === STOP) return STOP;
      const unseen = index.count;
      if (this.intersects ? this.passes(index.find(keySelector(item))) : index.add(keySelector(item)) === unseen)
        return item;
    }
  }

  override block(): Block<T> | null {
    const indexer = this.indexer ?? this.createIndexer(true);
    const index = indexer.index;
    if (!this.readSecond()) return leaveToNext(this.run);
    for (let block = this.source.block(true); block !== null; block = this.source.block(true)) {
      const { items, start } = block;
      const rows = block.end - start;
      let unseen = index.count;
      const ids = indexer.idsOf(block, this.keySelector, !this.intersects);
      if (!this.intersects && index.count === unseen) continue;
      const kept = newArray<T>(this.intersects ? rows : index.count - unseen);
      let count = 0;
      for (let i = 0; i < rows; i++) {
        if (this.intersects ? !this.passes(ids[i]) : ids[i] !== unseen) continue;
        kept[count++] = items[start + i];
        unseen++;
      }
      this.rate = count / rows;
      if (count > 0) return new Block(kept, 0, count, true);
    }
    return null;
  }

  /** New keys get rarer as a rule, so this guesses at most a doubling. */
  override expected(): number {
    return Math.min(Math.ceil(this.source.expected() * this.rate), Math.max(this.indexer?.index.count ?? 0, 1024));
  }

  takeOne(key: K): void {
    this.indexer!.index.add(key);
  }

  takeBlock(block: Block<K>): void {
    this.indexer!.idsOf(block, identity, true);
  }

  override close(): void {
    this.indexer?.release();
    closeBoth(this.second, this.source);
  }

  private createIndexer(inBlocks: boolean): BlockIndexer<K> {
    const rows = inBlocks ? this.source.expected() : 0;
    const usage = queryUsage(0, rows > 0 ? rows + (this.second?.expected() ?? 0) : 0, true);
    this.indexer = new BlockIndexer(this.plan, usage, false);
    return this.indexer;
  }

  /** Returns false if it has to wait. */
  private readSecond(): boolean {
    if (this.second === null) return true;
    if (!drain(this.second, this.run, this)) return false;
    this.second = null;
    if (this.intersects) this.passed = new Uint8Array(this.indexer!.index.count);
    return true;
  }

  private passes(id: number): boolean {
    if (id === ABSENT || this.passed![id] === 1) return false;
    this.passed![id] = 1;
    return true;
  }
}
