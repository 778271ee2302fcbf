// biome-ignore-all format: a query on each line
import type { GroupTables } from './generate.js';
import type { Question } from './question.js';

export const GROUPS = {
  q1: {
    title: 'Sum by a string of 100 values',
    table: ({ x }) => x.summarizeBy(({ id1 }) => ({ id1 }), (g) => ({ v1: g.sum((r) => r.v1) })),
    sql: 'SELECT id1, sum(v1) AS v1 FROM x GROUP BY id1',
    polars: ({ x }, { col }) => x.groupBy('id1').agg(col('v1').sum()),
  },
  q2: {
    title: 'Sum by two such strings',
    table: ({ x }) => x.summarizeBy(({ id1, id2 }) => ({ id1, id2 }), (g) => ({ v1: g.sum((r) => r.v1) })),
    sql: 'SELECT id1, id2, sum(v1) AS v1 FROM x GROUP BY id1, id2',
    polars: ({ x }, { col }) => x.groupBy(['id1', 'id2']).agg(col('v1').sum()),
  },
  q3: {
    title: 'Sum and mean by a string of 100k values',
    table: ({ x }) => x.summarizeBy(({ id3 }) => ({ id3 }), (g) => ({ v1: g.sum((r) => r.v1), v3: g.average((r) => r.v3) })),
    sql: 'SELECT id3, sum(v1) AS v1, avg(v3) AS v3 FROM x GROUP BY id3',
    polars: ({ x }, { col }) => x.groupBy('id3').agg(col('v1').sum(), col('v3').mean()),
  },
  q4: {
    title: 'Three means by an int of 100 values',
    table: ({ x }) => x.summarizeBy(({ id4 }) => ({ id4 }), (g) => ({ v1: g.average((r) => r.v1), v2: g.average((r) => r.v2), v3: g.average((r) => r.v3) })),
    sql: 'SELECT id4, avg(v1) AS v1, avg(v2) AS v2, avg(v3) AS v3 FROM x GROUP BY id4',
    polars: ({ x }, { col }) => x.groupBy('id4').agg(col('v1').mean(), col('v2').mean(), col('v3').mean()),
  },
  q5: {
    title: 'Three sums by an int of 100k values',
    table: ({ x }) => x.summarizeBy(({ id6 }) => ({ id6 }), (g) => ({ v1: g.sum((r) => r.v1), v2: g.sum((r) => r.v2), v3: g.sum((r) => r.v3) })),
    sql: 'SELECT id6, sum(v1) AS v1, sum(v2) AS v2, sum(v3) AS v3 FROM x GROUP BY id6',
    polars: ({ x }, { col }) => x.groupBy('id6').agg(col('v1').sum(), col('v2').sum(), col('v3').sum()),
  },
  q6: {
    title: 'Median and deviation by two ints',
    table: ({ x }) => x.summarizeBy(({ id4, id5 }) => ({ id4, id5 }), (g) => ({ median: g.median((r) => r.v3), sd: g.standardDeviation((r) => r.v3) })),
    sql: 'SELECT id4, id5, median(v3) AS median, stddev(v3) AS sd FROM x GROUP BY id4, id5',
    polars: ({ x }, { col }) => x.groupBy(['id4', 'id5']).agg(col('v3').median().alias('median'), col('v3').std().alias('sd')),
  },
  q7: {
    title: 'Max less min by a string of 100k values',
    table: ({ x }) => x.summarizeBy(({ id3 }) => ({ id3 }), (g) => ({ spread: g.max((r) => r.v1).minus(g.min((r) => r.v2)) })),
    sql: 'SELECT id3, max(v1) - min(v2) AS spread FROM x GROUP BY id3',
    polars: ({ x }, { col }) => x.groupBy('id3').agg(col('v1').max().sub(col('v2').min()).alias('spread')),
  },
  q8: {
    title: 'The largest two of each of 100k groups',
    table: ({ x }) => x
      .over({ partitionBy: (r) => r.id6, orderBy: (r) => r.v3, descending: true }, (w) => ({ place: w.rowNumber() }))
      .where((r) => r.place.le(2))
      .select(({ id6, v3 }) => ({ id6, v3 })),
    sql: 'SELECT id6, unnest(max(v3, 2)) AS v3 FROM x GROUP BY id6',
    // nodejs-polars has no `top_k`.
    polars: ({ x }, { col }) => x.groupBy('id6').agg(col('v3').sort({ descending: true }).head(2)).explode('v3'),
  },
  q9: {
    title: 'Squared correlation by a string and an int',
    table: ({ x }) => x
      .summarizeBy(({ id2, id4 }) => ({ id2, id4 }), (g) => ({ r: g.correlation((r) => r.v1, (r) => r.v2) }))
      .select(({ id2, id4, r }) => ({ id2, id4, r2: r.times(r) })),
    sql: 'SELECT id2, id4, pow(corr(v1, v2), 2) AS r2 FROM x GROUP BY id2, id4',
    polars: ({ x }, { pearsonCorr }) => x.groupBy(['id2', 'id4']).agg(pearsonCorr('v1', 'v2').pow(2).alias('r2')),
  },
  q10: {
    title: 'Sum and count by six keys',
    table: ({ x }) => x.summarizeBy(({ id1, id2, id3, id4, id5, id6 }) => ({ id1, id2, id3, id4, id5, id6 }), (g) => ({ v3: g.sum((r) => r.v3), n: g.count() })),
    sql: 'SELECT id1, id2, id3, id4, id5, id6, sum(v3) AS v3, count(*) AS n FROM x GROUP BY ALL',
    polars: ({ x }, { col, len }) => x.groupBy(['id1', 'id2', 'id3', 'id4', 'id5', 'id6']).agg(col('v3').sum(), len().alias('n')),
  },
} satisfies Record<string, Question<GroupTables>>;
