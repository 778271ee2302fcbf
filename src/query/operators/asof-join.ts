import { checkSynchronous } from '../../checks/promises.js';
import { toPlan } from '../../comparers/equality.js';
import { defaultCompare } from '../../comparers/order.js';
import { OrderWatch } from '../../comparers/order-watch.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { borrowBatch, returnBatch } from '../../engine/keys/key-batch.js';
import { ABSENT } from '../../engine/keys/key-index.js';
import { ASOF_SELECTORS, type NearnessOptions, nearnessOf } from '../../engine/windows/options.js';
import { Timeline } from '../../engine/windows/timeline.js';
import { selectAll, selectColumn, touched } from '../blocks.js';
import { type JoinSides, JoinStage, pair } from '../cursors/join-stage.js';
import { Family, type Mode, type Sequence, type Source, type Unawaited } from '../family.js';
import type { GroupCollector } from '../groups.js';
import { type Block, Deferred, type Room, type Run, STOP, type Stop } from '../pipeline.js';
import { Times } from './asof-times.js';
import type { JoinKey, KeyComparer, KeysCanBeEqual } from './join-keys.js';
import type { Nullish } from './types.js';

interface AsofOptions<O, I, Time, K, N, C> extends NearnessOptions {
  /** A `null` or `undefined` time matches nothing. */
  readonly outerTime: (outer: O) => Time | Nullish;
  readonly innerTime: (inner: I) => Time | Nullish;
  /** With both keys, only rows of equal key match. */
  readonly outerKey?: ((outer: O) => K | Nullish) | undefined;
  readonly innerKey?: ((inner: I) => N | Nullish) | undefined;
  readonly comparer?: C | undefined;
}

type AnyTime = number | bigint | Date;

export abstract class AsofJoinOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * Pairs each element, once and in order, with the inner element of equal key that is nearest in time, or with
   * `undefined`. Times are all numbers, all bigints or all dates. Neither side has to be sorted.
   *
   * @example
   * ```ts
   * from([9, 12])
   *   .asofJoin([{ at: 10, price: 5 }], { outerTime: (t) => t, innerTime: (p) => p.at }, (_, p) => p?.price)
   *   .toArray(); // => [undefined, 5]
   * ```
   */
  asofJoin<
    I,
    Time extends AnyTime,
    const K extends JoinKey,
    C extends KeyComparer<K | N> = undefined,
    const N extends JoinKey = K,
  >(
    this: KeysCanBeEqual<K, N, C>,
    inner: Source<M, I>,
    options: AsofOptions<T, I, Time, Unawaited<M, K>, Unawaited<M, N>, C | EqualityComparer<K | N>>,
  ): Sequence<M, [outer: T, inner: I | undefined]>;
  /** The same, with a `result` in the place of each pair. */
  asofJoin<
    I,
    Time extends AnyTime,
    R,
    const K extends JoinKey,
    C extends KeyComparer<K | N> = undefined,
    const N extends JoinKey = K,
  >(
    this: KeysCanBeEqual<K, N, C>,
    inner: Source<M, I>,
    options: AsofOptions<T, I, Time, Unawaited<M, K>, Unawaited<M, N>, C | EqualityComparer<K | N>>,
    result: (outer: T, inner: I | undefined) => Unawaited<M, R>,
  ): Sequence<M, R>;
  asofJoin(inner: unknown, given: unknown, result?: unknown): unknown {
    const rows = this.adopt(inner, 'asofJoin', 'inner');
    const options = checked(given as Options);
    this.checkCallback('asofJoin', 'resultSelector', result);
    const { outerKey, innerKey, comparer } = options;
    const sides = { outer: this.query, inner: rows, outerKey, innerKey, plan: toPlan('asofJoin', comparer) };
    return this.derive(new Deferred((run) => new AsofCursor(sides, run, options, (result ?? pair) as typeof pair)));
  }
}

type Options = AsofOptions<unknown, unknown, unknown, unknown, unknown, unknown>;
type Checked = { readonly [Name in Exclude<keyof Options, 'comparer'>]-?: NonNullable<Options[Name]> } & Options;

function checked(options: Options): Checked {
  const nearness = nearnessOf(options);
  const hasKeys = (options.outerKey ?? options.innerKey ?? options.comparer) !== undefined;
  const full = { ...options, ...nearness, ...(hasKeys ? {} : { outerKey: () => 0, innerKey: () => 0 }) };
  for (const name of ASOF_SELECTORS) checkSynchronous('asofJoin', name, full[name]);
  return full as Checked;
}

class AsofCursor extends JoinStage<unknown, unknown, unknown, unknown> {
  private readonly times = new Times();
  private timeline: Timeline | null = null;
  /** Its `ids` and `words` are space to work in. */
  private readonly scratch = borrowBatch();
  private closed = false;

  constructor(
    sides: JoinSides<unknown, unknown, unknown>,
    run: Run,
    private readonly options: Checked,
    private readonly result: typeof pair,
  ) {
    super(sides, run, result !== pair);
  }

  next(): unknown | Stop {
    const row = this.nextOuter();
    if (row === STOP) return STOP;
    const { result, timeline } = this;
    const { ids, words } = this.scratch;
    const outerTime = this.options.outerTime;
    ids[0] = this.probe(row);
    timeline!.match(ids, [this.times.timeOf('outerTime', outerTime(row))], 1, words);
    return result(row, ids[0] === ABSENT ? undefined : this.groups!.rows[ids[0]]);
  }

  protected makeBlock(_ahead: boolean, room: Room<unknown> | undefined, single: boolean): Block<unknown> | null {
    const block = this.outerBlock(single);
    if (block === null) return null;
    const { result, timeline } = this;
    const count = block.end - block.start;
    const ids = this.probeBlock(block);
    const values = selectAll(block, this.options.outerTime, new OrderWatch(defaultCompare));
    this.times.check('outerTime', values);
    timeline!.match(ids, values as number[], count, this.scratch.words);
    const inner = this.groups!.rows;
    // As `touch` does, but without a copy: storing a row in an array is one more cache miss.
    let symbols = 0;
    for (let i = 0; i < count; i++) if (ids[i] !== ABSENT && typeof inner[ids[i]] === 'symbol') symbols++;
    touched.symbols = symbols;
    const output = this.openBlock(count, room);
    const { items, start } = output;
    for (let i = 0; i < count; i++) {
      items[start + i] = result(block.items[block.start + i], ids[i] === ABSENT ? undefined : inner[ids[i]]);
    }
    output.end = output.start + count;
    return output;
  }

  override close(): void {
    if (!this.closed) returnBatch(this.scratch);
    this.closed = true;
    super.close();
  }

  protected override arrange(groups: GroupCollector<unknown, unknown>): void {
    const times = selectColumn(groups.trim(), this.options.innerTime, true, defaultCompare);
    this.times.check('innerTime', times);
    this.timeline = new Timeline(groups.ids(), groups.index.count, times, this.options);
  }
}
