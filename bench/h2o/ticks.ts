// Windows and an as-of join on a day's ticks, which the H2O db-benchmark does not have.
// biome-ignore-all format: a query on each line
import type { Table } from 'hashlinq/columns';
import type { Table as Fields } from '../data/fields.js';
import { DAY_MS } from '../data/ticks.js';
import { draw } from './generate.js';
import type { Question } from './question.js';

type Ticks = Table<{ id: string; time: number; price: number }>;
export type TickTables = Record<'trades' | 'quotes', Ticks>;

const SYMBOLS = 1000;

/** In order of time, with the symbols mixed. No two have one time, since SQL leaves the order of ties open. */
function ticks(rows: number, seed: number): Fields {
  const step = Math.floor(DAY_MS / rows);
  return {
    id: { integers: draw(rows, SYMBOLS, seed), digits: 4, levels: SYMBOLS },
    time: { integers: draw(rows, step, seed + 1).map((offset, row) => row * step + offset) },
    price: { integers: draw(rows, 100_000, seed + 2), divisor: 100 },
  };
}

export function generateTickTables(rows: number): Record<string, Fields> {
  return { trades: ticks(rows, 10), quotes: ticks(rows / 10, 20) };
}

const windowSql = (aggregate: string, preceding: string): string =>
  `SELECT *, ${aggregate}(price) OVER (PARTITION BY id ORDER BY time ROWS ${preceding} PRECEDING) AS figure FROM trades`;

export const TICKS = {
  'running-sum': {
    title: 'Running sum of 10M ticks, by 1,000 symbols',
    table: ({ trades }) => trades.over({ partitionBy: (t) => t.id, orderBy: (t) => t.time }, (w) => ({ figure: w.sum((t) => t.price) })),
    sql: windowSql('sum', 'UNBOUNDED'),
  },
  'moving-average': {
    title: 'Moving average of the last 20 of them',
    table: ({ trades }) => trades.over({ partitionBy: (t) => t.id, orderBy: (t) => t.time }, (w) => ({ figure: w.average((t) => t.price, { preceding: 19 }) })),
    sql: windowSql('avg', '19'),
  },
  'asof-join': {
    title: 'As-of join of them to 1M quotes, by symbol',
    table: ({ trades, quotes }) => trades.asofJoin(quotes, { outerKey: (t) => t.id, innerKey: (q) => q.id, outerTime: (t) => t.time, innerTime: (q) => q.time }, (t, q) => ({ ...t, quote: q.price })),
    sql: 'SELECT t.*, q.price AS quote FROM trades t ASOF LEFT JOIN quotes q ON t.id = q.id AND t.time >= q.time',
  },
} satisfies Record<string, Question<TickTables>>;
