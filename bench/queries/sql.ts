// The whole queries in SQL, for DuckDB.
import { LARGE_QUANTITY, Q1_SHIPPED_BY, Q3_DATE, Q3_SEGMENT, Q6_YEAR } from './parameters.js';

export const delaysByOrigin = `SELECT origin AS key, count(*) AS flights, avg(delay) AS mean, max(delay) AS worst
  FROM flights GROUP BY origin ORDER BY flights DESC`;

export const busiestRoutes = `SELECT origin, destination, count(*) AS flights FROM flights GROUP BY ALL ORDER BY flights DESC`;

export const busiestCorridors = `SELECT a.state AS "from", b.state AS "to", count(*) AS flights
  FROM flights JOIN airports a ON origin = a.iata JOIN airports b ON destination = b.iata
  GROUP BY ALL ORDER BY flights DESC`;

export const pricingSummary = `SELECT returnFlag, status, sum(quantity)::DOUBLE AS quantity, sum(price) AS price,
    sum(price * (1 - discount)) AS discounted, sum(price * (1 - discount) * (1 + tax)) AS charge,
    avg(discount) AS meanDiscount, count(*) AS lines
  FROM lines WHERE shipDate <= ${Q1_SHIPPED_BY} GROUP BY ALL ORDER BY returnFlag, status`;

export const shippingPriority = `SELECT orderKey AS key, sum(price * (1 - discount)) AS revenue, orderDate
  FROM lines JOIN orders USING (orderKey) JOIN customers USING (customerKey)
  WHERE segment = '${Q3_SEGMENT}' AND orderDate < ${Q3_DATE} AND shipDate > ${Q3_DATE}
  GROUP BY orderKey, orderDate ORDER BY revenue DESC LIMIT 10`;

export const forecastRevenue = `SELECT sum(price * discount) AS revenue FROM lines
  WHERE shipDate BETWEEN ${Q6_YEAR.join(' AND ')} AND discount BETWEEN 0.05 AND 0.07 AND quantity < 24`;

export const profitByNation = `SELECT nation AS key, sum(price * (1 - discount) - cost * quantity) AS profit
  FROM lines JOIN supplies USING (partKey, supplierKey) JOIN suppliers USING (supplierKey) GROUP BY nation ORDER BY nation`;

export const largeOrders = `SELECT name, orderKey, totalPrice AS price, quantity FROM orders
  JOIN (SELECT orderKey, sum(quantity)::DOUBLE AS quantity FROM lines GROUP BY orderKey HAVING sum(quantity) > ${LARGE_QUANTITY})
    USING (orderKey)
  JOIN customers USING (customerKey) ORDER BY price DESC LIMIT 100`;
