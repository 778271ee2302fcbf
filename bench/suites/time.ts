import { Decimal } from 'decimal.js';
import { from } from 'hashlinq';
import { scatter } from '../data/random.js';
import { scaled } from '../data/tables.js';
import { DAY_MS, generateTicks, type Tick } from '../data/ticks.js';
import type { Race } from '../harness/cell.js';
import { type Cell, speedUp, type Target } from '../harness/cell.js';
import { halves } from '../harness/checksum.js';
import { race } from '../harness/race.js';
import * as byHand from '../queries/time-by-hand.js';

const SYMBOLS = 1000;
/** Few enough that the wide frame slides, and does not just cover its partition. */
const SYMBOLS_FOR_FRAMES = 10;
const EXPLAINED_ROWS = 100_000;

const symbolOf = (tick: Tick): number => tick.symbol;
const timeOf = (tick: Tick): number => tick.time;
const priceOf = (tick: Tick): number => tick.price;

function duel<T>(rows: number, hashlinq: () => T, hand: () => T, read: (result: T) => number[]): Race {
  const ours = () => ({ run: hashlinq, read });
  return { entrants: { hashlinq: ours, ts: ours, hand: () => ({ run: hand, read }) }, rows };
}

function asofRace(): Race {
  const [trades, quotes] = [generateTicks(SYMBOLS, 1), generateTicks(SYMBOLS, 2)];
  const on = { outerKey: symbolOf, innerKey: symbolOf, outerTime: timeOf, innerTime: timeOf };
  return duel(
    trades.length,
    () =>
      from(trades)
        .asofJoin(quotes, on, (trade, quote) => trade.price - (quote?.price ?? 0))
        .toArray(),
    () => byHand.spreads(trades, quotes),
    (spreads) => spreads,
  );
}

type Windowed = readonly (readonly [Tick, Record<string, number | null | undefined>])[];

/** An integer for each row, from its time and all its values. */
function readWindows(results: Windowed): number[] {
  const fields = Object.keys(results[0][1]).sort();
  return results.map(([tick, values]) =>
    fields.reduce((sum, field) => (Math.imul(sum, 31) + (values[field] ?? -1)) | 0, tick.time),
  );
}

function runningRace(): Race {
  const ticks = generateTicks(SYMBOLS, 1);
  return duel<Windowed>(
    ticks.length,
    () =>
      from(ticks)
        .over({ partitionBy: symbolOf, orderBy: timeOf }, (w) => ({
          place: w.rowNumber(),
          previous: w.lag(priceOf),
          total: w.sum(priceOf),
        }))
        .toArray(),
    () => byHand.runningTotals(ticks),
    readWindows,
  );
}

function movingRace(rows: number): Race {
  const ticks = generateTicks(SYMBOLS_FOR_FRAMES, 1);
  const frame = { preceding: rows - 1 };
  return duel<Windowed>(
    ticks.length,
    () =>
      from(ticks)
        .over({ partitionBy: symbolOf, orderBy: timeOf }, (w) => ({
          total: w.sum(priceOf, frame),
          high: w.max(priceOf, frame),
        }))
        .toArray(),
    () => byHand.movingTotals(ticks, rows),
    readWindows,
  );
}

/** The same width on average, as a span of time. */
function rangeRace(rows: number): Race {
  const ticks = generateTicks(SYMBOLS_FOR_FRAMES, 1);
  const span = Math.round((DAY_MS * rows * SYMBOLS_FOR_FRAMES) / ticks.length);
  const frame = { preceding: span, range: true };
  return duel<Windowed>(
    ticks.length,
    () =>
      from(ticks)
        .over({ partitionBy: symbolOf, orderBy: timeOf }, (w) => ({
          total: w.sum(priceOf, frame),
          high: w.max(priceOf, frame),
        }))
        .toArray(),
    () => byHand.totalsWithin(ticks, span),
    readWindows,
  );
}

function explainRace(keyAt: (row: number) => number): Race {
  const [outer, inner] = [0, 1].map(() => Array.from({ length: scaled(EXPLAINED_ROWS) }, (_, row) => keyAt(row)));
  const itself = (key: number): number => key;
  return duel<ReturnType<typeof byHand.countJoin>>(
    outer.length,
    () => from(outer).explainJoin(inner, itself, itself),
    () => byHand.countJoin(outer, inner),
    (counts) => [...halves(counts.resultRows), counts.unmatchedOuter, counts.unmatchedInner],
  );
}

function decimalRace(): Race {
  const amounts = generateTicks(SYMBOLS, 1).map(({ price }) => (price / 100).toFixed(2));
  const read = (total: string): number[] => halves(Number(total.replace('.', '')));
  const decimal = () => ({
    run: () => amounts.reduce((total, amount) => total.plus(amount), new Decimal(0)).toFixed(2),
    read,
  });
  const race = duel(
    amounts.length,
    () => from(amounts).sumDecimal(),
    () => byHand.addCents(amounts),
    read,
  );
  return { ...race, entrants: { ...race.entrants, decimal } };
}

function cell(id: string, title: string, makeRace: () => Race, ...targets: Target[]): Cell {
  return { id, title, unit: 'ms', targets, onRequest: ['ts'], run: (options) => race(makeRace, options) };
}

const costsLike = (rivalCell: string): Target => ({ measure: 'cost', bound: 1.5, rival: 'hashlinq', rivalCell });

export const timeCells: Cell[] = [
  cell('asofJoin/1k-1M/backward', '`asofJoin`: 1M trades to 1M quotes of 1,000 symbols', asofRace, speedUp(1.5)),
  cell(
    'over/1k-1M/running',
    '`over`: row number, previous row and running total; 1M rows in 1,000 partitions',
    runningRace,
    speedUp(1.5),
  ),
  cell(
    'over/10-1M/frame-10',
    '`over`: moving sum and maximum of 10 rows; 1M rows in 10 partitions',
    () => movingRace(10),
    speedUp(1.5),
  ),
  cell(
    'over/10-1M/frame-10k',
    '`over`: the same of 10,000 rows',
    () => movingRace(10_000),
    speedUp(1.5),
    costsLike('over/10-1M/frame-10'),
  ),
  cell(
    'over/10-1M/range-10',
    '`over`: the same of a span of time that has about 10 rows',
    () => rangeRace(10),
    costsLike('over/10-1M/frame-10'),
  ),
  cell(
    'over/10-1M/range-10k',
    '`over`: the same of one that has about 10,000',
    () => rangeRace(10_000),
    costsLike('over/10-1M/frame-10k'),
  ),
  cell('sumDecimal/1M/strings', '`sumDecimal`: 1M amounts as text', decimalRace, speedUp(5, 'decimal')),
  cell('explainJoin/100k-100k/unique', '`explainJoin`: 100k × 100k rows, one to one', () => explainRace(scatter)),
  cell(
    'explainJoin/100k-100k/one-key',
    '`explainJoin`: the same with one key, whose join has 10¹⁰ rows',
    () => explainRace(() => 7),
    costsLike('explainJoin/100k-100k/unique'),
  ),
];
