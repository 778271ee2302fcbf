// The whole queries for Arquero, which compiles its expressions from their text.
import type { Untyped } from '../contestants/load-peer.js';
import { LARGE_QUANTITY, Q1_SHIPPED_BY, Q3_DATE, Q3_SEGMENT, Q6_YEAR } from './parameters.js';

export type ArqueroQuery = (tables: Record<string, Untyped>, desc: (name: string) => unknown) => Untyped;

const DISCOUNTED = 'd.price * (1 - d.discount)';

export const delaysByOrigin: ArqueroQuery = ({ flights }, desc) =>
  flights
    .groupby('origin')
    .rollup({ flights: 'op.count()', mean: 'op.mean(d.delay)', worst: 'op.max(d.delay)' })
    .rename({ origin: 'key' })
    .orderby(desc('flights'));

export const busiestRoutes: ArqueroQuery = ({ flights }, desc) =>
  flights.groupby('origin', 'destination').count({ as: 'flights' }).orderby(desc('flights'));

export const busiestCorridors: ArqueroQuery = ({ flights, airports }, desc) =>
  flights
    .lookup(airports.select({ iata: 'iata', state: 'from' }), ['origin', 'iata'], 'from')
    .lookup(airports.select({ iata: 'iata', state: 'to' }), ['destination', 'iata'], 'to')
    .filter('d.from !== undefined && d.to !== undefined')
    .groupby('from', 'to')
    .count({ as: 'flights' })
    .orderby(desc('flights'));

export const pricingSummary: ArqueroQuery = ({ lines }) =>
  lines
    .filter(`d.shipDate <= ${Q1_SHIPPED_BY}`)
    .groupby('returnFlag', 'status')
    .rollup({
      quantity: 'op.sum(d.quantity)',
      price: 'op.sum(d.price)',
      discounted: `op.sum(${DISCOUNTED})`,
      charge: `op.sum(${DISCOUNTED} * (1 + d.tax))`,
      meanDiscount: 'op.mean(d.discount)',
      lines: 'op.count()',
    })
    .orderby('returnFlag', 'status');

export const shippingPriority: ArqueroQuery = ({ customers, orders, lines }, desc) => {
  const early = orders
    .filter(`d.orderDate < ${Q3_DATE}`)
    .semijoin(customers.filter(`d.segment === '${Q3_SEGMENT}'`), 'customerKey');
  return lines
    .filter(`d.shipDate > ${Q3_DATE}`)
    .join(early, 'orderKey', [['orderKey', 'price', 'discount'], ['orderDate']])
    .groupby({ key: 'd.orderKey' })
    .rollup({ revenue: `op.sum(${DISCOUNTED})`, orderDate: 'op.any(d.orderDate)' })
    .orderby(desc('revenue'))
    .slice(0, 10);
};

export const forecastRevenue: ArqueroQuery = ({ lines }) =>
  lines
    .filter(
      `d.shipDate >= ${Q6_YEAR[0]} && d.shipDate <= ${Q6_YEAR[1]} && d.discount >= 0.05 && d.discount <= 0.07 && d.quantity < 24`,
    )
    .rollup({ revenue: 'op.sum(d.price * d.discount)' });

export const profitByNation: ArqueroQuery = ({ lines, supplies, suppliers }) => {
  const key = ['partKey', 'supplierKey'];
  return lines
    .join(supplies, [key, key], [['supplierKey', 'price', 'discount', 'quantity'], ['cost']])
    .lookup(suppliers, 'supplierKey', 'nation')
    .groupby({ key: 'd.nation' })
    .rollup({ profit: `op.sum(${DISCOUNTED} - d.cost * d.quantity)` })
    .orderby('key');
};

export const largeOrders: ArqueroQuery = ({ lines, orders, customers }, desc) =>
  orders
    .join(
      lines.groupby('orderKey').rollup({ quantity: 'op.sum(d.quantity)' }).filter(`d.quantity > ${LARGE_QUANTITY}`),
      'orderKey',
    )
    .lookup(customers, 'customerKey', 'name')
    .select('name', 'orderKey', { totalPrice: 'price' }, 'quantity')
    .orderby(desc('price'))
    .slice(0, 100);
