// Two joins on real data, each checked and timed against the same query written with Map. Run it with `npm start`.
// biome-ignore-all format: a join reads best with its selectors side by side
import { EqualityComparer, engineStatus, from, StringComparer } from 'hashlinq';
import { CREDIT, loadAirports, loadFlights, loadZipCodes } from './support/data.js';
import { report } from './support/report.js';
import type { Tables } from './support/rows.js';
import { bestServedStatesWithMap, busiestCorridorsWithMap } from './support/with-map.js';

/** The flights of each route, joined to the airport at each end, and grouped by a pair of states. */
export function busiestCorridors({ flights, airports }: Tables) {
  return from(flights)
    .countBy((flight) => [flight.origin, flight.destination])
    .join(airports, ([[origin]]) => origin, (airport) => airport.iata,
      ([[, destination], count], origin) => ({ origin, destination, count }))
    .join(airports, (route) => route.destination, (airport) => airport.iata,
      (route, destination) => ({ from: route.origin.state, to: destination.state, count: route.count }))
    .groupBy((route) => ({ from: route.from, to: route.to }))
    .select((group) => ({ from: group.key.from, to: group.key.to, flights: group.sum((route) => route.count) }))
    .orderByDescending((corridor) => corridor.flights)
    .take(10)
    .toArray();
}

/** One file has "Mcallen" where the other has "McAllen". */
const samePlace = EqualityComparer.tuple(StringComparer.ordinalIgnoreCase, StringComparer.ordinalIgnoreCase);

/** The zip codes whose city has an airport, counted by state. */
export function bestServedStates({ zipCodes, airports }: Tables) {
  return from(zipCodes)
    .semiJoin(airports, (zip) => [zip.city, zip.state], (airport) => [airport.city, airport.state], samePlace)
    .countBy((zip) => zip.state)
    .select(([state, count]) => ({ state, zipCodes: count }))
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
