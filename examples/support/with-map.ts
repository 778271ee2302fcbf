// The queries of flights.ts as one would write them for speed without a library: one pass, no rows in between.
import type { Airport, Tables } from './rows.js';

export function busiestCorridorsWithMap({ flights, airports }: Tables) {
  const byCode = new Map<string, Airport>();
  for (const airport of airports) byCode.set(airport.iata, airport);

  const corridors = new Map<string, { from: string; to: string; flights: number }>();
  for (const flight of flights) {
    const origin = byCode.get(flight.origin);
    const destination = byCode.get(flight.destination);
    if (origin === undefined || destination === undefined) continue;
    const key = `${origin.state}|${destination.state}`;
    let corridor = corridors.get(key);
    if (corridor === undefined) {
      corridor = { from: origin.state, to: destination.state, flights: 0 };
      corridors.set(key, corridor);
    }
    corridor.flights++;
  }
  return [...corridors.values()].sort((a, b) => b.flights - a.flights).slice(0, 10);
}

export function bestServedStatesWithMap({ zipCodes, airports }: Tables) {
  const places = new Set<string>();
  for (const airport of airports) places.add(`${airport.city}|${airport.state}`.toLowerCase());

  const counts = new Map<string, number>();
  for (const zip of zipCodes) {
    if (places.has(`${zip.city}|${zip.state}`.toLowerCase())) counts.set(zip.state, (counts.get(zip.state) ?? 0) + 1);
  }
  return [...counts]
    .map(([state, count]) => ({ state, zipCodes: count }))
    .sort((a, b) => b.zipCodes - a.zipCodes)
    .slice(0, 10);
}
