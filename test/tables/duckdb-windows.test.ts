import { from } from 'hashlinq';
import { table } from 'hashlinq/columns';
import { expect, it } from 'vitest';
import { askDuckDb, rounded } from '../support/duckdb.js';
import { describeEngines } from '../support/engines.js';
import { random } from '../support/keys.js';
import { inShortRanges } from '../support/ranges.js';

const next = random(30);
const orNull = (count) => (next() < 0.1 ? null : Math.floor(next() * count));
const rowsOf = (length) =>
  Array.from({ length }, () => ({ k: orNull(9), t: orNull(60), x: orNull(1000), y: orNull(3) }));
const COLUMNS = { k: 'DOUBLE', t: 'DOUBLE', x: 'DOUBLE', y: 'DOUBLE' };
const [rows, quotes] = [
  rowsOf(2000),
  from(rowsOf(300))
    .distinctBy((r) => [r.k, r.t])
    .toArray(),
];
const [k, t, x, y] = Object.keys(COLUMNS).map((name) => (r) => r[name]);
const valuesOf = (records) => rounded(records.map(Object.values));

const order = 'PARTITION BY k ORDER BY t DESC NULLS LAST, y NULLS FIRST';
const [windows, ranges, moments, matches] = await askDuckDb(
  { a: [COLUMNS, rows], b: [COLUMNS, quotes] },
  `SELECT rank() OVER (${order}), dense_rank() OVER (${order}), lag(x, 2) OVER (${order}, i),
     coalesce(sum(x) OVER (${order}, i ROWS BETWEEN 3 PRECEDING AND 1 PRECEDING), 0),
     max(x) OVER (${order}, i ROWS BETWEEN 2 FOLLOWING AND 4 FOLLOWING), avg(x) OVER (${order})
   FROM a ORDER BY i`,
  'SELECT count(*) OVER (PARTITION BY k ORDER BY t NULLS FIRST RANGE BETWEEN 6 PRECEDING AND 1 FOLLOWING) FROM a ORDER BY i',
  `SELECT k, covar_samp(x, y), corr(x, y), nullif(corr(x, k), 'NaN') FROM a GROUP BY k ORDER BY min(i)`,
  // DuckDB takes a null time for the latest.
  'SELECT if(a.t IS NULL, NULL, b.x) FROM a ASOF LEFT JOIN b ON a.k = b.k AND a.t >= b.t ORDER BY a.i',
);

describeEngines('tables and rows give what native DuckDB gives', () => {
  it('for windows with several keys, and frames beside their row', () => {
    const options = { partitionBy: k, orderBy: (r) => [r.t, r.y], descending: [true, false] };
    const fields = (w) => ({
      rank: w.rank(),
      dense: w.denseRank(),
      lag: w.lag(x, 2),
      before: w.sum(x, { preceding: 3, following: -1 }),
      after: w.max(x, { preceding: -2, following: 4 }),
      mean: w.average(x, { range: true }),
    });
    expect(valuesOf(table(rows).over(options, fields).toArray()).map((row) => row.slice(4))).toEqual(rounded(windows));
    expect(
      valuesOf(
        from(rows)
          .over(options, fields)
          .select(([, values]) => values)
          .toArray(),
      ),
    ).toEqual(rounded(windows));
  });

  it('for a range', () => {
    const counted = table(rows).over({ partitionBy: k, orderBy: t }, (w) => ({
      n: w.count({ range: true, preceding: 6, following: 1 }),
    }));
    expect([...counted.toColumns().n]).toEqual(ranges.flat());
  });

  it('for covariances and correlations, also from merged ranges', () => {
    const fields = (g) => ({
      covariance: g.covariance(x, y),
      correlation: g.correlation(x, y),
      constant: g.correlation(x, k),
    });
    const summary = () => valuesOf(table(rows).summarizeBy(k, fields).toArray());
    expect(summary()).toEqual(rounded(moments));
    expect(inShortRanges(summary, { areApart: true })).toEqual(rounded(moments));
    expect(valuesOf(from(rows).summarizeBy(k, fields).toArray())).toEqual(rounded(moments));
    for (const source of [table(rows).take(1), from(rows).take(1)])
      expect(source.summarize(fields)).toEqual({ covariance: null, correlation: null, constant: null });
  });

  it('for an as-of join', () => {
    const joined = table(rows).asofJoin(
      table(quotes),
      { outerKey: k, innerKey: k, outerTime: t, innerTime: t },
      (_, q) => ({ x: q.x }),
    );
    expect(joined.toColumns().x).toEqual(matches.flat());
  });
});
