// Runs the queries of flight-queries.ts on 3 million real flights, and checks and times each against the same query
// written with Map, and on columns. Run it with `npm start`.
import { engineStatus } from 'hashlinq';
import * as onColumns from './flight-columns.js';
import { busiestCorridors, busiestRoutes, delaysByOrigin, delaysByOriginGrouped } from './flight-queries.js';
import { loadAllFlights } from './support/all-flights.js';
import { toColumns } from './support/columns.js';
import { CREDIT, loadAirports } from './support/data.js';
import { report, reportTotal, showProgress } from './support/report.js';
import type { Tables } from './support/rows.js';
import * as withMap from './support/with-map.js';

const { wasm, reason } = engineStatus();
console.log(`Engine: ${wasm ? 'WebAssembly SIMD' : `TypeScript (${reason})`}`);

const tables: Tables = { flights: await loadAllFlights(showProgress), airports: loadAirports() };

const start = performance.now();
const columns = toColumns(tables);
const loading = (performance.now() - start).toFixed(0);
console.log(`Copied into columns, with a dictionary for the codes, in ${loading} ms. No time below includes that.`);

reportTotal([
  report('Delay in minutes by origin, with summarizeBy', tables, {
    hashlinq: delaysByOrigin,
    Map: withMap.delaysByOrigin,
    columns: () => onColumns.delaysByOrigin(columns),
  }),
  report('The same with groupBy, against a Map of arrays', tables, {
    hashlinq: delaysByOriginGrouped,
    Map: withMap.delaysByOriginGrouped,
    columns: () => onColumns.delaysByOrigin(columns),
  }),
  report('Busiest routes', tables, {
    hashlinq: busiestRoutes,
    Map: withMap.busiestRoutes,
    columns: () => onColumns.busiestRoutes(columns),
  }),
  report('Busiest corridors between states', tables, {
    hashlinq: busiestCorridors,
    Map: withMap.busiestCorridors,
    columns: () => onColumns.busiestCorridors(columns),
  }),
]);
console.log(`\n${CREDIT}`);
