// The page both runs this file and shows its text: see listing.ts for the layout that this has to keep.
import { from } from 'hashlinq';
import type { Airport, Flight } from '../../support/rows.js';

export interface Place extends Airport {
  /** What a search looks through: the other fields and the state's code in lower case, each word after a space. */
  readonly text: string;
}

type Group = 'airport' | 'city' | 'state' | 'route' | 'day';
type KeySelector = (row: [Flight, Place]) => object;

const keys: Record<Group, KeySelector> = {
  airport: ([, { iata, name }]) => ({ iata, name }),
  city: ([, { city, state }]) => ({ city, state }),
  state: ([, { state }]) => ({ state }),
  route: ([f]) => ({ from: f.origin, to: f.destination }),
  day: ([f]) => ({ day: f.date.slice(0, 10) }),
};

export interface Choice {
  /** In the form of a place's `text`. */
  readonly search: string;
  readonly minDistance: number;
  readonly minFlights: number;
  readonly end: 'origin' | 'destination';
  readonly group: Group;
  readonly rank: 'flights' | 'delay' | 'miles';
}

// biome-ignore format: laid out for the page's narrow listing
export function query(flights: readonly Flight[], airports: readonly Place[], choice: Choice) {
  const places = from(airports)
    .where((a) => a.text.includes(choice.search));

  return from(flights)
    .where((f) => f.distance >= choice.minDistance)
    .join(places, (f) => f[choice.end], (a) => a.iata)
    .summarizeBy(
      keys[choice.group],
      (g) => ({
        flights: g.count(),
        delay: g.average(([f]) => f.delay),
        miles: g.sum(([f]) => f.distance),
      }))
    .where((row) => row.flights >= choice.minFlights)
    .orderByDescending((row) => row[choice.rank])
    .toArray();
}
