import type { Airport } from '../../support/rows.js';
import { load } from '../load.js';
import { withHashlinq, withMap } from './joins.js';
import type { FlightColumns, JoinRequest, RaceRequest } from './messages.js';
import { routesWithHashlinq, routesWithNestedMaps, routesWithOneMap } from './routes.js';
import { makeTables } from './tables.js';

export type Job = () => readonly unknown[];

/** One query on its rows: with hashlinq, and by hand under the label of each way. */
export interface Contest {
  readonly hashlinq: Job;
  readonly byHand: Readonly<Record<string, Job>>;
  readonly finding?: string;
}

function joinContest(request: JoinRequest): Contest {
  const [outer, inner] = makeTables(request);
  return {
    hashlinq: () => withHashlinq[request.kind](outer, inner),
    byHand: { 'By hand, Map': () => withMap[request.kind](outer, inner) },
  };
}

async function routesContest(count: number): Promise<Contest> {
  const columns: FlightColumns = await (await load('race-flights.json')).json();
  const airports: Airport[] = await (await load('airports.json')).json();
  const flights = columns.origin
    .slice(0, count)
    .map((origin, i) => ({ origin, destination: columns.destination[i], delay: columns.delay[i] }));
  const [worst] = routesWithOneMap(flights, airports);
  return {
    hashlinq: () => routesWithHashlinq(flights, airports),
    byHand: {
      'By hand, a Map of Maps': () => routesWithNestedMaps(flights, airports),
      'By hand, a Map with “origin|destination” keys': () => routesWithOneMap(flights, airports),
    },
    finding: `The worst is ${worst.city} to ${worst.to}, ${worst.delay.toFixed(0)} minutes late on average.`,
  };
}

export async function contestFor(request: RaceRequest): Promise<Contest> {
  return request.kind === 'routes' ? routesContest(request.flights) : joinContest(request);
}
