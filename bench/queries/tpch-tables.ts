// The queries of tpch.ts on tables, and a filter with a sum of products.
// biome-ignore-all format: a join reads best with its selectors side by side
import type { Table, TableRow } from 'hashlinq/columns';
import * as columns from 'hashlinq/columns';
import type { LineItem, Tpch } from '../data/tpch.js';
import { LARGE_QUANTITY, Q1_SHIPPED_BY, Q3_DATE, Q3_SEGMENT, Q6_YEAR } from './parameters.js';

export type TpchTables = { readonly [Name in keyof Tpch]: Table<Tpch[Name][number]> };

const discounted = (l: TableRow<LineItem>) => l.price.times(columns.constant(1).minus(l.discount));

export function pricingSummary({ lines }: TpchTables) {
  return lines
    .where((l) => l.shipDate.le(Q1_SHIPPED_BY))
    .summarizeBy((l) => ({ returnFlag: l.returnFlag, status: l.status }), (g) => ({
      quantity: g.sum((l) => l.quantity),
      price: g.sum((l) => l.price),
      discounted: g.sum(discounted),
      charge: g.sum((l) => discounted(l).times(l.tax.plus(1))),
      meanDiscount: g.average((l) => l.discount),
      lines: g.count(),
    }))
    .orderBy((row) => row.returnFlag)
    .thenBy((row) => row.status)
    .toArray();
}

export function shippingPriority({ customers, orders, lines }: TpchTables) {
  const inSegment = customers.where((c) => c.segment.eq(Q3_SEGMENT));
  const early = orders
    .where((o) => o.orderDate.lt(Q3_DATE))
    .semiJoin(inSegment, (o) => o.customerKey, (c) => c.customerKey);
  return lines
    .where((l) => l.shipDate.gt(Q3_DATE))
    .join(early, (l) => l.orderKey, (o) => o.orderKey, (l, o) => ({ ...l, orderDate: o.orderDate }))
    .summarizeBy((row) => row.orderKey, (g) => ({
      revenue: g.sum(discounted),
      orderDate: g.first((row) => row.orderDate),
    }))
    .orderByDescending((row) => row.revenue)
    .take(10)
    .toArray();
}

export function forecastRevenue({ lines }: TpchTables) {
  return [lines
    .where((l) => l.shipDate.between(...Q6_YEAR).and(l.discount.between(0.05, 0.07)).and(l.quantity.lt(24)))
    .summarize((g) => ({ revenue: g.sum((l) => l.price.times(l.discount)) }))];
}

export function profitByNation({ lines, supplies, suppliers }: TpchTables) {
  return lines
    .join(supplies, (l) => [l.partKey, l.supplierKey], (s) => [s.partKey, s.supplierKey],
      (l, s) => ({ supplierKey: l.supplierKey, profit: discounted(l).minus(s.cost.times(l.quantity)) }))
    .join(suppliers, (row) => row.supplierKey, (s) => s.supplierKey,
      (row, s) => ({ nation: s.nation, profit: row.profit }))
    .summarizeBy((row) => row.nation, (g) => ({ profit: g.sum((row) => row.profit) }))
    .orderBy((row) => row.key)
    .toArray();
}

export function largeOrders({ lines, orders, customers }: TpchTables) {
  const large = lines
    .summarizeBy((l) => l.orderKey, (g) => ({ quantity: g.sum((l) => l.quantity) }))
    .where((total) => total.quantity.gt(LARGE_QUANTITY));
  return orders
    .join(large, (o) => o.orderKey, (total) => total.key, (order, total) => ({ ...order, quantity: total.quantity }))
    .join(customers, (row) => row.customerKey, (c) => c.customerKey,
      (row, c) => ({ name: c.name, orderKey: row.orderKey, price: row.totalPrice, quantity: row.quantity }))
    .orderByDescending((row) => row.price)
    .take(100)
    .toArray();
}
