// Long columns whose values change their nature along the way, so that chunks differ in form and indexes are made again.
import { isDeepStrictEqual } from 'node:util';
import { createIndex, groupIds, joinIndices, table } from 'hashlinq/columns';
import { expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';
import { random } from '../support/keys.js';

const SEEDS = Number(process.env.REGIME_SEEDS ?? 6);
const ROWS = 150_000;

const NUMBERS = [
  (row) => row,
  (row) => row >> 2,
  (row) => -row,
  (row) => 2 ** 31 - 70_000 + row,
  (_, x) => Math.floor(x * 7),
  (_, x) => 1000 + Math.floor(x * 300),
  (_, x) => Math.floor(x * 50_000) * 40_009 - 2 ** 30,
  (_, x) => Math.floor(x * 9000) / 100,
  (_, x) => Math.floor(x * 500) * 2 ** 40,
  (_, x) => Math.sqrt(Math.floor(x * 5000)),
  (row, x) => (x < 0.3 ? null : row >> 3),
  () => null,
];
const SPELLINGS = [
  (n) => n,
  (n) => `${n}`,
  (n) => `a rather long käy, number ${n}`,
  (n) => new Date(Math.floor(n) * 1000),
];

function columnOf(next, spell, length) {
  const pick = (items) => items[Math.floor(next() * items.length)];
  const values = [];
  while (values.length < length) {
    const [make, end] = [pick(NUMBERS), Math.min(values.length + pick([10, 9000, 65_536, 70_000]), length)];
    while (values.length < end) {
      const number = make(values.length, next());
      values.push(number === null ? null : spell(number + 0));
    }
  }
  return values.map((value) => (value instanceof Date && Number.isNaN(+value) ? null : value));
}

const plain = (value) => (value instanceof Date ? value.getTime() : value);

function rowsByKey(keys) {
  const rows = new Map();
  for (const [row, key] of keys.entries())
    if (rows.get(plain(key))?.push(row) === undefined) rows.set(plain(key), [row]);
  return rows;
}

function same(actual, expected, what) {
  const at = expected.findIndex((item, i) => !isDeepStrictEqual(item, actual[i]));
  expect([actual.length, actual[at]], `${what}, at ${at}`).toEqual([expected.length, expected[at]]);
}

describeEngines('columns that change along the way', () => {
  it.each(Array.from({ length: SEEDS }, (_, i) => i + 1))(
    'are grouped, joined and filtered as by a Map: seed %i',
    (seed) => {
      const next = random(seed);
      const spell = SPELLINGS[seed % SPELLINGS.length];
      const [key, other] = [columnOf(next, spell, ROWS), columnOf(next, spell, ROWS / 2)];
      const x = columnOf(next, (n) => Math.floor(n) % 2 ** 33 || 0, ROWS);
      const rows = table({ key, x, row: Int32Array.from(key.keys()) });

      const groups = [...rowsByKey(key).values()];
      const fields = (g) => ({
        n: g.count(),
        filled: g.count((r) => r.x.ge(0)),
        sum: g.sum((r) => r.x),
        top: g.max((r) => r.x),
      });
      const summaries = groups.map((own) => {
        const values = own.map((row) => x[row]).filter((value) => value !== null);
        const top = values.reduce((a, b) => (a === null || b > a ? b : a), null);
        const [filled, sum] = [values.filter((value) => value >= 0).length, values.reduce((a, b) => a + b, 0)];
        return { key: key[own[0]], n: own.length, filled, sum, top };
      });
      same(rows.summarizeBy((r) => r.key, fields).toArray(), summaries, 'summary');
      same(
        groupIds(key).firstRows,
        groups.map(([first]) => first),
        'groupIds',
      );
      const pairs = new Set(key.map((value, row) => `${plain(value)} ${x[row]}`));
      expect(
        rows
          .select((r) => ({ key: r.key, x: r.x }))
          .distinct()
          .count(),
      ).toBe(pairs.size);

      const inner = [...rowsByKey(other).values()]
        .flatMap((own) => own.slice(0, 1 + (seed % 2)))
        .sort((a, b) => a - b)
        .map((row) => other[row]);
      const matches = rowsByKey(inner);
      const joined = key.flatMap((value, row) =>
        ((value !== null && matches.get(plain(value))) || []).map((match) => [row, match]),
      );
      const zipped = ({ left, right }) => Array.from(left, (row, i) => [row, right[i]]);
      const side = table({ key: inner, row: Int32Array.from(inner.keys()) });
      const query = rows.join(
        side,
        (a) => a.key,
        (b) => b.key,
        (a, b) => ({ left: a.row, right: b.row }),
      );
      same(zipped(query.toColumns()), joined, 'join');
      same(zipped(joinIndices(key, inner)), joined, 'joinIndices');
      same(zipped(joinIndices(key, createIndex(inner))), joined, 'index');

      const bound = key.findLast((value) => value !== null) ?? spell(0);
      const below = [...key.keys()].filter((row) => key[row] !== null && key[row] <= bound);
      same(rows.where((r) => r.key.le(bound)).toColumns().row, below, 'where');
      const ranked = below.toSorted((a, b) => (key[a] < key[b] ? 1 : key[a] > key[b] ? -1 : 0)).slice(0, 20);
      same(
        rows
          .where((r) => r.key.le(bound))
          .orderByDescending((r) => r.key)
          .take(20)
          .memoize()
          .toColumns().row,
        ranked,
        'top',
      );
    },
    60_000,
  );
});
