import { spawnSync } from 'node:child_process';
import { BUILDS, type Cell, type Outcomes, type RunOptions } from './cell.js';
import { agree } from './checksum.js';
import { BUNDLE_FOLDER, inRepository } from './paths.js';
import { measurementsOf } from './results.js';

const NODE_FLAGS = [
  '--expose-gc',
  '--max-old-space-size=8192',
  // `vm.measureMemory` announces that it is experimental.
  '--no-warnings',
  // Collections come far oftener here than in a program, and would age the code of whoever waits for a turn.
  '--no-flush-bytecode',
];

/** A cell that hangs must not hold up the others. */
const TIMEOUT_MS = 600_000;

function runWorker(id: string, options: RunOptions): Outcomes {
  const command = [...NODE_FLAGS, inRepository(`${BUNDLE_FOLDER}/worker.js`), id, JSON.stringify(options)];
  const worker = spawnSync(process.execPath, command, {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
    timeout: TIMEOUT_MS * (options.minimumRounds ?? 1),
    killSignal: 'SIGKILL',
  });
  if (worker.error) throw worker.error;
  if (worker.status !== 0) throw new Error(`its process ended with ${worker.signal ?? `code ${worker.status}`}`);
  return JSON.parse(worker.stdout.trimEnd().split('\n').at(-1)!);
}

/** Runs a cell in a process of its own, and throws unless all contestants gave the same result. */
export function runCell({ id, isolated }: Cell, options: RunOptions): Outcomes {
  const groups = isolated
    ? options.contestants
        .filter((name) => isolated.includes(BUILDS.includes(name) ? 'hashlinq' : name))
        .map((name) => [name])
    : [options.contestants];
  const outcomes: Outcomes = {};
  for (const contestants of groups) Object.assign(outcomes, runWorker(id, { ...options, contestants }));

  const measured = measurementsOf(outcomes);
  for (const [name, { checksum }] of measured) {
    const other = measured.find(([, measurement]) => !agree(checksum, measurement.checksum));
    if (other) throw new Error(`${name} and ${other[0]} gave different results`);
  }
  return outcomes;
}
