import { table } from 'hashlinq/columns';
import type { Airport } from '../../support/rows.js';
import { type FlightColumns, loadJson } from '../load.js';
import { withHashlinq, withMap, withTables } from './joins.js';
import { routesWithHashlinq, routesWithNestedMaps, routesWithOneMap, routesWithTables } from './routes.js';
import { type JoinRequest, makeTables } from './tables.js';

type Job = () => ArrayLike<unknown>;

/** One query on its rows: with `from`, with tables, and by hand under the label of each way. */
export interface Contest {
  readonly hashlinq: Job;
  readonly tables: Job;
  readonly byHand: Readonly<Record<string, Job>>;
  /** What the query found, in words. */
  readonly finding?: string;
}

export function joinContest(request: JoinRequest): Contest {
  const [outer, inner] = makeTables(request);
  const tables = [table(outer), table(inner)] as const;
  return {
    tables: () => withTables(request.kind, ...tables),
    hashlinq: () => withHashlinq[request.kind](outer, inner),
    byHand: { 'By hand, Map': () => withMap[request.kind](outer, inner) },
  };
}

export async function routesContest(count: number): Promise<Contest> {
  const columns = await loadJson<FlightColumns>('flights.json');
  const airports = await loadJson<Airport[]>('airports.json');
  const flights = columns.origin
    .slice(0, count)
    .map((origin, i) => ({ origin, destination: columns.destination[i], delay: columns.delay[i] }));
  const [worst] = routesWithOneMap(flights, airports);
  const tables = [table(flights), table(airports)] as const;
  return {
    tables: () => routesWithTables(...tables),
    hashlinq: () => routesWithHashlinq(flights, airports),
    byHand: {
      'By hand, a Map of Maps': () => routesWithNestedMaps(flights, airports),
      'By hand, a Map with “origin|destination” keys': () => routesWithOneMap(flights, airports),
    },
    finding: `The worst is ${worst.city} to ${worst.to}, ${worst.delay.toFixed(0)} minutes late on average.`,
  };
}
