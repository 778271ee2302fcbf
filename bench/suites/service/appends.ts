import type { Table } from 'hashlinq/columns';
import { type Account, madeUpAccounts } from '../../../examples/enrich/accounts.js';
import { scaled } from '../../data/tables.js';
import type { Cell, Entry, Race } from '../../harness/cell.js';
import { flatten } from '../../harness/checksum.js';
import { liveMegabytes } from '../../harness/memory.js';
import { sizeName } from '../row-cell.js';
import { atMost, measured, raced } from './cells.js';

const BATCH_ROWS = 10;
const TIMED_APPENDS = 5000;
const APPENDS = scaled(100_000);
const APPENDS_PER_QUERY = 10;
const ROUNDS = scaled(1_000_000);
const WINDOW_ROWS = 100;

const creditOf = (rows: Table<Account>, id: number): number => rows.first((a) => a.id.eq(id)).credit;

async function madeAtOnce(rows: number): Promise<Table<Account>> {
  const { table } = await import('hashlinq/columns');
  const made = table(madeUpAccounts(0, rows)).indexBy((a) => a.id);
  made.count();
  return made;
}

async function madeByAppends(appends: number): Promise<Table<Account>> {
  const { table } = await import('hashlinq/columns');
  let live = await madeAtOnce(0);
  for (let i = 0; i < appends; i++) {
    live = live.concat(table([...madeUpAccounts(i * BATCH_ROWS, BATCH_ROWS)]));
    if ((i + 1) % APPENDS_PER_QUERY === 0) creditOf(live, i);
  }
  return live;
}

/** The time includes `table(batch)`, and the query at the end that brings the index up to date. */
function appendCell(size: number): Cell {
  return measured(
    [`append/${sizeName(size)}`, `Append 10 records to ${sizeName(size)} rows with an index`],
    { targets: [atMost(0.1)] },
    async () => {
      const { table } = await import('hashlinq/columns');
      const rows = scaled(size);
      await madeByAppends(TIMED_APPENDS);
      let live = await madeAtOnce(rows);
      const batches = Array.from({ length: TIMED_APPENDS }, (_, i) => [
        ...madeUpAccounts(rows + i * BATCH_ROWS, BATCH_ROWS),
      ]);
      const start = performance.now();
      for (const batch of batches) live = live.concat(table(batch));
      const credit = creditOf(live, rows + 1);
      return [(performance.now() - start) / TIMED_APPENDS, [credit]];
    },
  );
}

function summaryEntry(rows: Table<Account>): Entry {
  const query = rows
    .where((a) => a.plan.ne('free'))
    .summarizeBy(
      (a) => a.country,
      (g) => ({ n: g.count(), credit: g.sum((a) => a.credit) }),
    );
  return { run: () => query.toArray(), read: flatten };
}

async function summaryRace(): Promise<Race> {
  const hashlinq = async () => summaryEntry(await madeByAppends(APPENDS));
  const once = async () => summaryEntry(await madeAtOnce(APPENDS * BATCH_ROWS));
  // A query is short beside a collection of the heap, so it takes turns as a small one does.
  return { entrants: { hashlinq, once }, rows: 1 };
}

/** Each round adds a row with a new string and drops the oldest, by `skip` and by `where` in turn. */
async function windowGrowth(): Promise<[number, number[]]> {
  const { table } = await import('hashlinq/columns');
  const rowOf = (id: number) => ({ id, name: `name ${id}` });
  let live = table(Array.from({ length: WINDOW_ROWS }, (_, id) => rowOf(id)));
  let early = 0;
  for (let round = 0; round < ROUNDS; round++) {
    if (round === ROUNDS / 10) early = await liveMegabytes();
    const longer = live.concat(table([rowOf(WINDOW_ROWS + round)]));
    live = (round % 2 === 0 ? longer.skip(1) : longer.where((r) => r.id.gt(round))).memoize();
    if (round % APPENDS_PER_QUERY === 0) live.count();
  }
  live.count();
  return [Math.max((await liveMegabytes()) - early, 0), [live.first().id]];
}

export const appendCells: Cell[] = [
  appendCell(100_000),
  appendCell(10_000_000),
  raced(['appended/summary', 'Filter and sum 1M rows that came in 100,000 appends'], summaryRace, atMost(1.5, 'once')),
  measured(
    ['appended/memory', 'Memory of those rows and their index'],
    { unit: 'MB', targets: [atMost(1.5, 'once')], isolated: ['hashlinq', 'once'] },
    async (name) => {
      await madeByAppends(APPENDS / 100);
      const before = await liveMegabytes();
      const rows = await (name === 'once' ? madeAtOnce(APPENDS * BATCH_ROWS) : madeByAppends(APPENDS));
      return [(await liveMegabytes()) - before, flatten(summaryEntry(rows).run())];
    },
  ),
  measured(
    ['window', 'Growth of memory in the last 900,000 of a million rounds of a rolling window'],
    { unit: 'MB', targets: [atMost(1)] },
    windowGrowth,
  ),
];
