import { checkFunction } from '../../checks/arguments.js';
import { checkSynchronous } from '../../checks/promises.js';
import { toPlan } from '../../comparers/equality.js';
import { orderSelector } from '../../comparers/mistakes.js';
import type { ComparerLike, EqualityComparer } from '../../comparers/types.js';
import { orderingOf } from '../../engine/sort/level.js';
import { checkParts, windowOrderings } from '../../engine/windows/options.js';
import { type Column, Partitions } from '../../engine/windows/partitions.js';
import { watchSeed } from '../aggregates/seed.js';
import { identity } from '../blocks.js';
import { Collected, GroupedRows } from '../cursors/group-stage.js';
import { sortLevel } from '../cursors/order-sort.js';
import { Family, type Mode, type Sequence, type Unawaited } from '../family.js';
import { FieldList, type Fields, type ValuesOf } from '../fields.js';
import type { GroupCollector } from '../groups.js';
import { type Cursor, Deferred, type Run, STOP, Stage, type Stop } from '../pipeline.js';
import { type Recipe, WindowBuilder } from '../window-builder.js';

interface OverOptions<T, K, O, M extends Mode> {
  /** Rows of equal key form a partition. Without it, all rows do. */
  readonly partitionBy?: ((row: T) => Unawaited<M, K>) | undefined;
  /** The order within a partition; an array orders by several fields. Rows that tie stay in source order. */
  readonly orderBy?: ((row: T) => Unawaited<M, O>) | undefined;
  /** An array has one for each field of `orderBy`. */
  readonly descending?: boolean | readonly boolean[] | undefined;
  /** For the order key. */
  readonly orderComparer?: ComparerLike<O> | undefined;
  /** For the partition key. */
  readonly comparer?: EqualityComparer<K> | undefined;
}

export abstract class WindowOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * Pairs each element with values computed over its partition: ranks, earlier and later rows, and aggregates. An
   * aggregate takes a frame, such as `'partition'`; under an `orderBy` it is a running one unless given a frame.
   *
   * It reads the whole source first, and yields in source order. `fields` runs at this call, and must be pure.
   *
   * @example
   * ```ts
   * from([30, 11, 10])
   *   .over({ partitionBy: (n) => n % 2, orderBy: (n) => n }, (w) => ({ total: w.sum((n) => n) }))
   *   .toArray(); // => [[30, { total: 40 }], [11, { total: 11 }], [10, { total: 10 }]]
   * ```
   */
  over<K, O, F extends Fields<F>>(
    options: OverOptions<T, K, O, M>,
    fields: (w: WindowBuilder<T>) => F,
  ): Sequence<M, [row: T, values: ValuesOf<F>]>;
  over(options: OverOptions<T, unknown, unknown, M>, fields: unknown): unknown {
    const orderings = windowOrderings(options, orderingOf);
    const { partitionBy = () => 0, descending } = options;
    checkSynchronous('over', 'partitionBy', partitionBy);
    const orderBy = options.orderBy === undefined ? undefined : orderSelector('over', 'orderBy', options.orderBy);
    const plan = toPlan('over', options.comparer);
    const builder = new WindowBuilder();
    builder.orderings = orderings;
    const list = new FieldList<Recipe>('over', fields, builder);
    const results = (groups: GroupCollector<T, unknown>): ((row: number) => unknown) => {
      const rows = groups.trim();
      const partitions = new Partitions(groups.ids(), groups.index.count);
      const keys =
        orderBy && partitions.place(sortLevel(rows, { key: orderBy, ordering: orderings[0] }).keys as Column);
      const levels = orderings.map((ordering, i) => {
        const partOf = (key: unknown): unknown => {
          checkParts(key, orderings.length);
          return key[i];
        };
        return { keys: Array.isArray(descending) ? Array.from(keys!.slice(0, rows.length), partOf) : keys!, ordering };
      });
      partitions.sort(levels);
      const columns = list.recipes.map((recipe) => ({ finish: recipe({ partitions, rows, levels }) }));
      const recordOf = list.records(columns, rows.length);
      return (row) => [rows[row], recordOf(row)];
    };
    return this.derive(
      new Collected(this.query, (expected) => new GroupedRows(plan, expected, partitionBy, identity<T>, results, true)),
    );
  }

  /**
   * Yields each running result of a fold, one for each element. The seed itself is not among them. If `accumulate`
   * changes the seed, a second enumeration throws.
   *
   * @example
   * ```ts
   * from([1, 2, 3]).scan(0, (total, n) => total + n).toArray(); // => [1, 3, 6]
   * ```
   */
  scan<A>(seed: A, accumulate: (total: A, item: T) => Unawaited<M, A>): Sequence<M, A> {
    checkFunction('scan', 'accumulate', accumulate);
    this.checkCallback('scan', 'accumulate', accumulate);
    const source = this.query;
    const checkSeed = watchSeed(seed, 'scan', 'enumeration', 'Return a new total from accumulate, or use memoize()');
    // A cursor of its own, so that no shortcut passes over an element.
    const scanned = new Deferred((run) => {
      checkSeed?.();
      return new ScanCursor(source.open(run), run, seed, accumulate as never);
    });
    return this.derive(scanned);
  }
}

class ScanCursor<T, A> extends Stage<T, A> {
  constructor(
    source: Cursor<T>,
    run: Run,
    private total: A,
    private readonly accumulate: (total: A, item: T) => A,
  ) {
    super(source, run);
  }

  next(): A | Stop {
    const accumulate = this.accumulate;
    const item = this.source.next();
    if (item === STOP) return STOP;
    this.total = accumulate(this.total, item);
    return this.total;
  }
}
