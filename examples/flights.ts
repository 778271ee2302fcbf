// Runs the queries of flight-queries.ts on 3 million real flights, and checks and times each against the same query
// written with Map, and on a table with one thread and with all. Run it with `npm start`.
import { deepStrictEqual } from 'node:assert';
import { engineStatus } from 'hashlinq';
import { table } from 'hashlinq/columns';
import { useThreads } from 'hashlinq/parallel';
import { busiestCorridors, busiestRoutes, delaysByOrigin, delaysByOriginGrouped } from './flight-queries.js';
import * as onTables from './flight-tables.js';
import { loadAllFlights } from './support/all-flights.js';
import { CREDIT, loadAirports } from './support/data.js';
import { ROUNDS, showProgress, showRows, showTimes } from './support/report.js';
import type { Tables } from './support/rows.js';
import { medianTimes } from './support/timing.js';
import * as withMap from './support/with-map.js';

const { wasm, reason } = engineStatus();
console.log(`Engine: ${wasm ? 'WebAssembly SIMD' : `TypeScript (${reason})`}`);

const rows: Tables = { flights: await loadAllFlights(showProgress), airports: loadAirports() };

const start = performance.now();
const tables = { flights: table(rows.flights), airports: table(rows.airports) };
const loading = (performance.now() - start).toFixed(0);
console.log(`table(rows) copied them into columns in ${loading} ms. No time below includes that.`);

const queries = [
  {
    title: 'Delay by origin, with summarizeBy',
    withFrom: () => delaysByOrigin(rows),
    byHand: () => withMap.delaysByOrigin(rows),
    onTable: () => onTables.delaysByOrigin(tables),
  },
  {
    title: 'The same with groupBy',
    withFrom: () => delaysByOriginGrouped(rows),
    byHand: () => withMap.delaysByOriginGrouped(rows),
    onTable: () => onTables.delaysByOrigin(tables),
  },
  {
    title: 'Busiest routes',
    withFrom: () => busiestRoutes(rows),
    byHand: () => withMap.busiestRoutes(rows),
    onTable: () => onTables.busiestRoutes(tables),
  },
  {
    title: 'Busiest corridors between states',
    withFrom: () => busiestCorridors(rows),
    byHand: () => withMap.busiestCorridors(rows),
    onTable: () => onTables.busiestCorridors(tables),
  },
];

const results = queries.map(({ title, withFrom, byHand, onTable }) => {
  // This run is also the warm-up of the two slow ways.
  const answer = showRows(title, [withFrom, byHand, onTable]);
  const [mapMs, fromMs] = medianTimes([byHand, withFrom], ROUNDS, undefined, 0);
  return { answer, mapMs, fromMs };
});

const tableQueries = queries.map(({ onTable }) => onTable);
const times: Record<string, number[]> = {
  Map: results.map(({ mapMs }) => mapMs),
  from: results.map(({ fromMs }) => fromMs),
  'table, 1 thread': medianTimes(tableQueries, ROUNDS),
};

const threads = await useThreads();
if (threads > 1) {
  for (const [i, query] of tableQueries.entries()) deepStrictEqual(query(), results[i].answer);
  console.log(`\nAfter useThreads(), the tables give the same rows on ${threads} threads.`);
  times[`table, ${threads} threads`] = medianTimes(tableQueries, ROUNDS);
} else {
  console.log(`\nuseThreads() gave one thread: ${engineStatus().reason ?? 'there is one core'}.`);
}

console.log(`\n${CREDIT}`);
showTimes(
  queries.map(({ title }) => title),
  times,
);
