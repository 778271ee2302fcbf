import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import type { Airport, Flight, ZipCode } from './rows.js';

export const CREDIT = `Data from the vega-datasets package. Flights: U.S. Bureau of Transportation Statistics.
Airports: Federal Aviation Administration. Zip codes: GeoNames (geonames.org), CC BY 4.0.`;

function read(file: string): string {
  // The package exports only its entry in build/, whose loaders fetch from the network.
  const entry = createRequire(import.meta.url).resolve('vega-datasets');
  return readFileSync(join(entry, '../../data', file), 'utf8');
}

export function loadFlights(): Flight[] {
  return JSON.parse(read('flights-20k.json'));
}

export function loadAirports(): Airport[] {
  return parse<Airport>(read('airports.csv'), { columns: true });
}

export function loadZipCodes(): ZipCode[] {
  return parse<ZipCode>(read('zipcodes.csv'), { columns: true });
}
