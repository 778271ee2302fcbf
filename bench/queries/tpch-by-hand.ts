// The queries of tpch.ts with the same plans, each fused into as few loops as its tables allow.
// biome-ignore-all lint/style/useTemplate: `+` spares a conversion for each part
import type { LineItem, Order, Supply, Tpch } from '../data/tpch.js';
import { LARGE_QUANTITY, Q1_SHIPPED_BY, Q3_DATE, Q3_SEGMENT } from './parameters.js';

const byText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

const noTotals = (key: string[]) => ({ key, quantity: 0, price: 0, discounted: 0, charge: 0, discount: 0, lines: 0 });

export function pricingSummary({ lines }: Tpch) {
  const groups = new Map<string, ReturnType<typeof noTotals>>();
  for (let i = 0; i < lines.length; i++) {
    const line = lines[i];
    if (line.shipDate > Q1_SHIPPED_BY) continue;
    const key = line.returnFlag + line.status;
    let totals = groups.get(key);
    if (totals === undefined) {
      totals = noTotals([line.returnFlag, line.status]);
      groups.set(key, totals);
    }
    const discounted = line.price * (1 - line.discount);
    totals.quantity += line.quantity;
    totals.price += line.price;
    totals.discounted += discounted;
    totals.charge += discounted * (1 + line.tax);
    totals.discount += line.discount;
    totals.lines++;
  }
  return [...groups]
    .sort(([a], [b]) => byText(a, b))
    .map(([, { discount, ...totals }]) => ({ ...totals, meanDiscount: discount / totals.lines }));
}

export function shippingPriority({ customers, orders, lines }: Tpch) {
  const inSegment = new Set<number>();
  for (let i = 0; i < customers.length; i++) {
    if (customers[i].segment === Q3_SEGMENT) inSegment.add(customers[i].customerKey);
  }
  const early = new Map<number, Order>();
  for (let i = 0; i < orders.length; i++) {
    const order = orders[i];
    if (order.orderDate < Q3_DATE && inSegment.has(order.customerKey)) early.set(order.orderKey, order);
  }
  const groups = new Map<number, { key: number; revenue: number; orderDate: number }>();
  for (let i = 0; i < lines.length; i++) {
    const line = lines[i];
    if (line.shipDate <= Q3_DATE) continue;
    const order = early.get(line.orderKey);
    if (order === undefined) continue;
    const revenue = line.price * (1 - line.discount);
    const group = groups.get(line.orderKey);
    if (group === undefined) groups.set(line.orderKey, { key: line.orderKey, revenue, orderDate: order.orderDate });
    else group.revenue += revenue;
  }
  return [...groups.values()].sort((a, b) => b.revenue - a.revenue).slice(0, 10);
}

function indexSupplies(supplies: Supply[]): Map<string, Supply> {
  const table = new Map<string, Supply>();
  for (let i = 0; i < supplies.length; i++) table.set(supplies[i].partKey + '|' + supplies[i].supplierKey, supplies[i]);
  return table;
}

export function profitByNation({ lines, supplies, suppliers }: Tpch) {
  const table = indexSupplies(supplies);
  const nationOf = new Map<number, string>();
  for (const { supplierKey, nation } of suppliers) nationOf.set(supplierKey, nation);

  const nations = new Map<string, { key: string; profit: number }>();
  for (let i = 0; i < lines.length; i++) {
    const line = lines[i];
    const supply = table.get(line.partKey + '|' + line.supplierKey);
    const nation = nationOf.get(line.supplierKey);
    if (supply === undefined || nation === undefined) continue;
    const profit = line.price * (1 - line.discount) - supply.cost * line.quantity;
    const total = nations.get(nation);
    if (total === undefined) nations.set(nation, { key: nation, profit });
    else total.profit += profit;
  }
  return [...nations.values()].sort((a, b) => byText(a.key, b.key));
}

export function largeOrders({ lines, orders, customers }: Tpch) {
  const quantities = new Map<number, number>();
  for (let i = 0; i < lines.length; i++) {
    const { orderKey, quantity } = lines[i];
    quantities.set(orderKey, (quantities.get(orderKey) ?? 0) + quantity);
  }
  const large = new Map<number, number>();
  quantities.forEach((quantity, orderKey) => {
    if (quantity > LARGE_QUANTITY) large.set(orderKey, quantity);
  });
  const nameOf = new Map<number, string>();
  for (let i = 0; i < customers.length; i++) nameOf.set(customers[i].customerKey, customers[i].name);

  const rows: { name: string; orderKey: number; price: number; quantity: number }[] = [];
  for (let i = 0; i < orders.length; i++) {
    const order = orders[i];
    const quantity = large.get(order.orderKey);
    if (quantity === undefined) continue;
    const name = nameOf.get(order.customerKey);
    if (name !== undefined) rows.push({ name, orderKey: order.orderKey, price: order.totalPrice, quantity });
  }
  return rows.sort((a, b) => b.price - a.price).slice(0, 100);
}

export function costOfBatches(supplies: Supply[], batches: LineItem[][]) {
  const table = indexSupplies(supplies);
  return batches.map((batch) => {
    const rows = new Array<{ orderKey: number; cost: number }>(batch.length);
    let count = 0;
    for (let i = 0; i < batch.length; i++) {
      const line = batch[i];
      const supply = table.get(line.partKey + '|' + line.supplierKey);
      if (supply !== undefined) rows[count++] = { orderKey: line.orderKey, cost: supply.cost * line.quantity };
    }
    rows.length = count;
    return rows;
  });
}
