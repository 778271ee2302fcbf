// The queries of flights.ts as one would write them for speed without a library: one pass, no rows in between.
import type { Airport, Tables } from './rows.js';

export function busiestCorridorsWithMap({ flights, airports }: Tables) {
  const byCode = new Map<string, Airport>();
  for (const airport of airports) byCode.set(airport.iata, airport);

  const corridors = new Map<string, { from: string; to: string; flights: number; delay: number }>();
  for (const flight of flights) {
    const origin = byCode.get(flight.origin);
    const destination = byCode.get(flight.destination);
    if (origin === undefined || destination === undefined) continue;
    const key = `${origin.state}|${destination.state}`;
    let corridor = corridors.get(key);
    if (corridor === undefined) {
      corridor = { from: origin.state, to: destination.state, flights: 0, delay: 0 };
      corridors.set(key, corridor);
    }
    corridor.flights++;
    corridor.delay += flight.delay;
  }
  return [...corridors.values()]
    .sort((a, b) => b.flights - a.flights)
    .slice(0, 10)
    .map(({ from, to, flights, delay }) => ({ from, to, flights, meanDelay: delay / flights }));
}

export function bestServedStatesWithMap({ zipCodes, airports }: Tables) {
  const byPlace = new Map<string, Airport[]>();
  for (const airport of airports) {
    const key = `${airport.city}|${airport.state}`.toLowerCase();
    const neighbours = byPlace.get(key);
    if (neighbours === undefined) byPlace.set(key, [airport]);
    else neighbours.push(airport);
  }

  const states = new Map<string, { zipCodes: Set<string>; airports: Set<string> }>();
  for (const zip of zipCodes) {
    const matches = byPlace.get(`${zip.city}|${zip.state}`.toLowerCase());
    if (matches === undefined) continue;
    let served = states.get(zip.state);
    if (served === undefined) {
      served = { zipCodes: new Set(), airports: new Set() };
      states.set(zip.state, served);
    }
    served.zipCodes.add(zip.zip_code);
    for (const airport of matches) served.airports.add(airport.iata);
  }
  return [...states]
    .map(([state, served]) => ({ state, zipCodes: served.zipCodes.size, airports: served.airports.size }))
    .sort((a, b) => b.zipCodes - a.zipCodes)
    .slice(0, 10);
}
