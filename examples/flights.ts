// Two joins on real data, each checked and timed against the same query written with Map. Run it with `npm start`.
// biome-ignore-all format: a join reads best with its selectors side by side
import { EqualityComparer, engineStatus, from, StringComparer } from 'hashlinq';
import { CREDIT, loadAirports, loadFlights, loadZipCodes } from './support/data.js';
import { report } from './support/report.js';
import type { Tables } from './support/rows.js';
import { bestServedStatesWithMap, busiestCorridorsWithMap } from './support/with-map.js';

/** Flights joined to the airport at each end, and grouped by a pair of states. */
export function busiestCorridors({ flights, airports }: Tables) {
  return from(flights)
    .join(airports, (flight) => flight.origin, (airport) => airport.iata, (flight, origin) => ({ flight, origin }))
    .join(airports, (row) => row.flight.destination, (airport) => airport.iata,
      (row, destination) => ({ from: row.origin.state, to: destination.state, delay: row.flight.delay }))
    .groupBy((row) => ({ from: row.from, to: row.to }))
    .orderByDescending((group) => group.count())
    .take(10)
    .select((group) => ({ ...group.key, flights: group.count(), meanDelay: group.average((row) => row.delay) }))
    .toArray();
}

/** One file has "Mcallen" where the other has "McAllen". */
const samePlace = EqualityComparer.tuple(StringComparer.ordinalIgnoreCase, StringComparer.ordinalIgnoreCase);

/** Zip codes joined to the airports of their city, and grouped by state. */
export function bestServedStates({ zipCodes, airports }: Tables) {
  return from(zipCodes)
    .join(airports, (zip) => [zip.city, zip.state], (airport) => [airport.city, airport.state], samePlace)
    .groupBy(([zip]) => zip.state)
    .select((group) => ({
      state: group.key,
      zipCodes: group.distinctBy(([zip]) => zip.zip_code).count(),
      airports: group.distinctBy(([, airport]) => airport.iata).count(),
    }))
    .orderByDescending((state) => state.zipCodes)
    .take(10)
    .toArray();
}

const tables: Tables = { flights: loadFlights(), airports: loadAirports(), zipCodes: loadZipCodes() };
const { wasm, reason } = engineStatus();

console.log(`Engine: ${wasm ? 'WebAssembly SIMD' : `TypeScript (${reason})`}`);
console.log(`Rows: ${Object.entries(tables).map(([name, rows]) => `${rows.length} ${name}`).join(', ')}`);
report('Busiest corridors between states', tables, busiestCorridors, busiestCorridorsWithMap);
report('States with most zip codes in a city with an airport', tables, bestServedStates, bestServedStatesWithMap);
console.log(`\nThese tables are small; \`npm run bench\` times large ones.\n\n${CREDIT}`);
