import { configure, engineStatus } from 'hashlinq';
import { medianTimes } from '../../support/timing.js';
import { withHashlinq, withMap } from './joins.js';
import type { RaceMessage, RaceRequest, Timing } from './messages.js';
import { makeTables } from './tables.js';

const ROUNDS = 5;

/** Throws if an engine's rows are not exactly those of the `Map` code. */
export function race(request: RaceRequest, send: (message: RaceMessage) => void): void {
  const [outer, inner] = makeTables(request);
  const { wasm, reason } = engineStatus();
  const names: Timing['name'][] = wasm ? ['wasm', 'js', 'map'] : ['js', 'map'];
  const run = (name: Timing['name']): number[] => {
    if (name === 'map') return withMap[request.kind](outer, inner);
    configure({ engine: name });
    return withHashlinq[request.kind](outer, inner);
  };

  send({ type: 'progress', stage: 'Checking that the results agree…', fraction: 0.05 });
  const expected = run('map');
  for (const name of names.slice(0, -1)) {
    const actual = run(name);
    if (actual.length !== expected.length || expected.some((value, i) => value !== actual[i])) {
      throw new Error(`the "${name}" engine and the Map code gave different rows`);
    }
  }

  const jobs = names.map((name) => () => run(name));
  const times = medianTimes(jobs, ROUNDS, (done) => {
    send({ type: 'progress', stage: 'Racing…', fraction: 0.15 + 0.85 * done });
  });
  const timings = names.map((name, i) => ({ name, ms: times[i] }));
  send({ type: 'outcome', rows: expected.length, timings, noWasm: reason });
}
