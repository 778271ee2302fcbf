import * as flights from '../../examples/flight-queries.js';
import type { Tables } from '../../examples/support/rows.js';
import * as flightsByHand from '../../examples/support/with-map.js';
import { loadFlightTables } from '../data/flights.js';
import { scaled } from '../data/tables.js';
import { generateTpch, type LineItem, type Supply, type Tpch } from '../data/tpch.js';
import type { Race } from '../harness/cell.js';
import { type Cell, speedUp, type Target } from '../harness/cell.js';
import { flatten } from '../harness/checksum.js';
import { race } from '../harness/race.js';
import * as nestedMaps from '../queries/nested-maps.js';
import { runOtherQueries } from '../queries/other-queries.js';
import * as tpch from '../queries/tpch.js';
import * as tpchByHand from '../queries/tpch-by-hand.js';

const ROUNDS = 5;
const BATCHED_ROWS = 500_000;
const BATCH_ROWS = 500;

type Query<Input> = (input: Input) => unknown;

/** The ways to write one query. */
interface Ways<Input> {
  readonly hashlinq: Query<Input>;
  readonly hand: Query<Input>;
  readonly nested?: Query<Input>;
}

interface Source<Input> {
  load(): Input | Promise<Input>;
  /** The rows of the largest table that is read. */
  rows(input: Input): number;
  read?(result: unknown): number[];
}

function query<Input>(
  name: string,
  title: string,
  bound: number,
  source: Source<Input>,
  ways: Ways<Input>,
  ...targets: Target[]
): Cell {
  const makeRace = async (): Promise<Race> => {
    runOtherQueries();
    const input = await source.load();
    const enter = (way?: Query<Input>) => way && (() => ({ run: () => way(input), read: source.read ?? flatten }));
    const hashlinq = enter(ways.hashlinq);
    const entrants = { hashlinq, ts: hashlinq, hand: enter(ways.hand), nested: enter(ways.nested) };
    return { entrants, rows: source.rows(input), rounds: ROUNDS };
  };
  return {
    id: `queries/${name}`,
    title,
    unit: 'ms',
    targets: [speedUp(bound), ...targets],
    onRequest: ['ts'],
    run: (options) => race(makeRace, options),
  };
}

const FLIGHTS: Source<Tables> = { load: loadFlightTables, rows: (tables) => tables.flights.length };
const TPCH: Source<Tpch> = { load: generateTpch, rows: (tables) => tables.lines.length };

const BATCHES: Source<[Supply[], LineItem[][]]> = {
  load() {
    const { supplies, lines } = generateTpch();
    const cut = (_: unknown, i: number): LineItem[] => lines.slice(i * BATCH_ROWS, (i + 1) * BATCH_ROWS);
    return [supplies, Array.from({ length: scaled(BATCHED_ROWS) / BATCH_ROWS }, cut)];
  },
  rows: ([, all]) => all.length * BATCH_ROWS,
  read: (result) =>
    (result as ReturnType<typeof tpchByHand.costOfBatches>).flatMap((rows) =>
      rows.map(({ orderKey, cost }) => orderKey * 31 + Math.round(cost * 100)),
    ),
};

export const queryCells: Cell[] = [
  query('flights/summarizeBy', '3M flights: mean and worst delay by origin, with `summarizeBy`', 1.4, FLIGHTS, {
    hashlinq: flights.delaysByOrigin,
    hand: flightsByHand.delaysByOrigin,
  }),
  query('flights/groupBy', '3M flights: the same with `groupBy`, against a `Map` of arrays', 1.1, FLIGHTS, {
    hashlinq: flights.delaysByOriginGrouped,
    hand: flightsByHand.delaysByOriginGrouped,
  }),
  query('flights/routes', '3M flights: count by `[origin, destination]`', 3.2, FLIGHTS, {
    hashlinq: flights.busiestRoutes,
    hand: flightsByHand.busiestRoutes,
    nested: nestedMaps.busiestRoutes,
  }),
  query('flights/states', '3M flights: join to airports twice, count by pair of states', 1.8, FLIGHTS, {
    hashlinq: flights.busiestCorridors,
    hand: flightsByHand.busiestCorridors,
  }),
  query('tpch/q1', 'TPC-H Q1: filter 1.2M rows, six totals by two flags', 2, TPCH, {
    hashlinq: tpch.pricingSummary,
    hand: tpchByHand.pricingSummary,
  }),
  query('tpch/q3', 'TPC-H Q3: join three filtered tables, top ten', 1.1, TPCH, {
    hashlinq: tpch.shippingPriority,
    hand: tpchByHand.shippingPriority,
  }),
  query('tpch/q9', 'TPC-H Q9: join on a pair, then on an integer', 4, TPCH, {
    hashlinq: tpch.profitByNation,
    hand: tpchByHand.profitByNation,
  }),
  query('tpch/q18', 'TPC-H Q18: totals of 300k groups, filter, join', 2.2, TPCH, {
    hashlinq: tpch.largeOrders,
    hand: tpchByHand.largeOrders,
  }),
  query(
    'tpch/joinTo',
    '1,000 batches of 500 rows against 160k pairs, with `joinTo`',
    3,
    BATCHES,
    {
      hashlinq: (input) => tpch.costOfBatches(...input),
      hand: (input) => tpchByHand.costOfBatches(...input),
      nested: (input) => nestedMaps.costOfBatches(...input),
    },
    speedUp(1.1, 'nested'),
  ),
];
