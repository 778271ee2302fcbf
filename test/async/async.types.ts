import type { Readable } from 'node:stream';
import { expectTypeOf } from 'vitest';
import { type AsyncEnumerable, fromAsync, fromBatches, type NotPromise } from '../../src/async/index.js';
import { type Dictionary, type Enumerable, type Grouping, StringComparer } from '../../src/index.js';

// Never run: the compiler checks this file.

interface Row {
  id: number;
  name: string | null;
}
declare const rows: AsyncEnumerable<Row>;
declare const web: ReadableStream<Row>;
declare const node: Readable;
declare const pages: AsyncGenerator<Row[]>;
declare function elementOf<T>(query: AsyncEnumerable<T>): T;

// Neither surface has an operator that the other lacks.
type Operators<Query> = Extract<keyof Query, string>;
expectTypeOf<Exclude<Operators<Enumerable<Row>>, Operators<typeof rows>>>().toEqualTypeOf<
  'toJSON' | 'asymmetricMatch'
>();
expectTypeOf<Exclude<Operators<typeof rows>, Operators<Enumerable<Row>>>>().toEqualTypeOf<'withSignal'>();

expectTypeOf(elementOf(fromAsync(web))).toEqualTypeOf<Row>();
expectTypeOf(elementOf(fromAsync<Row>(node))).toEqualTypeOf<Row>();
expectTypeOf(elementOf(fromAsync([1]))).toEqualTypeOf<number>();
expectTypeOf(elementOf(fromBatches(pages))).toEqualTypeOf<Row>();
expectTypeOf(elementOf(fromBatches([new Int32Array(1)]))).toEqualTypeOf<number>();
expectTypeOf(rows).toExtend<AsyncEnumerable<{ id: number }>>();

expectTypeOf(elementOf(rows.select(async (row) => row.id))).toEqualTypeOf<number>();
expectTypeOf(elementOf(rows.select((row) => row.name).where((name) => name !== null))).toEqualTypeOf<string>();
expectTypeOf(elementOf(rows.selectMany(async (row) => [row.id]))).toEqualTypeOf<number>();
expectTypeOf(
  elementOf(
    rows.selectMany(
      () => web,
      async (a, b) => a.id + b.id,
    ),
  ),
).toEqualTypeOf<number>();
expectTypeOf(elementOf(rows.select((row) => row.name).ofType('string'))).toEqualTypeOf<string>();
expectTypeOf(elementOf(rows.groupBy((row) => row.name))).toEqualTypeOf<Grouping<string | null, Row>>();
expectTypeOf(elementOf(rows.countBy((row) => ({ id: row.id })))[0]).toEqualTypeOf<{ id: number }>();
expectTypeOf(elementOf(rows.countBy((row) => row.id > 1))[0]).toEqualTypeOf<boolean>();
expectTypeOf(elementOf(rows.countBy((row): unknown => row.id))[0]).toBeUnknown();
expectTypeOf(
  elementOf(
    rows.aggregateBy(
      (row) => row.id,
      0,
      (n, row) => n + row.id,
    ),
  )[1],
).toEqualTypeOf<number>();
expectTypeOf(
  elementOf(
    rows.leftJoin(
      web,
      (a) => a.id,
      (b) => b.id,
    ),
  )[1],
).toEqualTypeOf<Row | undefined>();
expectTypeOf(
  elementOf(
    rows.join(
      ['a'],
      (row) => row.name,
      (s) => s,
      (row, s) => ({ ...row, s }),
      StringComparer.ordinal,
    ),
  ).s,
).toEqualTypeOf<string>();

expectTypeOf(rows.first((row) => row.name)).toEqualTypeOf<Promise<Row>>();
expectTypeOf(rows.any((row) => row.name?.match(/a/))).toEqualTypeOf<Promise<boolean>>();
expectTypeOf(rows.firstOrDefault((row) => row)).toEqualTypeOf<Promise<Row | undefined>>();
expectTypeOf(rows.select((row) => row.id).sum()).toEqualTypeOf<Promise<number>>();
expectTypeOf(rows.max((row) => row.name)).toEqualTypeOf<Promise<string | null>>();
expectTypeOf(rows.toDictionary((row) => row.id)).toEqualTypeOf<Promise<Dictionary<number, Row>>>();
expectTypeOf(rows.countBy((row) => row.id).toMap()).toEqualTypeOf<Promise<Map<number, number>>>();
expectTypeOf(rows.pipe((query) => query.count())).toEqualTypeOf<Promise<number>>();
rows
  .orderBy((row) => row.name, StringComparer.ordinal)
  .withSignal(AbortSignal.abort())
  .thenBy((row) => row.id);

const tally = <T, K>(query: AsyncEnumerable<T>, key: (item: T) => NotPromise<K>) => query.countBy(key);
expectTypeOf(elementOf(tally(rows, (row) => row.id))[0]).toEqualTypeOf<number>();

// @ts-expect-error: only an ordered query has it
rows.thenBy((row) => row.id);
// @ts-expect-error: rows are not numbers
rows.sum();

const later = async (row: Row) => row.id;
// @ts-expect-error: not awaited
rows.any(later);
// @ts-expect-error: not awaited
rows.firstOrDefault(later);
// @ts-expect-error: not awaited
rows.takeWhile(later);
// @ts-expect-error: not awaited
rows.sum(later);
// @ts-expect-error: not awaited
rows.max(later);
// @ts-expect-error: not awaited
rows.groupBy(later);
// @ts-expect-error: not awaited
rows.orderBy(async (row) => row.id);
// @ts-expect-error: not awaited
rows.toDictionary(later);
// @ts-expect-error: not awaited
rows.join(web, later, later);
// @ts-expect-error: not awaited
rows.zip(web, later);
// @ts-expect-error: not awaited
rows.aggregate(0, async (total, row) => total + row.id);
