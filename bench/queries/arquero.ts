// The queries on flights for Arquero, which compiles its expressions from their text.
import type { Untyped } from '../contestants/load-peer.js';

export type ArqueroQuery = (tables: Record<string, Untyped>, desc: (name: string) => unknown) => Untyped;

export const delaysByOrigin: ArqueroQuery = ({ flights }, desc) =>
  flights
    .groupby('origin')
    .rollup({ flights: 'op.count()', mean: 'op.mean(d.delay)', worst: 'op.max(d.delay)' })
    .rename({ origin: 'key' })
    .orderby(desc('flights'));

export const busiestRoutes: ArqueroQuery = ({ flights }, desc) =>
  flights.groupby('origin', 'destination').count({ as: 'flights' }).orderby(desc('flights'));

export const busiestCorridors: ArqueroQuery = ({ flights, airports }, desc) =>
  flights
    .lookup(airports.select({ iata: 'iata', state: 'from' }), ['origin', 'iata'], 'from')
    .lookup(airports.select({ iata: 'iata', state: 'to' }), ['destination', 'iata'], 'to')
    .filter('d.from !== undefined && d.to !== undefined')
    .groupby('from', 'to')
    .count({ as: 'flights' })
    .orderby(desc('flights'));
