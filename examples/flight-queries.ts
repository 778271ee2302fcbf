// Four questions about 3 million flights. flights.ts runs them, and so does the benchmark.
// biome-ignore-all format: a join reads best with its selectors side by side
import { from } from 'hashlinq';
import type { Tables } from './support/rows.js';

/** One pass over the flights, which keeps a few numbers for each airport and no rows. */
export function delaysByOrigin({ flights }: Tables) {
  return from(flights)
    .summarizeBy((f) => f.origin, (g) => ({
      flights: g.count(),
      mean: g.average((f) => f.delay),
      worst: g.max((f) => f.delay),
    }))
    .orderByDescending((origin) => origin.flights)
    .toArray();
}

/** The same answer as LINQ has always given it: the groups first, then a pass over each. */
export function delaysByOriginGrouped({ flights }: Tables) {
  return from(flights)
    .groupBy((f) => f.origin)
    .select((g) => ({ key: g.key, flights: g.count(), mean: g.average((f) => f.delay), worst: g.max((f) => f.delay) }))
    .orderByDescending((origin) => origin.flights)
    .toArray();
}

/** An array as a key is compared by its content. */
export function busiestRoutes({ flights }: Tables) {
  return from(flights)
    .countBy((f) => [f.origin, f.destination])
    .select(([[origin, destination], count]) => ({ origin, destination, flights: count }))
    .orderByDescending((route) => route.flights)
    .toArray();
}

/** Each flight is joined to the airport at either end, and counted by their states. */
export function busiestCorridors({ flights, airports }: Tables) {
  return from(flights)
    .join(airports, (f) => f.origin, (a) => a.iata, (flight, origin) => ({ flight, origin }))
    .join(airports, (leg) => leg.flight.destination, (a) => a.iata,
      (leg, destination) => ({ from: leg.origin.state, to: destination.state }))
    .countBy((leg) => [leg.from, leg.to])
    .select(([states, count]) => ({ from: states[0], to: states[1], flights: count }))
    .orderByDescending((corridor) => corridor.flights)
    .toArray();
}
