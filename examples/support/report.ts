import { deepStrictEqual } from 'node:assert';
import { medianTimes } from './timing.js';

const ROUNDS = 15;

type Cells = Record<string, string | number>;

function formatTable(rows: readonly Cells[]): string {
  const columns = Object.keys(rows[0]).map((name) => {
    const values = rows.map((row) => row[name]);
    const digits = values.every(Number.isInteger) ? 0 : 1;
    const texts = [name, ...values.map((value) => (typeof value === 'number' ? value.toFixed(digits) : value))];
    const width = Math.max(...texts.map((text) => text.length));
    return texts.map((text) => (typeof values[0] === 'number' ? text.padStart(width) : text.padEnd(width)));
  });
  return columns[0].map((_, line) => `  ${columns.map((column) => column[line]).join('   ')}`).join('\n');
}

/** Prints a query's rows, and its time beside that of the same query written with `Map`. Throws if the two differ. */
export function report<T>(title: string, data: T, query: (data: T) => Cells[], withMap: (data: T) => Cells[]): void {
  const rows = query(data);
  deepStrictEqual(rows, withMap(data));
  console.log(`\n${title}\n\n${formatTable(rows)}\n`);

  const [queryTime, mapTime] = medianTimes([() => query(data), () => withMap(data)], ROUNDS);
  const ratio = Math.max(queryTime, mapTime) / Math.min(queryTime, mapTime);
  console.log(
    `  Same rows from both. hashlinq ${queryTime.toFixed(2)} ms, Map ${mapTime.toFixed(2)} ms: ` +
      `${queryTime <= mapTime ? 'hashlinq' : 'Map'} is ${ratio.toFixed(1)}× as fast (median of ${ROUNDS} rounds).`,
  );
}
