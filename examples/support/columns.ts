import { Dictionary, Int32, makeVector, Utf8, type Vector, vectorFromArray } from 'apache-arrow';
import type { Leg, Tables } from './rows.js';

type Codes = Vector<Dictionary<Utf8, Int32>>;

export interface ColumnTables {
  readonly flights: { readonly origin: Codes; readonly destination: Codes; readonly delay: Int32Array };
  readonly airports: { readonly iata: readonly string[]; readonly state: readonly string[] };
}

/** Text of few values as Arrow and Parquet usually hold it: each value once, and a position for each row. */
function encode(flights: readonly Leg[], field: 'origin' | 'destination'): Codes {
  const positions = new Map<string, number>();
  const data = new Int32Array(flights.length);
  for (let row = 0; row < data.length; row++) {
    const code = flights[row][field];
    data[row] = positions.get(code) ?? positions.set(code, positions.size).size - 1;
  }
  const dictionary = vectorFromArray([...positions.keys()], new Utf8());
  return makeVector({ type: new Dictionary(new Utf8(), new Int32()), length: data.length, data, dictionary });
}

export function toColumns({ flights, airports }: Tables): ColumnTables {
  const delay = new Int32Array(flights.length);
  for (let row = 0; row < delay.length; row++) delay[row] = flights[row].delay;
  return {
    flights: { origin: encode(flights, 'origin'), destination: encode(flights, 'destination'), delay },
    airports: { iata: airports.map((airport) => airport.iata), state: airports.map((airport) => airport.state) },
  };
}
