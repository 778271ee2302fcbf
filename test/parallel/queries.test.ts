import { tableFromArrays } from 'apache-arrow';
import { StringComparer } from 'hashlinq';
import { table } from 'hashlinq/columns';
import { describe, expect, it } from 'vitest';
import { random } from '../support/keys.js';
import { alone, helped, withThreads } from './support.js';

const ROWS = 3000;
const next = random(7);
const pick = (items) => items[Math.floor(next() * items.length)];
const column = (make) => Array.from({ length: ROWS }, (_, row) => make(row));

const source = {
  id: column((row) => row),
  group: column(() => Math.floor(next() * 40)),
  amount: column(() => (next() < 0.05 ? null : next() * 10 ** pick([0, 8, 15]))),
  odd: column(() => pick([0, -0, Number.NaN, Infinity, null, 1.5, -7])),
  long: column((row) => BigInt(row % 50) << 55n),
  word: column(() => pick(['Straße', 'STRASSE', 'ada', 'ADA', '😀', '', null])),
  emoji: column((row) => `😀 ${row % 700}`),
  torn: column((row) => `\ud83d${row % 700}`),
  price: column((row) => `${row}.${row % 100}`),
  at: column((row) => new Date(1.7e12 + row * 36e5)),
};
const rows = table(source);
const groups = table({ group: [3, 5, 5, 8, 39], name: ['c', 'e', 'E', 'h', null] });

const QUERIES = {
  'sums of floats': rows.summarizeBy(
    (r) => r.group,
    (g) => ({
      sum: g.sum((r) => r.amount),
      spread: g.variance((r) => r.amount),
      link: g.correlation(
        (r) => r.amount,
        (r) => r.id,
      ),
      middle: g.median((r) => r.amount),
      words: g.countDistinct((r) => r.word, StringComparer.ordinalIgnoreCase),
      last: g.last((r) => r.emoji),
      least: g.min((r) => r.emoji),
    }),
  ),
  'odd numbers as keys': rows.summarizeBy(
    (r) => r.odd,
    (g) => ({ n: g.count(), most: g.max((r) => r.long) }),
  ),
  'keys that ignore case': rows.summarizeBy(
    (r) => r.word,
    (g) => ({ n: g.count() }),
    StringComparer.ordinalIgnoreCase,
  ),
  'text beyond the first plane': rows
    .where((r) => r.emoji.matches(/^😀 .*7$/u))
    .select((r) => ({ s: r.emoji.slice(1) })),
  'lone surrogates': rows.select((r) => ({ torn: r.torn })).distinct(),
  'long decimals': rows.summarizeBy(
    (r) => r.group,
    (g) => ({ sum: g.sum((r) => r.price.toDecimal(30)) }),
  ),
  'hours in a zone': rows.summarizeBy(
    (r) => r.at.hour('Asia/Kathmandu'),
    (g) => ({ n: g.count() }),
  ),
  'a join with several matches': rows.leftJoin(
    groups,
    (r) => r.group,
    (g) => g.group,
    (r, g) => ({ id: r.id, name: g.name }),
  ),
  'an as-of join': rows.asofJoin(
    rows.where((r) => r.group.lt(9)),
    { outerTime: (r) => r.at, innerTime: (r) => r.at },
    (a, b) => ({ id: a.id, before: b.id }),
  ),
  'the top of each group': rows
    .over({ partitionBy: (r) => r.group, orderBy: (r) => r.amount }, (w) => ({ place: w.rank() }))
    .where((r) => r.place.le(2)),
  'the top rows': rows.orderByDescending((r) => r.amount).take(20),
  ...Object.fromEntries(
    ['amount', 'odd', 'long', 'word', 'emoji', 'at'].flatMap((name) => [
      [`a sort by ${name}`, rows.orderBy((r) => r[name]).thenBy((r) => r.word, StringComparer.ordinalIgnoreCase)],
      [`a descending sort by ${name}`, rows.orderByDescending((r) => r[name])],
    ]),
  ),
  'an Arrow table': table(tableFromArrays({ word: source.word, id: Int32Array.from(source.id) })).summarizeBy(
    (r) => r.word,
    (g) => ({ sum: g.sum((r) => r.id) }),
  ),
};

describe.each([2, 3])('%i threads', (threads) => {
  withThreads(threads);

  it.each(Object.entries(QUERIES))('share %s, and give the rows of one', (_, query) => {
    const [result, units] = helped(() => query.toArray());
    expect(units).toBeGreaterThan(0);
    expect(result).toEqual(alone(() => query.toArray()));
  });

  it('see a typed array as it is now', () => {
    const ids = Int32Array.from(source.id);
    const numbers = table({ id: ids });
    const sum = () => helped(() => numbers.summarize((g) => ({ sum: g.sum((r) => r.id) })).sum);
    expect(sum()[0]).toBe((ROWS * (ROWS - 1)) / 2);
    ids.fill(2);
    expect(sum()).toEqual([ROWS * 2, expect.toSatisfy((units) => units > 0)]);
    expect(ids.buffer).toBeInstanceOf(ArrayBuffer);
  });

  it('give no result in shared memory', () => {
    const bytes = table({ id: source.id, key: column((row) => Uint8Array.of(row % 7)) }).where((r) => r.id.gt(5));
    const { id, long } = rows.memoize().toColumns();
    for (const array of [id, long, bytes.toArray()[2000].key]) expect(array.buffer).toBeInstanceOf(ArrayBuffer);
  });

  it('call a map on the calling thread, once for each value and in order, and let it run a query', () => {
    const seen = [];
    const size = (group) => seen.push(group) && rows.count((r) => r.group.eq(group));
    const [{ sum }, units] = helped(() => rows.summarize((g) => ({ sum: g.sum((r) => r.group.map(size)) })));
    expect(seen).toEqual([...new Set(source.group)]);
    expect(sum).toBe(seen.reduce((all, group) => all + source.group.filter((g) => g === group).length ** 2, 0));
    expect(units).toBeGreaterThan(0);
  });

  it("leave a user's comparer to the calling thread", () => {
    const parity = { equals: (a, b) => a % 2 === b % 2, hashCode: (n) => n % 2 };
    const query = rows.summarizeBy(
      (r) => r.id,
      (g) => ({ n: g.count() }),
      parity,
    );
    expect(query.toArray()).toEqual([0, 1].map((key) => ({ key, n: ROWS / 2 })));
  });

  it('throw the error of the first row that has one, and go on working', () => {
    const texts = table({ text: column((row) => (row === 1700 || row === 2900 ? `bad ${row}` : `${row}`)) });
    expect(() => texts.summarize((g) => ({ sum: g.sum((r) => r.text.toDecimal(0)) }))).toThrow(/bad 1700/);
    expect(helped(() => rows.count((r) => r.id.gt(9)))).toEqual([ROWS - 10, expect.toSatisfy((units) => units > 0)]);
  });

  it('serve several async queries at once, of which one is aborted', async () => {
    const queries = Object.values(QUERIES);
    const controller = new AbortController();
    const aborted = queries[0].toArrayAsync({ signal: controller.signal, onProgress: () => controller.abort('gone') });
    const all = Promise.all(queries.map((query) => query.toArrayAsync()));
    await expect(aborted).rejects.toBe('gone');
    expect(await all).toEqual(alone(() => queries.map((query) => query.toArray())));
  });
});
