import type { Table } from 'hashlinq/columns';
import { nativeEntrants } from '../contestants/native-duckdb.js';
import { columnsOf, dimension, type Table as Fields, facts, ROWS, readRows } from '../data/fields.js';
import { type Cell, type Entry, type Race, speedUp, summarize, type Target } from '../harness/cell.js';
import { checksumOf, flatten } from '../harness/checksum.js';
import { liveMegabytes } from '../harness/memory.js';
import { race } from '../harness/race.js';

// How a table's time and memory grow with its rows. It reads the columns in place.

async function tableOf<Row>(fields: Fields): Promise<Table<Row>> {
  const { table } = await import('hashlinq/columns');
  return table(await columnsOf(fields)) as Table<Row>;
}

function topRace(): Race {
  const x = facts(['id6', 'sparse']);
  const hashlinq = async (): Promise<Entry<ArrayLike<unknown>[]>> => {
    const rows = await tableOf<{ id6: number; sparse: number }>(x);
    return {
      run: () =>
        Object.values(
          rows
            .orderBy((r) => r.id6)
            .thenBy((r) => r.sparse)
            .take(10)
            .toColumns(),
        ),
      read: readRows,
    };
  };
  const native = nativeEntrants({ x }, 'SELECT id6, sparse FROM x ORDER BY id6, sparse LIMIT 10', readRows);
  return { entrants: { hashlinq, ts: hashlinq, ...native }, rows: ROWS, rival: 'native' };
}

/** A filter, a join to a small table, and a summary of few groups. */
export async function streamQuery(rows: number): Promise<() => Table<object>> {
  const x = await tableOf<{ id4: number; id6: number; v1: number }>(facts(['id4', 'id6', 'v1'], rows));
  const y = await tableOf<{ id6: number; v2: number }>(dimension('id6'));
  return () =>
    x
      .where((a) => a.v1.gt(1))
      .join(
        y,
        (a) => a.id6,
        (b) => b.id6,
        (a, b) => ({ group: a.id4, amount: b.v2.times(a.v1) }),
      )
      .summarizeBy(
        (r) => r.group,
        (g) => ({ total: g.sum((r) => r.amount), n: g.count() }),
      );
}

async function streamEntry(rows: number): Promise<Entry> {
  const query = await streamQuery(rows);
  return { run: () => query().toArray(), read: flatten };
}

function streamRace(rows: number): Race {
  const hashlinq = () => streamEntry(rows);
  return { entrants: { hashlinq, ts: hashlinq }, rows };
}

/** What the query has allocated by its end, the kernel's instance included. Anything of full length would still be there. */
function memoryCell(size: string, rows: number): Cell {
  return {
    id: `tables/memory/${size}`,
    title: `Memory beyond the inputs: filter, join and summary of ${size} rows`,
    unit: 'MB',
    targets: [{ measure: 'value', bound: 16 }],
    isolated: ['hashlinq'],
    async run() {
      const [warmUp, entry] = [await streamEntry(ROWS / 10), await streamEntry(rows)];
      const before = await liveMegabytes();
      // Code that is not yet compiled leaves garbage.
      warmUp.run();
      await liveMegabytes();
      const result = entry.run();
      const { heapUsed, external } = process.memoryUsage();
      return { hashlinq: summarize([(heapUsed + external) / 1e6 - before], checksumOf(entry.read(result))) };
    },
  };
}

function timed(id: string, title: string, makeRace: () => Race, ...targets: Target[]): Cell {
  return {
    id: `tables/${id}`,
    title,
    unit: 'ms',
    targets,
    onRequest: ['ts'],
    run: (options) => race(makeRace, options),
  };
}

export const tableScaleCells: Cell[] = [
  timed('top-ten/5M', 'The first ten of 5M rows, by two keys', topRace, speedUp(1, 'native')),
  timed('stream/5M', 'Filter 5M rows, join to 45k, and sum by 100 groups', () => streamRace(ROWS)),
  timed('stream/50M', 'The same on 50M rows', () => streamRace(ROWS * 10), {
    measure: 'cost',
    bound: 12,
    rival: 'hashlinq',
    rivalCell: 'tables/stream/5M',
  }),
  memoryCell('5M', ROWS),
  memoryCell('50M', ROWS * 10),
];
