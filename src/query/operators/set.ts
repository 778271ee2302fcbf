import { checkSynchronous } from '../../checks/promises.js';
import { toPlan } from '../../comparers/equality.js';
import type { Plan } from '../../comparers/plan.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { ABSENT } from '../../engine/keys/key-index.js';
import { newArray } from '../../engine/new-array.js';
import { BlockIndexer, queryUsage } from '../block-indexer.js';
import { type Consumer, drain, identity, leaveToNext } from '../blocks.js';
import { Collected, GroupedRows } from '../cursors/group-stage.js';
import { Family, type Mode, type Sequence, type Source, type Unawaited } from '../family.js';
import type { GroupCollector } from '../groups.js';
import { Block, type Cursor, closeBoth, Deferred, Query, type Run, STOP, Stage, type Stop } from '../pipeline.js';
import { Concat, concat } from './concat.js';

export abstract class SetOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * Keeps the first of equal elements.
   *
   * @example
   * ```ts
   * from([1, 2, 1]).distinct().toArray(); // => [1, 2]
   * ```
   */
  distinct(comparer?: EqualityComparer<T>): Sequence<M, T> {
    return this.derive(new Distinct('distinct', this.query, identity, comparer));
  }

  /**
   * Keeps the first element of each key.
   *
   * @example
   * ```ts
   * from(['a', 'bb', 'c']).distinctBy((s) => s.length).toArray(); // => ['a', 'bb']
   * ```
   */
  distinctBy<K>(key: (item: T) => Unawaited<M, K>, comparer?: EqualityComparer<K>): Sequence<M, T> {
    return this.derive(new Distinct('distinctBy', this.query, key, comparer));
  }

  /**
   * Keeps the last element of each key, in source order.
   *
   * @example
   * ```ts
   * from(['a', 'bb', 'c']).distinctLastBy((s) => s.length).toArray(); // => ['bb', 'c']
   * ```
   */
  distinctLastBy<K>(key: (item: T) => Unawaited<M, K>, comparer?: EqualityComparer<K>): Sequence<M, T> {
    return this.derive(distinctLastBy(this.query, key, comparer));
  }

  /**
   * The distinct elements of both sequences.
   *
   * @example
   * ```ts
   * from([1, 1, 2]).union([2, 3]).toArray(); // => [1, 2, 3]
   * ```
   */
  union(second: Source<M, T>, comparer?: EqualityComparer<T>): Sequence<M, T> {
    return this.derive(unite('union', this.query, this.adopt<T>(second, 'union', 'second'), identity, comparer));
  }

  /**
   * The first element of each key, from both sequences.
   *
   * @example
   * ```ts
   * from(['a']).unionBy(['b', 'cc'], (s) => s.length).toArray(); // => ['a', 'cc']
   * ```
   */
  unionBy<K>(second: Source<M, T>, key: (item: T) => Unawaited<M, K>, comparer?: EqualityComparer<K>): Sequence<M, T> {
    return this.derive(unite('unionBy', this.query, this.adopt<T>(second, 'unionBy', 'second'), key, comparer));
  }

  /**
   * The distinct elements that are also in `second`.
   *
   * @example
   * ```ts
   * from([1, 1, 2]).intersect([2, 3]).toArray(); // => [2]
   * ```
   */
  intersect(second: Source<M, T>, comparer?: EqualityComparer<T>): Sequence<M, T> {
    const other = this.adopt<T>(second, 'intersect', 'second');
    return this.derive(against('intersect', this.query, other, identity, comparer, true));
  }

  /**
   * The first element of each key that is in `keys`.
   *
   * @example
   * ```ts
   * from(['a', 'bb', 'c']).intersectBy([1], (s) => s.length).toArray(); // => ['a']
   * ```
   */
  intersectBy<K>(
    keys: Source<M, K>,
    key: (item: T) => Unawaited<M, K>,
    comparer?: EqualityComparer<K>,
  ): Sequence<M, T> {
    const other = this.adopt<Unawaited<M, K>>(keys, 'intersectBy', 'keys');
    return this.derive(against('intersectBy', this.query, other, key, comparer, true));
  }

  /**
   * The distinct elements that are not in `second`.
   *
   * @example
   * ```ts
   * from([1, 1, 2]).except([2, 3]).toArray(); // => [1]
   * ```
   */
  except(second: Source<M, T>, comparer?: EqualityComparer<T>): Sequence<M, T> {
    const other = this.adopt<T>(second, 'except', 'second');
    return this.derive(against('except', this.query, other, identity, comparer, false));
  }

  /**
   * The first element of each key that is not in `keys`.
   *
   * @example
   * ```ts
   * from(['a', 'bb', 'c']).exceptBy([2], (s) => s.length).toArray(); // => ['a']
   * ```
   */
  exceptBy<K>(keys: Source<M, K>, key: (item: T) => Unawaited<M, K>, comparer?: EqualityComparer<K>): Sequence<M, T> {
    const other = this.adopt<Unawaited<M, K>>(keys, 'exceptBy', 'keys');
    return this.derive(against('exceptBy', this.query, other, key, comparer, false));
  }
}

type KeySelector<T, K> = (item: T) => K;

function keyedPlan(operation: string, keySelector: unknown, comparer: unknown): Plan {
  checkSynchronous(operation, 'keySelector', keySelector);
  return toPlan(operation, comparer);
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

function distinctLastBy<T, K>(source: Query<T>, keySelector: KeySelector<T, K>, comparer?: unknown): Query<T> {
  const plan = keyedPlan('distinctLastBy', keySelector, comparer);
  const results = (groups: GroupCollector<T, K>): ((position: number) => T) => {
    const seen = new Uint8Array(groups.index.count);
    const reversed: T[] = [];
    for (let row = groups.rowCount - 1; row >= 0; row--) {
      const id = groups.idOfRow(row);
      if (seen[id] === 0) reversed.push(groups.rows[row]);
      seen[id] = 1;
    }
    return (position) => reversed[reversed.length - 1 - position];
  };
  return new Collected(source, (expected) => new GroupedRows(plan, expected, keySelector, identity<T>, results));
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
    const indexer = this.indexer ?? this.createIndexer(false);
    if (!this.readSecond()) return STOP;
    for (;;) {
      const item = this.source.next();
      if (item === STOP) return STOP;
      const unseen = indexer.index.count;
      const id = indexer.idOf(item, this.keySelector, !this.intersects);
      if (this.intersects ? this.passes(id) : id === unseen) return item;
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
