// The questions of flight-queries.ts, asked of columns. Only the answers become rows.
import { gather, joinIndices, sortIndices, summarizeBy } from 'hashlinq/columns';
import type { ColumnTables } from './support/columns.js';

function mostFirst<T>(counts: Int32Array | Float64Array, toRow: (group: number) => T): T[] {
  return Array.from(sortIndices(counts, { descending: true }), (group) => toRow(group));
}

export function delaysByOrigin({ flights: { origin, delay } }: ColumnTables) {
  const { firstRows, n, mean, worst } = summarizeBy(origin, (g) => ({
    n: g.count(),
    mean: g.average(delay),
    worst: g.max(delay),
  }));
  const keys = gather(origin, firstRows);
  return mostFirst(n, (i) => ({ key: keys[i], flights: n[i], mean: mean[i], worst: worst[i] }));
}

function countRoutes({ origin, destination }: ColumnTables['flights']) {
  const { firstRows, n } = summarizeBy([origin, destination], (g) => ({ n: g.count() }));
  return { origin: gather(origin, firstRows), destination: gather(destination, firstRows), n };
}

export function busiestRoutes({ flights }: ColumnTables) {
  const { origin, destination, n } = countRoutes(flights);
  return mostFirst(n, (i) => ({ origin: origin[i], destination: destination[i], flights: n[i] }));
}

/** A join of columns writes out its result, so this counts the routes first, and joins those. */
export function busiestCorridors({ flights, airports }: ColumnTables) {
  const routes = countRoutes(flights);
  const departures = joinIndices(routes.origin, airports.iata);
  const arrivals = joinIndices(gather(routes.destination, departures.left), airports.iata);
  const from = gather(airports.state, gather(departures.right, arrivals.left));
  const to = gather(airports.state, arrivals.right);
  const counts = gather(routes.n, gather(departures.left, arrivals.left));
  const { firstRows, n } = summarizeBy([from, to], (g) => ({ n: g.sum(counts) }));
  return mostFirst(n, (i) => ({ from: from[firstRows[i]]!, to: to[firstRows[i]]!, flights: n[i] }));
}
