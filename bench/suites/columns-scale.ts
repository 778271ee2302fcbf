import type { ColumnAggregate } from 'hashlinq/columns';
import { nativeEntrants } from '../contestants/native-duckdb.js';
import { columnsOf, dimension, type FieldName, facts, ROWS, readRows, type Table } from '../data/fields.js';
import type { Entry, Race } from '../harness/cell.js';
import { type Cell, speedUp, summarize, type Target } from '../harness/cell.js';
import { checksumOf } from '../harness/checksum.js';
import { liveMegabytes } from '../harness/memory.js';
import { race } from '../harness/race.js';

type Result = readonly ArrayLike<unknown>[];
type Aggregate = readonly ['sum' | 'average', FieldName];

const SQL_NAMES = { sum: 'sum', average: 'avg' };
const PROBE_ROWS = 1000;

/** The keys of the groups are part of the result, as they are in SQL. */
async function summaryEntry(
  table: Table,
  keys: readonly FieldName[],
  aggregates: readonly Aggregate[],
): Promise<Entry<Result>> {
  const { gather, summarizeBy } = await import('hashlinq/columns');
  const columns = await columnsOf(table);
  const keyColumns = keys.map((name) => columns[name]);
  const run = (): Result => {
    const { firstRows, ...fields } = summarizeBy(
      keyColumns,
      (g): Record<`field${number}`, ColumnAggregate<ArrayLike<number>>> => {
        return Object.fromEntries(aggregates.map(([kind, name], i) => [`field${i}`, g[kind](columns[name])]));
      },
    );
    return [...keyColumns.map((column) => gather(column, firstRows)), ...Object.values(fields)];
  };
  return { run, read: readRows };
}

function tableFor(keys: readonly FieldName[], aggregates: readonly Aggregate[], rows = ROWS): Table {
  return facts([...keys, ...aggregates.map(([, name]) => name)], rows);
}

function summaryRace(keys: readonly FieldName[], aggregates: readonly Aggregate[], rows = ROWS): Race {
  const x = tableFor(keys, aggregates, rows);
  const hashlinq = () => summaryEntry(x, keys, aggregates);
  const sql = `SELECT ${keys}, ${aggregates.map(([kind, name]) => `${SQL_NAMES[kind]}(${name})`)} FROM x GROUP BY ${keys}`;
  const native = rows === ROWS ? nativeEntrants({ x }, sql, readRows) : {};
  return { entrants: { hashlinq, ts: hashlinq, ...native }, rows, rival: 'native' };
}

/** Each run has rows of its own, so that their part of the index is not still in the cache. */
function probeRace(isIndexed: boolean): Race {
  const hashlinq = async (): Promise<Entry<Int32Array>> => {
    const { createIndex, joinIndices } = await import('hashlinq/columns');
    const keys = dimension('sparse', 1).sparse.integers;
    const rows = facts(['sparse']).sparse.integers;
    const right = isIndexed ? createIndex(keys) : keys;
    let start = 0;
    const run = (): Int32Array => {
      start = (start + PROBE_ROWS) % rows.length;
      return joinIndices(rows.subarray(start, start + PROBE_ROWS), right).right;
    };
    const read = (matches: Int32Array): number[] => {
      if (matches.some((match, row) => keys[match] !== rows[start + row]))
        throw new Error('The join paired unequal keys.');
      return [matches.length];
    };
    return { run, read };
  };
  return { entrants: { hashlinq, ts: hashlinq }, rows: PROBE_ROWS };
}

function timed(
  id: string,
  title: string,
  makeRace: () => Race,
  targets: readonly Target[] = [speedUp(1, 'native')],
): Cell {
  return {
    id: `columns/${id}`,
    title,
    unit: 'ms',
    targets,
    onRequest: ['ts'],
    run: (options) => race(makeRace, options),
  };
}

const SUM: Aggregate[] = [['sum', 'v1']];
const SUM_AND_MEAN: Aggregate[] = [...SUM, ['average', 'v3']];

/** What a summary has allocated by its end. Anything of full length would still be there. */
const memoryCell: Cell = {
  id: 'columns/memory/summary',
  title: 'Memory beyond the input: sum and mean by two strings of 100 values',
  unit: 'MB',
  targets: [{ measure: 'value', bound: 10 }],
  isolated: ['hashlinq'],
  async run() {
    const keys = ['id1', 'id2'] as const;
    const warmUp = await summaryEntry(tableFor(keys, SUM_AND_MEAN, ROWS / 10), keys, SUM_AND_MEAN);
    const entry = await summaryEntry(tableFor(keys, SUM_AND_MEAN), keys, SUM_AND_MEAN);
    const before = await liveMegabytes();
    // Code that is not yet compiled leaves garbage. The kernel's instance, which this makes, still counts.
    warmUp.run();
    await liveMegabytes();
    const result = entry.run() as Result;
    const { heapUsed, external } = process.memoryUsage();
    return { hashlinq: summarize([(heapUsed + external) / 1e6 - before], checksumOf(warmUp.read(result))) };
  },
};

export const scaleCells: Cell[] = [
  timed('mean-by-50k-ints/5M', 'Sum and mean by an int of 50k values', () => summaryRace(['id6'], SUM_AND_MEAN)),
  timed('mean-with-nulls/5M', 'Sum and mean by an int of 50k values, with 5% nulls', () =>
    summaryRace(['id6OrNull'], [...SUM, ['average', 'v3OrNull']]),
  ),
  timed(
    'ten-times-the-rows/50M',
    'Sum and mean by an int of 50k values, on 50M rows',
    () => summaryRace(['id6'], SUM_AND_MEAN, ROWS * 10),
    [{ measure: 'cost', bound: 12, rival: 'hashlinq', rivalCell: 'columns/mean-by-50k-ints/5M' }],
  ),
  timed('probe-keys/1k', 'Join 1,000 rows to 1M keys', () => probeRace(false), []),
  timed('probe-index/1k', 'The same to an index of those keys', () => probeRace(true), [
    { ...speedUp(30, 'hashlinq'), rivalCell: 'columns/probe-keys/1k' },
  ]),
  memoryCell,
];
