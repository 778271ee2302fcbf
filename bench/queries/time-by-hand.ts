// As-of joins and windows without a library: group the rows' positions, sort each group by time, and scan it.
import type { Tick } from '../data/ticks.js';

/** Sorting numbers that lie side by side spares a visit to both rows at each comparison. */
function partition(ticks: Tick[]): { times: Float64Array; groups: Map<number, number[]> } {
  const times = new Float64Array(ticks.length);
  const groups = new Map<number, number[]>();
  for (let i = 0; i < ticks.length; i++) {
    const { symbol, time } = ticks[i];
    times[i] = time;
    const group = groups.get(symbol);
    if (group === undefined) groups.set(symbol, [i]);
    else group.push(i);
  }
  for (const group of groups.values()) group.sort((a, b) => times[a] - times[b]);
  return { times, groups };
}

export function spreads(trades: Tick[], quotes: Tick[]): number[] {
  const [outer, inner] = [partition(trades), partition(quotes)];
  const results = new Array<number>(trades.length);
  for (const [symbol, rows] of outer.groups) {
    const candidates = inner.groups.get(symbol) ?? [];
    let next = 0;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      while (next < candidates.length && inner.times[candidates[next]] <= outer.times[row]) next++;
      results[row] = trades[row].price - (next > 0 ? quotes[candidates[next - 1]].price : 0);
    }
  }
  return results;
}

export function runningTotals(ticks: Tick[]) {
  const results = new Array<[Tick, { place: number; previous: number | undefined; total: number }]>(ticks.length);
  for (const rows of partition(ticks).groups.values()) {
    let previous: number | undefined;
    let total = 0;
    for (let i = 0; i < rows.length; i++) {
      const tick = ticks[rows[i]];
      total += tick.price;
      results[rows[i]] = [tick, { place: i + 1, previous, total }];
      previous = tick.price;
    }
  }
  return results;
}

export function movingTotals(ticks: Tick[], frame: number) {
  const results = new Array<[Tick, { total: number; high: number }]>(ticks.length);
  for (const rows of partition(ticks).groups.values()) {
    const prices = new Float64Array(rows.length);
    // From `head` to `tail`, the places in the frame whose price no later one has reached.
    const highs = new Int32Array(rows.length);
    let [head, tail, total] = [0, 0, 0];
    for (let i = 0; i < rows.length; i++) {
      const tick = ticks[rows[i]];
      prices[i] = tick.price;
      total += i < frame ? tick.price : tick.price - prices[i - frame];
      while (tail > head && prices[highs[tail - 1]] <= tick.price) tail--;
      highs[tail++] = i;
      if (highs[head] <= i - frame) head++;
      results[rows[i]] = [tick, { total, high: prices[highs[head]] }];
    }
  }
  return results;
}

/** The same over the last `span` milliseconds, ties included. */
export function totalsWithin(ticks: Tick[], span: number) {
  const results = new Array<[Tick, { total: number; high: number }]>(ticks.length);
  const { groups, times } = partition(ticks);
  for (const rows of groups.values()) {
    const prices = new Float64Array(rows.length);
    const highs = new Int32Array(rows.length);
    let [head, tail, total, start, end] = [0, 0, 0, 0, 0];
    for (let i = 0; i < rows.length; i++) {
      const time = times[rows[i]];
      for (; end < rows.length && times[rows[end]] <= time; end++) {
        prices[end] = ticks[rows[end]].price;
        total += prices[end];
        while (tail > head && prices[highs[tail - 1]] <= prices[end]) tail--;
        highs[tail++] = end;
      }
      for (; times[rows[start]] < time - span; start++) total -= prices[start];
      while (highs[head] < start) head++;
      results[rows[i]] = [ticks[rows[i]], { total, high: prices[highs[head]] }];
    }
  }
  return results;
}

/** Exact only because every amount has two places, and the total is small. */
export function addCents(amounts: string[]): string {
  let cents = 0;
  for (let i = 0; i < amounts.length; i++) cents += Math.round(Number(amounts[i]) * 100);
  return (cents / 100).toFixed(2);
}

/** The counts of `explainJoin`, without its hints. */
export function countJoin(outer: number[], inner: number[]) {
  const keys = new Map<number, { rows: number; matched: boolean }>();
  for (let i = 0; i < inner.length; i++) {
    const entry = keys.get(inner[i]);
    if (entry === undefined) keys.set(inner[i], { rows: 1, matched: false });
    else entry.rows++;
  }
  const counts = { resultRows: 0, unmatchedOuter: 0, unmatchedInner: inner.length };
  for (let i = 0; i < outer.length; i++) {
    const entry = keys.get(outer[i]);
    if (entry === undefined) {
      counts.unmatchedOuter++;
      continue;
    }
    counts.resultRows += entry.rows;
    if (!entry.matched) counts.unmatchedInner -= entry.rows;
    entry.matched = true;
  }
  return counts;
}
