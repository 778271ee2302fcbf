import { existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { FLIGHTS_FILE, loadAllFlights } from '../../examples/support/all-flights.js';
import { datasetPath, loadAirports } from '../../examples/support/data.js';
import type { Leg, Tables } from '../../examples/support/rows.js';
import { inRepository } from '../harness/paths.js';
import { shared } from './shared.js';
import { type Data, type Row, scaled } from './tables.js';

interface Codes {
  readonly names: string[];
  readonly ids: Uint16Array;
}

/**
 * A row group of the file, decoded. The Parquet reader makes one string for each code of each column of each row
 * group, and so does reading this back. With one string a code in all, a `Map` would only ever compare pointers.
 */
interface Batch {
  readonly delay: Int32Array;
  readonly distance: Int32Array;
  readonly origin: Codes;
  readonly destination: Codes;
}

function toCodes(values: string[]): Codes {
  const names = [...new Set(values)];
  const idOf = new Map(names.map((name, id) => [name, id]));
  return { names, ids: Uint16Array.from(values, (value) => idOf.get(value)!) };
}

async function decode(): Promise<Batch[]> {
  const bounds: number[] = [];
  const flights = await loadAllFlights((loaded) => bounds.push(loaded));
  return bounds.slice(1).map((end, i) => {
    const rows = flights.slice(bounds[i], end);
    return {
      delay: Int32Array.from(rows, (f) => f.delay),
      distance: Int32Array.from(rows, (f) => f.distance),
      origin: toCodes(rows.map((f) => f.origin)),
      destination: toCodes(rows.map((f) => f.destination)),
    };
  });
}

/** Decoding takes seconds, and each cell has a process of its own, so the first leaves its work in build/. */
async function readBatches(): Promise<Batch[]> {
  const cache = inRepository(`build/bench-data/flights-${statSync(datasetPath(FLIGHTS_FILE)).size}.bin`);
  if (!existsSync(cache)) {
    mkdirSync(dirname(cache), { recursive: true });
    writeFileSync(`${cache}.${process.pid}`, serialize(await decode()));
    renameSync(`${cache}.${process.pid}`, cache);
  }
  return deserialize(readFileSync(cache));
}

/** The tables of `npm start`. */
export function loadFlightTables(): Promise<Tables> {
  return shared('flight tables', async () => {
    const batches = await readBatches();
    const count = scaled(batches.reduce((sum, { delay }) => sum + delay.length, 0));
    const flights: Leg[] = [];
    for (const { delay, distance, origin, destination } of batches) {
      for (let i = 0; i < delay.length && flights.length < count; i++) {
        flights.push({
          delay: delay[i],
          distance: distance[i],
          origin: origin.names[origin.ids[i]],
          destination: destination.names[destination.ids[i]],
        });
      }
    }
    return { flights, airports: loadAirports() };
  });
}

/** The same as the rows of a join: airports by code, and flights by origin and destination. */
export function loadFlights(): Promise<Data> {
  return shared('flight rows', async () => {
    const { flights, airports } = await loadFlightTables();
    const inner = airports.map(({ iata }, value): Row => ({ key: iata, part: '', value }));
    const outer = flights.map((f): Row => ({ key: f.origin, part: f.destination, value: f.delay }));
    return { inputs: [{ inner, outer }], renew() {} };
  });
}
