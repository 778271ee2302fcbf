// The page both runs this file and shows its text: see listing.ts for the layout that this has to keep.
import { from } from 'hashlinq';
import type { Airport, Flight } from '../../support/rows.js';

type Group = 'airport' | 'city' | 'state' | 'route' | 'day';
type KeySelector = (row: { flight: Flight; airport: Airport }) => object;

const keys: Record<Group, KeySelector> = {
  airport: ({ airport: { iata, name } }) => ({ iata, name }),
  city: ({ airport: { city, state } }) => ({ city, state }),
  state: ({ airport: { state } }) => ({ state }),
  route: ({ flight: f }) => ({ from: f.origin, to: f.destination }),
  day: ({ flight }) => ({ day: flight.date.slice(0, 10) }),
};

export interface Choice {
  /** In lower case. */
  readonly search: string;
  readonly minDistance: number;
  readonly end: 'origin' | 'destination';
  readonly group: Group;
  readonly rank: 'flights' | 'delay' | 'miles';
}

// biome-ignore format: laid out for the page's narrow listing
export function query(flights: readonly Flight[], airports: readonly Airport[], choice: Choice) {
  const places = from(airports).where(({ iata, name, city, state }) =>
    `${iata} ${name} ${city}, ${state}`.toLowerCase()
      .includes(choice.search));

  return from(flights)
    .where((flight) => flight.distance >= choice.minDistance)
    .join(
      places,
      (flight) => flight[choice.end],
      (airport) => airport.iata,
      (flight, airport) => ({ flight, airport }))
    .groupBy(keys[choice.group])
    .select((group) => ({
      ...group.key,
      flights: group.count(),
      delay: group.average(({ flight }) => flight.delay),
      miles: group.sum(({ flight }) => flight.distance),
    }))
    .orderByDescending((row) => row[choice.rank])
    .toArray();
}
