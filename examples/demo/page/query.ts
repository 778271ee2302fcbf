// The page both runs this file and shows its text: see listing.ts for the layout that this has to keep.
import type { Expression, Table, TableRow } from 'hashlinq/columns';
import type { Airport, Leg } from '../../support/rows.js';

export interface Flight extends Leg {
  /** As in `2001-01-31`. */
  readonly day: string;
}

export interface Place extends Airport {
  /** What a search looks through: the `wordsOf` the other fields and the state's code. */
  readonly text: string;
}

/** Without case, accents and apostrophes, which people type in many ways or not at all. */
const plain = (text: string): string =>
  text
    .toLowerCase()
    .normalize('NFD')
    .replace(/[\p{M}'‘’ʼ`´]/gu, '');

/** Between spaces, so that a search finds whole words: Kansas, and not Arkansas. The last may be half typed. */
export const wordsOf = (text: string): string[] =>
  Array.from(plain(text).matchAll(/([^\s.,/()-]+)(.?)/g), ([, word, end]) => ` ${word}${end && ' '}`);

type Group = 'airport' | 'city' | 'state' | 'route' | 'day';
/** Of the columns that a key may have, the query needs to know none. */
type KeySelector = (row: TableRow<Flight & Place>) => Record<never, Expression<string>>;

const keys: Record<Group, KeySelector> = {
  airport: ({ iata, name }) => ({ iata, name }),
  city: ({ city, state }) => ({ city, state }),
  state: ({ state }) => ({ state }),
  route: (r) => ({ from: r.origin, to: r.destination }),
  day: ({ day }) => ({ day }),
};

export interface Choice {
  readonly words: readonly string[];
  readonly minDistance: number;
  readonly minFlights: number;
  readonly end: 'origin' | 'destination';
  readonly group: Group;
  readonly rank: 'flights' | 'delay' | 'miles';
}

// biome-ignore format: laid out for the page's narrow listing
export function query(flights: Table<Flight>, airports: Table<Place>, choice: Choice) {
  const places = airports.where((a) => a.text.map((text) =>
    choice.words.every((word) => text.includes(word))));

  return flights
    .where((f) => f.distance.ge(choice.minDistance))
    .join(places, (f) => f[choice.end], (a) => a.iata,
      (f, a) => ({ ...f, ...a }))
    .summarizeBy(
      keys[choice.group],
      (g) => ({
        flights: g.count(),
        delay: g.average((r) => r.delay),
        miles: g.sum((r) => r.distance),
      }))
    .where((row) => row.flights.ge(choice.minFlights))
    .orderByDescending((row) => row[choice.rank])
    .toArray();
}
