import { describe } from '../../checks/describe.js';
import { HashWatch } from '../../comparers/key-watch.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { ABSENT } from '../../engine/keys/key-index.js';
import { BlockIndexer, queryUsage } from '../block-indexer.js';
import { drain } from '../blocks.js';
import { type JoinSides, joinSides } from '../cursors/join-stage.js';
import { type Answer, Family, type Mode, type Source, type Unawaited } from '../family.js';
import { type Cursor, closeBoth, Deferred, type Run, STOP, Stage, type Stop } from '../pipeline.js';
import { type KeyTally, partHints, type Rows, textHints } from './explain-join-hints.js';
import type { JoinKey, KeyComparer, KeysCanBeEqual } from './join-keys.js';
import type { Callback, Nullish } from './types.js';

/**
 * What `explainJoin` finds.
 *
 * @example
 * ```ts
 * const report: JoinExplanation = from([1, 1, 2]).explainJoin([1], (n) => n, (n) => n);
 * report.relation; // => 'manyToOne'
 * ```
 */
export interface JoinExplanation {
  /** The rows of the query itself. */
  readonly outerRows: number;
  /** The rows of `inner`. */
  readonly innerRows: number;
  /** The rows that `join` would give. */
  readonly resultRows: number;
  /** The outer rows without a match, those with a null key included. */
  readonly unmatchedOuter: number;
  /** The inner rows without a match, those with a null key included. */
  readonly unmatchedInner: number;
  /** Outer to inner. A side is "many" if it repeats a key that has a match. */
  readonly relation: 'oneToOne' | 'oneToMany' | 'manyToOne' | 'manyToMany';
  /** A sentence for each likely cause of too few or too many rows, with a count and the fix. For people to read. */
  readonly hints: string[];
}

export abstract class ExplainJoinOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * Counts what `join` would give without making it, and says why rows find no match or multiply. It reads each side
   * once and holds their distinct keys.
   *
   * @example
   * ```ts
   * const { resultRows, hints } = from(['sfo', 'LAX']).explainJoin(['SFO', 'LAX'], (s) => s, (s) => s);
   * resultRows; // => 1
   * hints[0].startsWith('Another 1 outer and 1 inner rows would match ignoring case'); // => true
   * ```
   */
  explainJoin<I, const K extends JoinKey, C extends KeyComparer<K | N> = undefined, const N extends JoinKey = K>(
    this: KeysCanBeEqual<K, N, C>,
    inner: Source<M, I>,
    outerKey: (outer: T) => Unawaited<M, K> | Nullish,
    innerKey: (inner: I) => Unawaited<M, N> | Nullish,
    comparer?: C | EqualityComparer<K | N>,
  ): Answer<M, JoinExplanation>;
  explainJoin(inner: unknown, outerKey: Callback, innerKey: Callback, comparer?: unknown): unknown {
    const rows = this.adopt(inner, 'explainJoin', 'inner');
    const sides = joinSides('explainJoin', this.query, rows, outerKey as Key, innerKey as Key, comparer) as Sides;
    return this.answer(new Deferred((run) => new ExplainCursor(sides, run)));
  }
}

type Key = (row: unknown) => unknown;
type Sides = JoinSides<unknown, unknown, unknown>;

/** Both sides go into one index, and each counts its rows by id. */
class ExplainCursor extends Stage<unknown, JoinExplanation> {
  private readonly inner: Cursor<unknown>;
  private readonly selectors: Key[];
  private indexer: BlockIndexer<unknown> | undefined;
  private readonly counts: KeyTally['counts'] = [[], []];
  private readonly nulls: Rows = [0, 0];
  /** The side being read: the inner one first, as in a join. */
  private side = 1;

  constructor(
    private readonly sides: Sides,
    run: Run,
  ) {
    super(sides.outer.open(run), run);
    this.inner = sides.inner.open(run);
    // The hints quote keys, and a side may add too few of them for the index to notice that they are one object.
    this.selectors = [sides.outerKey, sides.innerKey].map((selector) => {
      const watch = new HashWatch(sides.plan);
      return (row) => {
        const key = selector(row);
        watch.follow(key);
        return key;
      };
    });
  }

  next(): JoinExplanation | Stop {
    const { sides, counts, nulls } = this;
    this.indexer ??= new BlockIndexer(sides.plan, queryUsage(0, this.inner.expected() + this.source.expected()), true);
    const { indexer } = this;
    for (; this.side >= 0; this.side--) {
      const { side } = this;
      const keyOf = this.selectors[side];
      const count = (id: number): void => {
        if (id === counts[0].length) for (const list of counts) list.push(0);
        if (id === ABSENT) nulls[side]++;
        else counts[side][id]++;
      };
      const done = drain(side ? this.inner : this.source, this.run, {
        takeBlock(block) {
          const ids = indexer.idsOf(block, keyOf, true);
          for (let i = 0; i < block.end - block.start; i++) count(ids[i]);
        },
        takeOne: (row) => count(indexer.idOf(row, keyOf, true)),
      });
      if (!done) return STOP;
    }
    return explain({ plan: sides.plan, keys: indexer.index.keys.slice(0, indexer.index.count), counts }, nulls);
  }

  override close(): void {
    this.indexer?.release();
    closeBoth(this.inner, this.source);
  }
}

function explain(tally: KeyTally, nulls: Rows): JoinExplanation {
  const [outer, inner] = tally.counts;
  let [outerRows, innerRows] = nulls;
  let [unmatchedOuter, unmatchedInner] = nulls;
  let resultRows = 0;
  // The id of the key that adds the most rows by repeating on the inner side.
  let worst = 0;
  const added = (id: number): number => outer[id] * (inner[id] - 1);
  for (let id = 0; id < outer.length; id++) {
    outerRows += outer[id];
    innerRows += inner[id];
    resultRows += outer[id] * inner[id];
    if (inner[id] === 0) unmatchedOuter += outer[id];
    if (outer[id] === 0) unmatchedInner += inner[id];
    if (added(id) > added(worst)) worst = id;
  }

  const matchedOuter = outerRows - unmatchedOuter;
  const multiplies = resultRows > matchedOuter;
  const hints = partHints(tally, nulls);
  if (unmatchedOuter + unmatchedInner > 0) hints.push(...textHints(tally));
  if (multiplies) {
    hints.push(
      `Repeated inner keys multiply ${matchedOuter} outer rows into ${resultRows} (${describe(tally.keys[worst])} occurs ${inner[worst]} times): unless that is meant, add a part to the key, or use distinctBy or groupJoin.`,
    );
  }
  const relation =
    `${resultRows > innerRows - unmatchedInner ? 'many' : 'one'}To${multiplies ? 'Many' : 'One'}` as const;
  return { outerRows, innerRows, resultRows, unmatchedOuter, unmatchedInner, relation, hints };
}
