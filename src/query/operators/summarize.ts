import type { EqualityComparer } from '../../comparers/types.js';
import { byKey, SummaryBuilder } from '../aggregates/builder.js';
import { type Measure, summarized } from '../aggregates/summary.js';
import { type Answer, Family, type Mode, type Sequence, type Unawaited } from '../family.js';
import { type Field, FieldList, type Fields, type ValuesOf } from '../fields.js';

export abstract class SummaryOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * A record for each key, in order of first appearance, with the key and the fields that `fields` describes. It
   * reads the source once and keeps no rows. `fields` runs at this call, and must be pure.
   *
   * @example
   * ```ts
   * from(['a', 'bb', 'c'])
   *   .summarizeBy((s) => s.length, (g) => ({ words: g.count(), last: g.max() }))
   *   .toArray(); // => [{ key: 1, words: 2, last: 'c' }, { key: 2, words: 1, last: 'bb' }]
   * ```
   */
  summarizeBy<K, F extends Fields<F>>(
    key: (item: T) => Unawaited<M, K>,
    fields: (g: SummaryBuilder<T>) => F & { key?: never },
    comparer?: EqualityComparer<K>,
  ): Sequence<M, ValuesOf<{ key: Field<K> } & F>>;
  summarizeBy(key: unknown, fields: unknown, comparer?: unknown): unknown {
    return this.derive(summarized(this.query, byKey(key, fields, comparer)));
  }

  /**
   * One record for the whole sequence, with the fields that `fields` describes, from a single pass.
   *
   * @example
   * ```ts
   * from([1, 2, 6]).summarize((g) => ({ n: g.count(), mean: g.average() })); // => { n: 3, mean: 3 }
   * ```
   */
  summarize<F extends Fields<F>>(fields: (g: SummaryBuilder<T, null>) => F): Answer<M, ValuesOf<F>>;
  summarize(fields: unknown): unknown {
    const list = new FieldList<Measure>('summarize', fields, new SummaryBuilder());
    return this.answer(
      summarized(this.query, { key: null, measures: list.recipes, results: (states) => list.records(states, 1) }),
    );
  }
}
