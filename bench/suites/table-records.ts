// What it costs to read a large result as records.
import { shared } from '../data/shared.js';
import { scaled } from '../data/tables.js';
import type { Cell, Race } from '../harness/cell.js';
import { flatten } from '../harness/checksum.js';
import { race } from '../harness/race.js';
import { runOtherTableQueries } from '../queries/other-tables.js';
import { type Columns, generateColumns, type Tables, toTables } from '../tpch/generate.js';

const ORDERS_AT_SCALE_1 = 1_500_000;
const SQL = 'SELECT o_orderkey, o_totalprice, c_name, c_acctbal FROM orders JOIN customer ON o_custkey = c_custkey';

function onTables({ orders, customer }: Tables): object[] {
  return orders
    .join(
      customer,
      (o) => o.o_custkey,
      (c) => c.c_custkey,
      (o, c) => ({ order: o.o_orderkey, price: o.o_totalprice, name: c.c_name, balance: c.c_acctbal }),
    )
    .toArray();
}

function byHand({ orders, customer }: Record<string, Columns>): object[] {
  const { o_orderkey, o_custkey, o_totalprice } = orders;
  const { c_custkey, c_name, c_acctbal } = customer;
  const rowOf = new Map<unknown, number>();
  for (let row = 0; row < c_custkey.length; row++) rowOf.set(c_custkey[row], row);
  const records = new Array<object>(o_custkey.length);
  let count = 0;
  for (let i = 0; i < o_custkey.length; i++) {
    const row = rowOf.get(o_custkey[i]);
    if (row === undefined) continue;
    records[count++] = { order: o_orderkey[i], price: o_totalprice[i], name: c_name[row], balance: c_acctbal[row] };
  }
  records.length = count;
  return records;
}

/** One record in a hundred, since the checksum of all would take longer than the race. */
const read = (records: unknown): number[] => flatten((records as object[]).filter((_, row) => row % 100 === 0));

function recordsRace(): Race {
  const rows = scaled(1_000_000);
  const columns = shared('columns', () => generateColumns({ scale: rows / ORDERS_AT_SCALE_1, sql: SQL }));
  const hashlinq = async () => {
    await runOtherTableQueries();
    const tables = toTables(columns);
    return { run: () => onTables(tables), read };
  };
  return { entrants: { hashlinq, ts: hashlinq, hand: () => ({ run: () => byHand(columns), read }) }, rows, rounds: 11 };
}

export const tableRecordsCell: Cell = {
  id: 'tables/join/records',
  title: 'Join 1M rows to 100k, into records of four fields with `toArray()`',
  unit: 'ms',
  targets: [{ measure: 'cost', bound: 2, rival: 'hand' }],
  onRequest: ['ts'],
  run: (options) => race(recordsRace, options),
};
