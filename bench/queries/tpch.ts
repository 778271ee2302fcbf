// Queries after TPC-H's, written the plain way.
// biome-ignore-all format: a join reads best with its selectors side by side
import { from } from 'hashlinq';
import type { LineItem, Supply, Tpch } from '../data/tpch.js';
import { LARGE_QUANTITY, Q1_SHIPPED_BY, Q3_DATE, Q3_SEGMENT } from './parameters.js';

export function pricingSummary({ lines }: Tpch) {
  return from(lines)
    .where((l) => l.shipDate <= Q1_SHIPPED_BY)
    .summarizeBy((l) => [l.returnFlag, l.status], (g) => ({
      quantity: g.sum((l) => l.quantity),
      price: g.sum((l) => l.price),
      discounted: g.sum((l) => l.price * (1 - l.discount)),
      charge: g.sum((l) => l.price * (1 - l.discount) * (1 + l.tax)),
      meanDiscount: g.average((l) => l.discount),
      lines: g.count(),
    }))
    .orderBy((row) => row.key[0])
    .thenBy((row) => row.key[1])
    .toArray();
}

export function shippingPriority({ customers, orders, lines }: Tpch) {
  const inSegment = from(customers).where((c) => c.segment === Q3_SEGMENT);
  const early = from(orders)
    .where((o) => o.orderDate < Q3_DATE)
    .semiJoin(inSegment, (o) => o.customerKey, (c) => c.customerKey);
  return from(lines)
    .where((l) => l.shipDate > Q3_DATE)
    .join(early, (l) => l.orderKey, (o) => o.orderKey, (line, order) => ({ line, order }))
    .summarizeBy((row) => row.order.orderKey, (g) => ({
      revenue: g.sum((row) => row.line.price * (1 - row.line.discount)),
      orderDate: g.first((row) => row.order.orderDate),
    }))
    .orderByDescending((row) => row.revenue)
    .take(10)
    .toArray();
}

export function profitByNation({ lines, supplies, suppliers }: Tpch) {
  return from(lines)
    .join(supplies, (l) => [l.partKey, l.supplierKey], (s) => [s.partKey, s.supplierKey],
      (l, s) => ({ supplierKey: l.supplierKey, profit: l.price * (1 - l.discount) - s.cost * l.quantity }))
    .join(suppliers, (row) => row.supplierKey, (s) => s.supplierKey,
      (row, s) => ({ nation: s.nation, profit: row.profit }))
    .summarizeBy((row) => row.nation, (g) => ({ profit: g.sum((row) => row.profit) }))
    .orderBy((row) => row.key)
    .toArray();
}

export function largeOrders({ lines, orders, customers }: Tpch) {
  const large = from(lines)
    .summarizeBy((l) => l.orderKey, (g) => ({ quantity: g.sum((l) => l.quantity) }))
    .where((total) => total.quantity > LARGE_QUANTITY);
  return from(orders)
    .join(large, (o) => o.orderKey, (total) => total.key, (order, total) => ({ order, quantity: total.quantity }))
    .join(customers, (row) => row.order.customerKey, (c) => c.customerKey,
      ({ order, quantity }, c) => ({ name: c.name, orderKey: order.orderKey, price: order.totalPrice, quantity }))
    .orderByDescending((row) => row.price)
    .take(100)
    .toArray();
}

/** As a service would: one table, built once and within the time, and a query for each batch that arrives. */
export function costOfBatches(supplies: Supply[], batches: LineItem[][]) {
  const table = from(supplies).toDictionary((s) => [s.partKey, s.supplierKey]);
  return batches.map((batch) =>
    from(batch)
      .joinTo(table, (l) => [l.partKey, l.supplierKey], (l, s) => ({ orderKey: l.orderKey, cost: s.cost * l.quantity }))
      .toArray());
}
