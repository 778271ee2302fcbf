// Runs the queries of flight-queries.ts on 3 million real flights, and checks and times each against the same query
// written with Map, and on a table. Run it with `npm start`.
import { engineStatus } from 'hashlinq';
import { table } from 'hashlinq/columns';
import { busiestCorridors, busiestRoutes, delaysByOrigin, delaysByOriginGrouped } from './flight-queries.js';
import * as onTables from './flight-tables.js';
import { loadAllFlights } from './support/all-flights.js';
import { CREDIT, loadAirports } from './support/data.js';
import { report, reportTotal, showProgress } from './support/report.js';
import type { Tables } from './support/rows.js';
import * as withMap from './support/with-map.js';

const { wasm, reason } = engineStatus();
console.log(`Engine: ${wasm ? 'WebAssembly SIMD' : `TypeScript (${reason})`}`);

const rows: Tables = { flights: await loadAllFlights(showProgress), airports: loadAirports() };

const start = performance.now();
const tables = { flights: table(rows.flights), airports: table(rows.airports) };
const loading = (performance.now() - start).toFixed(0);
console.log(`table(rows) copied them into columns in ${loading} ms. No time below includes that.`);

reportTotal([
  report('Delay in minutes by origin, with summarizeBy', rows, {
    hashlinq: delaysByOrigin,
    Map: withMap.delaysByOrigin,
    table: () => onTables.delaysByOrigin(tables),
  }),
  report('The same with groupBy, against a Map of arrays', rows, {
    hashlinq: delaysByOriginGrouped,
    Map: withMap.delaysByOriginGrouped,
    table: () => onTables.delaysByOrigin(tables),
  }),
  report('Busiest routes', rows, {
    hashlinq: busiestRoutes,
    Map: withMap.busiestRoutes,
    table: () => onTables.busiestRoutes(tables),
  }),
  report('Busiest corridors between states', rows, {
    hashlinq: busiestCorridors,
    Map: withMap.busiestCorridors,
    table: () => onTables.busiestCorridors(tables),
  }),
]);
console.log(`\n${CREDIT}`);
