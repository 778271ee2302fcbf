import { configure, engineStatus } from 'hashlinq';
import { medianTimes } from '../../support/timing.js';
import type { Contest, Job } from './contests.js';
import type { RaceMessage, Timing } from './messages.js';

const ROUNDS = 5;
const ENGINES = {
  table: 'hashlinq, table',
  wasm: 'hashlinq, from on Wasm',
  js: 'hashlinq, from on TypeScript',
} as const;

type Lane = Omit<Timing, 'ms'> & { readonly job: Job };

/** Throws unless all contestants give exactly the same rows. */
export function race({ hashlinq, tables, byHand, finding }: Contest, send: (message: RaceMessage) => void): void {
  const { wasm, reason } = engineStatus();
  const engineLane = (engine: keyof typeof ENGINES): Lane => ({
    label: ENGINES[engine],
    engine,
    job() {
      configure({ engine: engine === 'table' ? 'auto' : engine });
      return engine === 'table' ? tables() : hashlinq();
    },
  });
  const lanes = (wasm ? (['table', 'wasm', 'js'] as const) : (['table', 'js'] as const)).map(engineLane);
  for (const [label, job] of Object.entries(byHand)) lanes.push({ label, engine: 'map', job });

  send({ type: 'progress', stage: 'Checking that the results agree…', fraction: 0.05 });
  const reference = lanes.at(-1)!;
  const rows = reference.job();
  const expected = JSON.stringify(rows);
  const wrong = lanes.find(({ job }) => JSON.stringify(Array.from(job())) !== expected);
  if (wrong) throw new Error(`“${wrong.label}” and “${reference.label}” gave different rows`);

  const jobs = lanes.map(({ job }) => job);
  const times = medianTimes(jobs, ROUNDS, (done) => {
    send({ type: 'progress', stage: 'Racing…', fraction: 0.15 + 0.85 * done });
  });
  const timings = lanes.map(({ label, engine }, i) => ({ label, engine, ms: times[i] }));
  send({ type: 'outcome', rows: rows.length, timings, finding, noWasm: reason });
}
