import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { inRepository } from '../harness/paths.js';
import { type Data, type Row, scaled } from './tables.js';

interface Flight {
  readonly origin: string;
  readonly destination: string;
  readonly delay: bigint;
}

const DATASETS = 'node_modules/vega-datasets/data';

/** Airports by code, and 3M flights by origin and destination, with their strings as the parsers leave them. */
export async function loadFlights(): Promise<Data> {
  const { asyncBufferFromFile, parquetReadObjects } = await import('hyparquet');
  const { compressors } = await import('hyparquet-compressors');
  const flights = (await parquetReadObjects({
    file: await asyncBufferFromFile(inRepository(`${DATASETS}/flights-3m.parquet`)),
    columns: ['origin', 'destination', 'delay'],
    rowEnd: scaled(3_000_000),
    compressors,
  })) as Flight[];
  const airports = parse<{ iata: string }>(readFileSync(inRepository(`${DATASETS}/airports.csv`)), { columns: true });

  const inner = airports.map(({ iata }, value): Row => ({ key: iata, part: '', value }));
  const outer = flights.map((f): Row => ({ key: f.origin, part: f.destination, value: Number(f.delay) | 0 }));
  return { inputs: [{ inner, outer }], renew() {} };
}
