// The most delayed routes, four ways. The page shows the text of three.
import { from } from 'hashlinq';
import type { Table } from 'hashlinq/columns';
import type { Airport, Flight } from '../../support/rows.js';

export type Leg = Pick<Flight, 'origin' | 'destination' | 'delay'>;

interface Totals {
  readonly origin: string;
  readonly to: string;
  flights: number;
  sum: number;
}

// biome-ignore format: laid out for the page's narrow listing
export function routesWithHashlinq(flights: readonly Leg[], airports: readonly Airport[]) {
  return from(flights)
    .summarizeBy(
      (f) => [f.origin, f.destination],
      (g) => ({
        flights: g.count(),
        delay: g.average((f) => f.delay),
      }))
    .where((route) => route.flights >= 20)
    .join(
      airports,
      (route) => route.key[0],
      (airport) => airport.iata,
      ({ key: [, to], flights, delay }, { city }) =>
        ({ city, to, flights, delay }))
    .orderByDescending((route) => route.delay)
    .toArray();
}

// biome-ignore format: as above
export function routesWithTables(flights: Table<Leg>, airports: Table<Airport>) {
  return flights
    .summarizeBy(
      (f) => ({ origin: f.origin, to: f.destination }),
      (g) => ({
        flights: g.count(),
        delay: g.average((f) => f.delay),
      }))
    .where((route) => route.flights.ge(20))
    .join(
      airports,
      (route) => route.origin,
      (airport) => airport.iata,
      ({ to, flights, delay }, { city }) =>
        ({ city, to, flights, delay }))
    .orderByDescending((route) => route.delay)
    .toArray();
}

// biome-ignore format: as above
export function routesWithNestedMaps(flights: readonly Leg[], airports: readonly Airport[]) {
  const byOrigin = new Map<string, Map<string, Totals>>();
  const routes: Totals[] = [];
  for (let i = 0; i < flights.length; i++) {
    const { origin, destination: to, delay } = flights[i];
    let inner = byOrigin.get(origin);
    if (inner === undefined) {
      inner = new Map();
      byOrigin.set(origin, inner);
    }
    let route = inner.get(to);
    if (route === undefined) {
      route = { origin, to, flights: 0, sum: 0 };
      inner.set(to, route);
      routes.push(route);
    }
    route.flights++;
    route.sum += delay;
  }
  return filterJoinAndSort(routes, airports);
}

export function routesWithOneMap(flights: readonly Leg[], airports: readonly Airport[]) {
  const routes = new Map<string, Totals>();
  for (let i = 0; i < flights.length; i++) {
    const { origin, destination: to, delay } = flights[i];
    const key = `${origin}|${to}`;
    let route = routes.get(key);
    if (route === undefined) {
      route = { origin, to, flights: 0, sum: 0 };
      routes.set(key, route);
    }
    route.flights++;
    route.sum += delay;
  }
  return filterJoinAndSort(routes.values(), airports);
}

function filterJoinAndSort(routes: Iterable<Totals>, airports: readonly Airport[]) {
  const cities = new Map<string, string>();
  for (const { iata, city } of airports) cities.set(iata, city);
  const rows = [];
  for (const { origin, to, flights, sum } of routes) {
    const city = flights >= 20 ? cities.get(origin) : undefined;
    if (city !== undefined) rows.push({ city, to, flights, delay: sum / flights });
  }
  return rows.sort((a, b) => b.delay - a.delay);
}
