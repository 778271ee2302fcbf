import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { asyncBufferFromFile, parquetReadObjects } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import Papa from 'papaparse';
import type { Airport } from '../support/rows.js';
import type { Place } from './page/query.js';
import type { FlightColumns } from './race/messages.js';
import { STATE_NAMES } from './states.js';

const RACE_FLIGHTS = 1_000_000;

/** The package exports only its entry in build/, whose loaders fetch from the network. */
const pathOf = (file: string): string =>
  join(createRequire(import.meta.url).resolve('vega-datasets'), '../../data', file);

export const readDataset = (file: string): string => readFileSync(pathOf(file), 'utf8');

export function loadPlaces(): Place[] {
  const airports = Papa.parse<Airport>(readDataset('airports.csv'), { header: true, skipEmptyLines: true }).data;
  return airports.map(({ iata, name, city, state: code }) => {
    const state = STATE_NAMES[code] ?? code;
    const text = ` ${iata} ${name} ${city}, ${code} ${city}, ${state}`.toLowerCase().replace(/[-/]/g, ' ');
    return { iata, name, city, state, text };
  });
}

export async function loadRaceFlights(): Promise<FlightColumns> {
  const file = await asyncBufferFromFile(pathOf('flights-3m.parquet'));
  const columns = ['origin', 'destination', 'delay'];
  const flights = await parquetReadObjects({ file, compressors, columns, rowEnd: RACE_FLIGHTS });
  return {
    origin: flights.map((flight) => flight.origin),
    destination: flights.map((flight) => flight.destination),
    delay: flights.map((flight) => Number(flight.delay)),
  };
}
