import { DuckDBInstance } from '@duckdb/node-api';
import * as arrow from 'apache-arrow';
import { createIndex, joinIndices, summarizeBy } from 'hashlinq/columns';
import { expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';
import { chunked } from './support.js';

const connection = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
const ask = async (sql) => (await connection.runAndReadAll(sql)).getColumnsObjectJS();

const draw = (salt, count) => `(hash(range, ${salt}) % ${count})::INT`;
const orNull = (salt, value) => `CASE WHEN ${draw(salt, 13)} > 0 THEN ${value} END`;
await ask(`CREATE TABLE t AS SELECT range::INT AS pos,
  ${orNull(1, `${draw(2, 900)} - 50`)} AS small,
  ${orNull(3, `9007199254740992 + ${draw(4, 700)}::BIGINT`)} AS big,
  ${orNull(5, `CASE WHEN ${draw(6, 50)} = 0 THEN 'NaN'::DOUBLE ELSE ${draw(7, 600)} / 8 END`)} AS fraction,
  ${orNull(8, `repeat('é', ${draw(9, 12)}) || ${draw(10, 60)}`)} AS name,
  ${orNull(11, `'tag ' || ${draw(12, 5)}`)} AS tag,
  ${orNull(13, `1e6::DOUBLE + ${draw(14, 1000)} / 16`)} AS amount,
  ${orNull(15, `${draw(16, 1000)}::BIGINT * 4000000`)} AS cents
  FROM range(13000)`);

const TYPES = {
  small: new arrow.Int16(),
  big: new arrow.Int64(),
  fraction: new arrow.Float64(),
  name: new arrow.Utf8(),
  tag: new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8()),
  amount: new arrow.Float64(),
  cents: new arrow.Int64(),
};
const values = await ask('FROM t ORDER BY pos');
const t = Object.fromEntries(Object.entries(TYPES).map(([name, type]) => [name, chunked(values[name], type)]));
const KEYS = [
  ['small'],
  ['big'],
  ['fraction'],
  ['name'],
  ['tag'],
  ['tag', 'name'],
  ['small', 'big', 'fraction', 'tag'],
];

describeEngines('against DuckDB', () => {
  it.each(KEYS.map((keys) => [keys]))('summarizeBy %j', async (keys) => {
    const expected = await ask(`SELECT min(pos) AS firstRows, count(*) AS n, count(DISTINCT name) AS names,
      coalesce(sum(cents), 0) AS total, coalesce(sum(fraction), 0) AS spoilt, avg(amount) AS mean, min(small) AS low,
      max(cents) AS high, median(amount) AS middle, quantile_cont(amount, 0.95) AS p95, var_samp(amount) AS spread,
      stddev_samp(small) AS deviation FROM t GROUP BY ${keys} ORDER BY 1`);
    const summary = summarizeBy(
      keys.map((name) => t[name]),
      (g) => ({
        n: g.count(),
        names: g.countDistinct(t.name),
        total: g.sum(t.cents),
        spoilt: g.sum(t.fraction),
        mean: g.average(t.amount),
        low: g.min(t.small),
        high: g.max(t.cents),
        middle: g.median(t.amount),
        p95: g.quantile(0.95, t.amount),
        spread: g.variance(t.amount),
        deviation: g.standardDeviation(t.small),
      }),
    );
    for (const [name, column] of Object.entries(expected)) {
      const tolerance = ['spread', 'deviation'].includes(name) ? 1e-8 : 1e-14;
      const wanted = column.map((value) => Number(value ?? Number.NaN));
      const differs = (value, id) => !Object.is(value, wanted[id]) && !(Math.abs(value / wanted[id] - 1) < tolerance);
      expect([summary[name].length, summary[name].findIndex(differs)], name).toEqual([wanted.length, -1]);
    }
  });

  it.each(KEYS.filter((keys) => `${keys}` !== 'tag').map((keys) => [keys]))('joinIndices %j', async (keys) => {
    const left = keys.map((name) => t[name].slice(0, 5000));
    const right = keys.map((name) => t[name].slice(4800, 5300));
    const index = createIndex(right);
    // Nulls within a key of several columns match each other.
    const on = keys
      .map((name) => `l.${name} ${keys.length > 1 ? 'IS NOT DISTINCT FROM' : '='} r.${name}`)
      .join(' AND ');
    for (const kind of ['inner', 'left', 'right', 'full', 'anti']) {
      const inner = kind === 'anti' ? 'NULL' : 'r.pos - 4800';
      const expected = await ask(`SELECT coalesce(l.pos, -1) AS a, coalesce(${inner}, -1) AS b
        FROM (FROM t WHERE pos < 5000) l ${kind} JOIN (FROM t WHERE pos >= 4800 AND pos < 5300) r ON ${on}
        ORDER BY ${kind === 'right' ? 'b, a' : 'l.pos NULLS LAST, b'}`);
      for (const side of [right, index]) {
        const pairs = joinIndices(left, side, { kind });
        expect(`${pairs.left} ${pairs.right}` === `${expected.a} ${expected.b}`, kind).toBe(true);
      }
    }
  });
});
