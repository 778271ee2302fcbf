// The questions of flight-queries.ts, asked of tables.
// biome-ignore-all format: a join reads best with its selectors side by side
import type { Table } from 'hashlinq/columns';
import type { Airport, Leg } from './support/rows.js';

export interface FlightTables {
  readonly flights: Table<Leg>;
  readonly airports: Table<Airport>;
}

export function delaysByOrigin({ flights }: FlightTables) {
  return flights
    .summarizeBy((f) => f.origin, (g) => ({
      flights: g.count(),
      mean: g.average((f) => f.delay),
      worst: g.max((f) => f.delay),
    }))
    .orderByDescending((origin) => origin.flights)
    .toArray();
}

export function busiestRoutes({ flights }: FlightTables) {
  return flights
    .summarizeBy((f) => ({ origin: f.origin, destination: f.destination }), (g) => ({ flights: g.count() }))
    .orderByDescending((route) => route.flights)
    .toArray();
}

export function busiestCorridors({ flights, airports }: FlightTables) {
  return flights
    .join(airports, (f) => f.origin, (a) => a.iata, (f, a) => ({ from: a.state, destination: f.destination }))
    .join(airports, (leg) => leg.destination, (a) => a.iata, (leg, a) => ({ from: leg.from, to: a.state }))
    .summarizeBy((leg) => leg, (g) => ({ flights: g.count() }))
    .orderByDescending((corridor) => corridor.flights)
    .toArray();
}
