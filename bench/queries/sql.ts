// The queries on flights in SQL, for DuckDB.

export const delaysByOrigin = `SELECT origin AS key, count(*) AS flights, avg(delay) AS mean, max(delay) AS worst
  FROM flights GROUP BY origin ORDER BY flights DESC`;

export const busiestRoutes = `SELECT origin, destination, count(*) AS flights FROM flights GROUP BY ALL ORDER BY flights DESC`;

export const busiestCorridors = `SELECT a.state AS "from", b.state AS "to", count(*) AS flights
  FROM flights JOIN airports a ON origin = a.iata JOIN airports b ON destination = b.iata
  GROUP BY ALL ORDER BY flights DESC`;
