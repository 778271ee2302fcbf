// The other way to write a composite key by hand: a Map of Maps, which is more code and builds no strings.
import type { Tables } from '../../examples/support/rows.js';
import type { LineItem, Supply } from '../data/tpch.js';

export function busiestRoutes({ flights }: Tables) {
  const routes: { origin: string; destination: string; flights: number }[] = [];
  const origins = new Map<string, Map<string, { flights: number }>>();
  for (let i = 0; i < flights.length; i++) {
    const { origin, destination } = flights[i];
    let destinations = origins.get(origin);
    if (destinations === undefined) {
      destinations = new Map();
      origins.set(origin, destinations);
    }
    const route = destinations.get(destination);
    if (route === undefined)
      destinations.set(destination, routes[routes.push({ origin, destination, flights: 1 }) - 1]);
    else route.flights++;
  }
  return routes.sort((a, b) => b.flights - a.flights);
}

export function costOfBatches(supplies: Supply[], batches: LineItem[][]) {
  const parts = new Map<number, Map<number, Supply>>();
  for (let i = 0; i < supplies.length; i++) {
    const supply = supplies[i];
    const suppliers = parts.get(supply.partKey);
    if (suppliers === undefined) parts.set(supply.partKey, new Map<number, Supply>().set(supply.supplierKey, supply));
    else suppliers.set(supply.supplierKey, supply);
  }
  return batches.map((batch) => {
    const rows = new Array<{ orderKey: number; cost: number }>(batch.length);
    let count = 0;
    for (let i = 0; i < batch.length; i++) {
      const line = batch[i];
      const supply = parts.get(line.partKey)?.get(line.supplierKey);
      if (supply !== undefined) rows[count++] = { orderKey: line.orderKey, cost: supply.cost * line.quantity };
    }
    rows.length = count;
    return rows;
  });
}
