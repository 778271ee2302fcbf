import { DuckDBInstance } from '@duckdb/node-api';
import { table } from 'hashlinq/columns';
import { afterEach, describe, expect, it, vi } from 'vitest';
import * as queries from '../../examples/flight-queries.js';
import * as onTables from '../../examples/flight-tables.js';
import { FLIGHTS_FILE, loadAllFlights } from '../../examples/support/all-flights.js';
import { datasetPath, loadAirports, readDataset } from '../../examples/support/data.js';
import { report, reportTotal } from '../../examples/support/report.js';
import { medianTimes } from '../../examples/support/timing.js';
import * as withMap from '../../examples/support/with-map.js';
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

  it('has the rows and the time of each way', () => {
    const lines = record();
    let now = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => now);
    const taking = (time) => () => {
      now += time;
      return [{ key: 'SFO', mean: 1.25 }];
    };
    expect(report('Title', null, { hashlinq: taking(100), Map: taking(250) })).toEqual({ hashlinq: 100, Map: 250 });
    expect(lines.join('\n')).toMatch(/^ +SFO +1\.3$/m);
    expect(lines.at(-1)).toContain('hashlinq 100 ms, Map 250 ms: hashlinq is 2.50× as fast as Map.');
  });

  it('adds the times up, and says so when Map is ahead', () => {
    const lines = record();
    reportTotal([
      { hashlinq: 10, Map: 50 },
      { hashlinq: 290, Map: 100 },
    ]);
    expect(lines[0]).toContain('hashlinq 300 ms, Map 150 ms: Map is 2.00× as fast as hashlinq.');
    expect(lines[1]).toContain('ahead in 1 of them');
  });

  it('compares the table with Map too', () => {
    const lines = record();
    reportTotal([{ hashlinq: 40, Map: 50, table: 8 }]);
    expect(lines[0]).toMatch(/Map 50 ms, table 8 ms: .* The table is 6\.25× as fast as Map\./);
  });

  it('prints nothing when the two versions of a query disagree', () => {
    const lines = record();
    const [one, other] = [1, 2].map((n) => () => [{ n }]);
    expect(() => report('title', null, { hashlinq: one, Map: other })).toThrow(/deep-equal/);
    expect(lines).toEqual([]);
  });

  it('gives the median of each job, without the warm-up', () => {
    let now = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => now);
    const taking = (times: number[]) => () => (now += times.shift()!);
    expect(medianTimes([taking([900, 900, 900, 500, 30, 40]), taking([20, 20, 20, 70, 90, 80])], 3)).toEqual([40, 80]);
  });
});
