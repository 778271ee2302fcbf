import { deepStrictEqual } from 'node:assert';
import { from } from 'hashlinq';

export const ROUNDS = 5;
const SHOWN_ROWS = 5;

type Cells = Record<string, string | number | null>;
type Query = () => Cells[];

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

/** Prints a query's first rows, and gives all. Throws if the ways to write it disagree. */
export function showRows(title: string, ways: readonly Query[]): Cells[] {
  const [rows, ...others] = ways.map((query) => query());
  for (const other of others) deepStrictEqual(other, rows);
  console.log(`\n${title}\n\n${formatTable(rows.slice(0, SHOWN_ROWS))}\n\n  All ${grouped(rows.length)} rows agree.`);
  return rows;
}

/** Prints a line for each query and one for their sum, with a column of times for each way. */
export function showTimes(titles: readonly string[], ways: Record<string, readonly number[]>): void {
  const columns = Object.entries(ways).map(([way, times]) => ({ way, times: [...times, from(times).sum()] }));
  const lines = [...titles, 'All together'].map((query, line) => ({
    query,
    ...Object.fromEntries(columns.map(({ way, times }) => [way, Math.round(times[line])])),
  }));
  console.log(`\nTimes in milliseconds, each the median of ${ROUNDS} runs\n\n${formatTable(lines)}`);
}
