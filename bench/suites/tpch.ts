import { nativeOnTpch } from '../contestants/native-duckdb.js';
import { shared } from '../data/shared.js';
import { type Cell, type Entry, type MeanTarget, type Race, speedUp, threadedSpeedUp } from '../harness/cell.js';
import { collectGarbage } from '../harness/memory.js';
import { race } from '../harness/race.js';
import { runOtherTableQueries } from '../queries/other-tables.js';
import * as asSqlReads from '../tpch/as-sql-reads.js';
import { idsOf, STYLE_TITLES, STYLES, type Style, type Suite } from '../tpch/cell-ids.js';
import { resultReader } from '../tpch/compare.js';
import { generateColumns, SMALLEST_SCALE, type Tables, toTables } from '../tpch/generate.js';
import { type QueryName, SQL } from '../tpch/sql.js';
import * as withCare from '../tpch/with-care.js';

const ROUNDS = 7;
const SUITES: readonly Suite[] = ['tpch', 'tpch-shuffled'];
const QUERIES: Record<Style, Record<QueryName, (tables: Tables) => object[]>> = { care: withCare, sql: asSqlReads };
/** The speed-ups over DuckDB on one thread that each query, and their geometric mean, are to reach. */
const LEAST = { care: 1, sql: 0.9 };
const MEAN = { tpch: { care: 2, sql: 1.5 }, 'tpch-shuffled': { care: 1.2, sql: 1.2 } };

function queryRace(suite: Suite, name: QueryName, style: Style): Race {
  const scale = process.env.BENCH_SMOKE ? SMALLEST_SCALE : 1;
  const columns = shared('columns', () => generateColumns({ scale, shuffled: suite !== 'tpch', sql: SQL[name] }));
  const read = shared('reader', resultReader);
  const hashlinq = async (): Promise<Entry<object[]>> => {
    await runOtherTableQueries();
    const tables = toTables(columns);
    const run = () => QUERIES[style][name](tables);
    await collectGarbage();
    const start = performance.now();
    const result = run();
    const first = performance.now() - start;
    read(result);
    return { run, read, first };
  };
  return {
    entrants: { hashlinq, ts: hashlinq, ...nativeOnTpch(columns, SQL[name], read) },
    rows: 6e6 * scale,
    rounds: ROUNDS,
    rival: 'native',
  };
}

function cellsOf(suite: Suite, name: QueryName): Cell[] {
  const isOneStyle = QUERIES.care[name] === QUERIES.sql[name];
  return STYLES.slice(0, isOneStyle ? 1 : undefined).map((style) => ({
    id: isOneStyle ? `${suite}/${name}` : `${suite}/${name}/${style}`,
    unit: 'ms',
    targets:
      suite === 'tpch'
        ? [speedUp(LEAST[style], 'native'), threadedSpeedUp(1, 'hashlinq'), threadedSpeedUp(0.9, 'nativeAll')]
        : [],
    onRequest: suite === 'tpch' ? ['ts'] : ['ts', 'nativeAll'],
    run: (options) => race(() => queryRace(suite, name, style), options),
  }));
}

export const tpchCells: Cell[] = SUITES.flatMap((suite) =>
  (Object.keys(SQL) as QueryName[]).flatMap((name) => cellsOf(suite, name)),
);

export const tpchMeans: MeanTarget[] = STYLES.flatMap((style): MeanTarget[] => {
  const onAllCores = {
    title: `tpch queries ${STYLE_TITLES[style]} on all cores`,
    ids: idsOf('tpch', style),
    of: 'threads',
  } as const;
  return [
    ...SUITES.map(
      (suite): MeanTarget => ({
        title: `${suite} queries ${STYLE_TITLES[style]}`,
        ids: idsOf(suite, style),
        rival: 'native',
        bound: MEAN[suite][style],
      }),
    ),
    { ...onAllCores, rival: 'hashlinq', bound: 1.5 },
    { ...onAllCores, rival: 'nativeAll', bound: 2 },
  ];
});
