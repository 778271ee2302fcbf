import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import type { Airport } from './rows.js';

export const CREDIT = `Data from the vega-datasets package. Flights: U.S. Bureau of Transportation Statistics.
Airports: Federal Aviation Administration.`;

export function datasetPath(file: string): string {
  // The package exports only its entry in build/, whose loaders fetch from the network.
  const entry = createRequire(import.meta.url).resolve('vega-datasets');
  return join(entry, '../../data', file);
}

export const readDataset = (file: string): string => readFileSync(datasetPath(file), 'utf8');

export function loadAirports(): Airport[] {
  return parse<Airport>(readDataset('airports.csv'), { columns: true });
}
