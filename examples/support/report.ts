import { deepStrictEqual } from 'node:assert';
import { medianTimes } from './timing.js';

const ROUNDS = 5;
const SHOWN_ROWS = 5;

type Cells = Record<string, string | number | null>;
/** A value for each way to write a query: these two, and any others. */
type Ways<T> = { hashlinq: T; Map: T } & Record<string, T>;

const grouped = (count: number): string => count.toLocaleString('en');

function formatTable(rows: readonly Cells[]): string {
  const columns = Object.keys(rows[0]).map((name) => {
    const values = rows.map((row) => row[name]);
    const digits = values.every(Number.isInteger) ? 0 : 1;
    const texts = [name, ...values.map((value) => (typeof value === 'number' ? value.toFixed(digits) : String(value)))];
    const width = Math.max(...texts.map((text) => text.length));
    return texts.map((text) => (typeof values[0] === 'number' ? text.padStart(width) : text.padEnd(width)));
  });
  return columns[0].map((_, line) => `  ${columns.map((column) => column[line]).join('   ')}`).join('\n');
}

/** One line that counts up. A log, which cannot take a line back, gets a dot for each step. */
export function showProgress(loaded: number, total: number): void {
  const { stdout } = process;
  if (stdout.isTTY) stdout.write(`\rLoading flights: ${grouped(loaded)} of ${grouped(total)}`);
  else stdout.write(loaded === 0 ? `Loading ${grouped(total)} flights ` : '.');
  if (loaded === total) stdout.write('\n');
}

function compare(times: Ways<number>): string {
  const figures = Object.entries(times).map(([way, time]) => `${way} ${time.toFixed(0)} ms`);
  const [faster, slower] = times.hashlinq <= times.Map ? ['hashlinq', 'Map'] : ['Map', 'hashlinq'];
  const ratio = (way: string, other: string): string =>
    `${(times[other] / times[way]).toFixed(2)}× as fast as ${other}.`;
  const table = 'table' in times ? ` The table is ${ratio('table', 'Map')}` : '';
  return `${figures.join(', ')}: ${faster} is ${ratio(faster, slower)}${table}`;
}

/** Prints a query's first rows and the time of each way to write it. Throws if their rows differ. */
export function report<T>(title: string, data: T, ways: Ways<(data: T) => Cells[]>): Ways<number> {
  const jobs = Object.values(ways).map((query) => () => query(data));
  // This run is also the warm-up.
  const [rows, ...others] = jobs.map((job) => job());
  for (const other of others) deepStrictEqual(rows, other);
  console.log(`\n${title}\n\n${formatTable(rows.slice(0, SHOWN_ROWS))}\n`);

  const medians = medianTimes(jobs, ROUNDS, undefined, 0);
  const times = Object.fromEntries(Object.keys(ways).map((way, i) => [way, medians[i]])) as Ways<number>;
  console.log(`  All ${grouped(rows.length)} rows agree. ${compare(times)}`);
  return times;
}

/** Adds up the times of each way that all the queries have. */
export function reportTotal(queries: readonly Ways<number>[]): void {
  const ways = Object.keys(queries[0]).filter((way) => queries.every((times) => way in times));
  const totals = ways.map((way) => [way, queries.reduce((sum, times) => sum + times[way], 0)]);
  const won = queries.filter((times) => times.hashlinq < times.Map).length;
  console.log(`\nAll ${queries.length} queries together: ${compare(Object.fromEntries(totals))}`);
  console.log(`hashlinq is ahead in ${won} of them. Each time is the median of ${ROUNDS} runs, taken in turns.`);
}
