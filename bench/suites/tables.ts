import * as flightTables from '../../examples/flight-tables.js';
import * as flightsByHand from '../../examples/support/with-map.js';
import { openDuckDb } from '../contestants/duckdb.js';
import { loadPeer } from '../contestants/load-peer.js';
import { nativeOnRecords } from '../contestants/native-duckdb.js';
import { loadFlightTables } from '../data/flights.js';
import { type Cell, type MeanTarget, type Race, speedUp } from '../harness/cell.js';
import { flatten } from '../harness/checksum.js';
import { race } from '../harness/race.js';
import * as arquero from '../queries/arquero.js';
import { runOtherTableQueries } from '../queries/other-tables.js';
import * as sql from '../queries/sql.js';

type Records = Record<string, readonly object[]>;
type Name = keyof typeof sql;

const ROUNDS = 11;
const SQL: Record<Name, string> = sql;
const ARQUERO: Record<Name, arquero.ArqueroQuery> = arquero;
const ON_TABLES: Record<Name, (tables: never) => object[]> = flightTables;
const BY_HAND: Record<Name, (tables: never) => object[]> = flightsByHand;

function mapValues<V, R>(record: Record<string, V>, convert: (value: V) => R): Record<string, R> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, convert(value)]));
}

/** Typed arrays for the numbers, which is the form that the other libraries read fastest. */
function toColumns(rows: readonly object[]): Record<string, Int32Array | Float64Array | string[]> {
  const columns = Object.keys(rows[0]).map((name) => {
    const values = rows.map((row) => row[name as never] as unknown);
    if (typeof values[0] === 'string') return [name, values];
    return [
      name,
      values.every(Number.isInteger) ? Int32Array.from(values as number[]) : Float64Array.from(values as number[]),
    ];
  });
  return Object.fromEntries(columns);
}

/** A count is a bigint in SQL. */
const read = (rows: unknown): number[] =>
  flatten(
    (rows as Record<string, unknown>[]).map((row) =>
      mapValues(row, (value) => (typeof value === 'bigint' ? Number(value) : value)),
    ),
  );

/** Each contestant starts from its own loaded form: the hand-written loop from the rows. */
async function queryRace(name: Name): Promise<Race> {
  const all: Records = { ...(await loadFlightTables()) };
  const records = Object.fromEntries(
    Object.entries(all).filter(([table]) => new RegExp(`(FROM|JOIN) ${table}\\b`).test(SQL[name])),
  );
  const hashlinq = async () => {
    const { table } = await import('hashlinq/columns');
    await runOtherTableQueries();
    const tables = mapValues(records, (rows) => table(rows));
    return { run: () => ON_TABLES[name](tables as never), read };
  };
  const entrants: Race['entrants'] = {
    hashlinq,
    ts: hashlinq,
    hand: () => ({ run: () => BY_HAND[name](all as never), read }),
    ...nativeOnRecords(records, SQL[name], read),
    async duckdb() {
      const database = await openDuckDb();
      for (const [table, rows] of Object.entries(records)) database.load(table, toColumns(rows));
      const engine = await database.prepare(SQL[name]);
      const rowsOf = (result: { toArray(): { toJSON(): object }[] }) => result.toArray().map((row) => row.toJSON());
      return {
        run: () => database.query(SQL[name]),
        read: (result) => read(rowsOf(result as never)),
        unordered: true,
        engine,
      };
    },
    async arquero() {
      const { desc, table } = await loadPeer('arquero');
      const tables = mapValues(records, (rows) => table(toColumns(rows)));
      return { run: () => ARQUERO[name](tables, desc).objects(), read, unordered: true };
    },
  };
  return {
    entrants,
    rows: Math.max(...Object.values(records).map((rows) => rows.length)),
    rounds: ROUNDS,
    rival: 'native',
  };
}

function query(id: string, title: string, name: Name): Cell {
  return {
    id: `tables/${id}`,
    title,
    unit: 'ms',
    targets: [speedUp(2), speedUp(1, 'native')],
    onRequest: ['ts'],
    run: (options) => race(() => queryRace(name), options),
  };
}

/** The result of the conversion is read by a query, which is not timed. */
async function loadRace(): Promise<Race> {
  const rows = await loadFlightTables();
  const hashlinq = async () => {
    const { table } = await import('hashlinq/columns');
    await runOtherTableQueries();
    const run = () => table(rows.flights);
    return { run, read: (flights: unknown) => read(flightTables.delaysByOrigin({ flights } as never)) };
  };
  const hand = () => ({ run: () => flightsByHand.delaysByOrigin(rows), read });
  return { entrants: { hashlinq, ts: hashlinq, hand }, rows: rows.flights.length, rounds: ROUNDS };
}

export const tableCells: Cell[] = [
  query('flights/summarizeBy', '3M flights: mean and worst delay by origin', 'delaysByOrigin'),
  query('flights/routes', '3M flights: count by origin and destination', 'busiestRoutes'),
  query('flights/states', '3M flights: join to airports twice, count by pair of states', 'busiestCorridors'),
  {
    id: 'tables/load/flights',
    title: '`table(rows)` on 3M flights, against one hand-written query by origin',
    unit: 'ms',
    targets: [{ measure: 'cost', bound: 3, rival: 'hand' }],
    onRequest: ['ts'],
    run: (options) => race(loadRace, options),
  },
];

const QUERIES = /^tables\/flights\//;

export const tableMeans: MeanTarget[] = [
  { title: 'table queries', ids: QUERIES, rival: 'native', bound: 2 },
  { title: 'table queries', ids: QUERIES, rival: 'hand', bound: 6 },
];
