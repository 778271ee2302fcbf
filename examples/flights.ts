// Runs the queries of flight-queries.ts on 3 million real flights, and checks and times each against the same query
// written with Map. Run it with `npm start`.
import { engineStatus } from 'hashlinq';
import { busiestCorridors, busiestRoutes, delaysByOrigin, delaysByOriginGrouped } from './flight-queries.js';
import { loadAllFlights } from './support/all-flights.js';
import { CREDIT, loadAirports } from './support/data.js';
import { report, reportTotal, showProgress } from './support/report.js';
import type { Tables } from './support/rows.js';
import * as withMap from './support/with-map.js';

const { wasm, reason } = engineStatus();
console.log(`Engine: ${wasm ? 'WebAssembly SIMD' : `TypeScript (${reason})`}`);

const tables: Tables = { flights: await loadAllFlights(showProgress), airports: loadAirports() };

reportTotal([
  report('Delay in minutes by origin, with summarizeBy', tables, {
    hashlinq: delaysByOrigin,
    Map: withMap.delaysByOrigin,
  }),
  report('The same with groupBy, against a Map of arrays', tables, {
    hashlinq: delaysByOriginGrouped,
    Map: withMap.delaysByOriginGrouped,
  }),
  report('Busiest routes', tables, { hashlinq: busiestRoutes, Map: withMap.busiestRoutes }),
  report('Busiest corridors between states', tables, { hashlinq: busiestCorridors, Map: withMap.busiestCorridors }),
]);
console.log(`\n${CREDIT}`);
