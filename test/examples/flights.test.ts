import { DuckDBInstance } from '@duckdb/node-api';
import { table } from 'hashlinq/columns';
import { afterEach, describe, expect, it, vi } from 'vitest';
import * as queries from '../../examples/flight-queries.js';
import * as onTables from '../../examples/flight-tables.js';
import { FLIGHTS_FILE, loadAllFlights } from '../../examples/support/all-flights.js';
import { datasetPath, loadAirports, readDataset } from '../../examples/support/data.js';
import { showRows, showTimes } from '../../examples/support/report.js';
import { medianTimes } from '../../examples/support/timing.js';
import * as withMap from '../../examples/support/with-map.js';
import { helped, withThreads } from '../parallel/support.js';
import { describeEngines } from '../support/engines.js';

const connection = await (await DuckDBInstance.create()).connect();
const ask = async (sql) => (await connection.runAndReadAll(sql)).getRowObjectsJS();
await ask(`CREATE TABLE f AS FROM '${datasetPath('flights-20k.json')}'`);
await ask(`CREATE TABLE a AS FROM '${datasetPath('airports.csv')}'`);

const DELAYS = `SELECT origin AS key, count(*)::INT AS flights, sum(delay) / count(*) AS mean, max(delay)::INT AS worst
  FROM f GROUP BY ALL`;
const SQL = {
  delaysByOrigin: DELAYS,
  delaysByOriginGrouped: DELAYS,
  busiestRoutes: 'SELECT origin, destination, count(*)::INT AS flights FROM f GROUP BY ALL',
  busiestCorridors: `SELECT o.state AS "from", d.state AS "to", count(*)::INT AS flights
    FROM f JOIN a o ON origin = o.iata JOIN a d ON destination = d.iata GROUP BY ALL`,
};
const tables = { flights: JSON.parse(readDataset('flights-20k.json')), airports: loadAirports() };
const asSet = (rows) => rows.map((row) => JSON.stringify(Object.entries(row).sort())).sort();

afterEach(() => vi.restoreAllMocks());

describeEngines('the queries of the flights example', () => {
  const twins = { ...withMap };
  it.each(Object.entries(queries))('%s gives the rows of DuckDB, in the order of its twin', async (name, query) => {
    const rows = query(tables);
    expect(asSet(rows)).toEqual(asSet(await ask(SQL[name])));
    expect(rows).toEqual(twins[name](tables));
    expect(rows[0].flights).toBe(Math.max(...rows.map((row) => row.flights)));
  });

  it.each(Object.entries(onTables))('%s gives the same rows on tables', (name, query) => {
    expect(query({ flights: table(tables.flights), airports: table(tables.airports) })).toEqual(twins[name](tables));
  });
});

describe('the tables of the flights example, on threads', () => {
  withThreads(2);
  it.each(Object.entries(onTables))('%s gives the same rows', (name, query) => {
    const [rows, units] = helped(() => query({ flights: table(tables.flights), airports: table(tables.airports) }));
    expect(rows).toEqual({ ...withMap }[name](tables));
    expect(units).toBeGreaterThan(0);
  });
});

it('loads the flights that DuckDB reads from the same file, and tells its progress', async () => {
  const steps = [];
  const flights = await loadAllFlights((...step) => steps.push(step));
  expect(steps.length).toBeGreaterThan(5);
  expect(steps.at(-1)).toEqual([3_000_000, 3_000_000]);

  const file = `read_parquet('${datasetPath(FLIGHTS_FILE)}', file_row_number = true)`;
  const sample = await ask(`SELECT delay::INT AS delay, distance::INT AS distance, origin, destination FROM ${file}
    WHERE file_row_number % 9973 = 0 ORDER BY file_row_number`);
  expect(flights.filter((_, row) => row % 9973 === 0)).toEqual(sample);
  // The loader would read a missing delay as 0.
  expect(await ask(`SELECT count(delay)::INT AS n FROM ${file}`)).toEqual([{ n: flights.length }]);
});

describe('the output of the flights example', () => {
  function record() {
    const lines: string[] = [];
    vi.spyOn(console, 'log').mockImplementation((text) => lines.push(text));
    return lines;
  }

  it('has the first rows of a query, and counts all', () => {
    const lines = record();
    const query = () => Array.from({ length: 1200 }, (_, row) => ({ key: `K${row}`, mean: row + 0.25 }));
    expect(showRows('Title', [query, query])).toEqual(query());
    expect(lines.join('\n')).toMatch(/^ +K4 +4\.3\n\n +All 1,200 rows agree\.$/m);
  });

  it('has one table of times, with their sums', () => {
    const lines = record();
    showTimes(['Routes', 'Corridors'], { Map: [250.4, 1000.4], 'table, 2 threads': [7.6, 12] });
    expect(lines.join('\n').split('\n').slice(-4)).toEqual([
      '  query           Map   table, 2 threads',
      '  Routes          250                  8',
      '  Corridors      1000                 12',
      '  All together   1251                 20',
    ]);
  });

  it('prints nothing when two versions of a query disagree', () => {
    const lines = record();
    const [one, other] = [1, 2].map((n) => () => [{ n }]);
    expect(() => showRows('title', [one, one, other])).toThrow(/deep-equal/);
    expect(lines).toEqual([]);
  });

  it('gives the median of each job, without the warm-up', () => {
    let now = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => now);
    const taking = (times: number[]) => () => (now += times.shift()!);
    expect(medianTimes([taking([900, 900, 900, 500, 30, 40]), taking([20, 20, 20, 70, 90, 80])], 3)).toEqual([40, 80]);
  });
});
