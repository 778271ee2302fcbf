// The queries of flight-queries.ts as one would write them for speed without a library: one fused loop each.
// biome-ignore-all lint/style/useTemplate: `+` spares a conversion for each part
import type { Airport, Leg, Tables } from './rows.js';

const mostFlightsFirst = (a: { flights: number }, b: { flights: number }): number => b.flights - a.flights;

export function delaysByOrigin({ flights }: Tables) {
  const origins = new Map<string, { flights: number; total: number; worst: number }>();
  for (let i = 0; i < flights.length; i++) {
    const { origin, delay } = flights[i];
    const totals = origins.get(origin);
    if (totals === undefined) {
      origins.set(origin, { flights: 1, total: delay, worst: delay });
      continue;
    }
    totals.flights++;
    totals.total += delay;
    if (delay > totals.worst) totals.worst = delay;
  }
  return [...origins]
    .map(([key, { flights, total, worst }]) => ({ key, flights, mean: total / flights, worst }))
    .sort(mostFlightsFirst);
}

export function delaysByOriginGrouped({ flights }: Tables) {
  const groups = new Map<string, Leg[]>();
  for (let i = 0; i < flights.length; i++) {
    const flight = flights[i];
    const group = groups.get(flight.origin);
    if (group === undefined) groups.set(flight.origin, [flight]);
    else group.push(flight);
  }
  const origins = [...groups].map(([key, group]) => {
    let total = 0;
    let worst = group[0].delay;
    for (let i = 0; i < group.length; i++) {
      const { delay } = group[i];
      total += delay;
      if (delay > worst) worst = delay;
    }
    return { key, flights: group.length, mean: total / group.length, worst };
  });
  return origins.sort(mostFlightsFirst);
}

export function busiestRoutes({ flights }: Tables) {
  const routes = new Map<string, { origin: string; destination: string; flights: number }>();
  for (let i = 0; i < flights.length; i++) {
    const { origin, destination } = flights[i];
    const key = origin + '|' + destination;
    const route = routes.get(key);
    if (route === undefined) routes.set(key, { origin, destination, flights: 1 });
    else route.flights++;
  }
  return [...routes.values()].sort(mostFlightsFirst);
}

export function busiestCorridors({ flights, airports }: Tables) {
  const byCode = new Map<string, Airport>();
  for (const airport of airports) byCode.set(airport.iata, airport);

  const corridors = new Map<string, { from: string; to: string; flights: number }>();
  for (let i = 0; i < flights.length; i++) {
    const origin = byCode.get(flights[i].origin);
    const destination = byCode.get(flights[i].destination);
    if (origin === undefined || destination === undefined) continue;
    const key = origin.state + '|' + destination.state;
    const corridor = corridors.get(key);
    if (corridor === undefined) corridors.set(key, { from: origin.state, to: destination.state, flights: 1 });
    else corridor.flights++;
  }
  return [...corridors.values()].sort(mostFlightsFirst);
}
