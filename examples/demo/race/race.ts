import { configure, engineStatus } from 'hashlinq';
import { medianTimes } from '../../support/timing.js';
import type { Progress } from '../files/table.js';
import type { Contest } from './contests.js';

const ROUNDS = 5;

/** Throws unless all contestants give exactly the same rows. */
export function race({ hashlinq, tables, byHand, finding }: Contest, onProgress: Progress) {
  const { wasm, reason } = engineStatus();
  const lanes = [
    { label: 'hashlinq, table', kind: 'table', engine: 'auto', query: tables } as const,
    { label: 'hashlinq, from on Wasm', kind: 'wasm', engine: 'wasm', query: hashlinq } as const,
    { label: 'hashlinq, from on TypeScript', kind: 'js', engine: 'js', query: hashlinq } as const,
    ...Object.entries(byHand).map(([label, query]) => ({ label, kind: 'map', engine: 'auto', query }) as const),
  ].filter(({ kind }) => wasm || kind !== 'wasm');
  const jobs = lanes.map(({ engine, query }) => () => {
    configure({ engine });
    return query();
  });

  onProgress(0.05);
  const rows = jobs.at(-1)!();
  const expected = JSON.stringify(rows);
  const wrong = lanes.find((_, i) => JSON.stringify(Array.from(jobs[i]())) !== expected);
  if (wrong) throw new Error(`“${wrong.label}” and “${lanes.at(-1)!.label}” gave different rows`);

  const times = medianTimes(jobs, ROUNDS, (done) => onProgress(0.15 + 0.85 * done));
  const timings = lanes.map(({ label, kind }, i) => ({ label, kind, ms: times[i] }));
  return { rows: rows.length, timings, finding, noWasm: reason };
}

export type Outcome = ReturnType<typeof race>;
