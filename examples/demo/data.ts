import { asyncBufferFromFile, parquetReadObjects } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { datasetPath, loadAirports } from '../support/data.js';
import type { FlightColumns } from './load.js';
import { type Place, wordsOf } from './page/query.js';
import { STATE_NAMES } from './states.js';

const FLIGHTS = 1_000_000;

export function loadPlaces(): Place[] {
  return loadAirports().map(({ iata, name, city, state: code }) => {
    const state = STATE_NAMES[code] ?? code;
    return { iata, name, city, state, text: wordsOf(`${iata} ${name} ${city} ${code} ${state} `).join('') };
  });
}

export async function loadFlights(): Promise<FlightColumns> {
  const file = await asyncBufferFromFile(datasetPath('flights-3m.parquet'));
  const flights = await parquetReadObjects({ file, compressors, rowEnd: FLIGHTS });
  return {
    origin: flights.map((flight) => flight.origin),
    destination: flights.map((flight) => flight.destination),
    delay: flights.map((flight) => Number(flight.delay)),
    distance: flights.map((flight) => Number(flight.distance)),
    day: flights.map((flight) => flight.date.toISOString().slice(0, 10)),
  };
}
