import type { Table } from 'hashlinq/columns';
import { ROWS } from '../../data/fields.js';
import { scatter } from '../../data/random.js';
import type { Cell, Race, Target } from '../../harness/cell.js';
import { flatten } from '../../harness/checksum.js';
import { collectGarbage } from '../../harness/memory.js';
import { streamQuery } from '../tables-scale.js';
import { atMost, measured, raced } from './cells.js';

const STREAM_ROWS = ROWS * 6;

type Facts = Table<{ sparse: number; id4: number; v1: number }>;

async function twinRace(): Promise<Race> {
  const query = await streamQuery(STREAM_ROWS);
  return {
    entrants: {
      hashlinq: () => ({ run: () => query().toArrayAsync(), read: flatten, async: true }),
      sync: () => ({ run: () => query().toArray(), read: flatten }),
    },
    rows: STREAM_ROWS,
  };
}

/** The longest time between two turns of the event loop, in the second run of a query. */
function holdCell(id: string, work: string, prepare: () => Promise<() => Table<object>>, ...targets: Target[]): Cell {
  return measured([`hold/${id}`, `Longest hold of the event loop: ${work}`], { targets }, async () => {
    const query = await prepare();
    await query().toColumnsAsync();
    await collectGarbage();
    let [longest, last, isDone] = [0, performance.now(), false];
    const result = query()
      .toColumnsAsync()
      .finally(() => {
        isDone = true;
      });
    while (!isDone) {
      await new Promise(setImmediate);
      longest = Math.max(longest, performance.now() - last);
      last = performance.now();
    }
    return [longest, Object.values(await result).map((values) => (values as ArrayLike<unknown>).length)];
  });
}

/** `sparse` has a different value in each row. */
function onFacts(query: (rows: Facts) => Table<object>): () => Promise<() => Table<object>> {
  return async () => {
    const { table } = await import('hashlinq/columns');
    const sparse = new Int32Array(ROWS).map((_, row) => scatter(row));
    const rows: Facts = table({ sparse, id4: sparse.map((n) => n % 100), v1: sparse.map((n) => n % 7) });
    return () => query(rows);
  };
}

export const sliceCells: Cell[] = [
  raced(['async', 'Filter, join and summary of 30M rows, by `toArrayAsync`'], twinRace, atMost(1.15, 'sync')),
  holdCell('stream', 'that query', () => streamQuery(STREAM_ROWS), atMost(25)),
  holdCell(
    'index',
    'filling an index of 5M rows',
    onFacts((rows) => rows.indexBy((r) => r.sparse).take(1)),
  ),
  holdCell(
    'groups',
    'a summary of 5M groups',
    onFacts((rows) =>
      rows.summarizeBy(
        (r) => r.sparse,
        (g) => ({ total: g.sum((r) => r.v1) }),
      ),
    ),
  ),
  holdCell(
    'join',
    'a join that hashes 5M rows',
    onFacts((rows) =>
      rows.join(
        rows,
        (a) => a.sparse,
        (b) => b.sparse,
        (_, b) => ({ v1: b.v1 }),
      ),
    ),
  ),
  holdCell(
    'sort',
    'a sort of 5M rows',
    onFacts((rows) => rows.orderBy((r) => r.sparse)),
  ),
  holdCell(
    'window',
    'a window on 5M rows',
    onFacts((rows) =>
      rows.over({ partitionBy: (r) => r.id4, orderBy: (r) => r.sparse }, (w) => ({ total: w.sum((r) => r.v1) })),
    ),
  ),
];
