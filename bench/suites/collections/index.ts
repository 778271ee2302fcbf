import type { Race } from '../../harness/cell.js';
import { type Cell, COLLECTION_PEERS, type Contestant } from '../../harness/cell.js';
import { race } from '../../harness/race.js';
import { hashedWorkloads } from './hashed.js';
import { heapWorkloads } from './heaps.js';
import { linearWorkloads } from './linear.js';
import { loadCollectionPeers } from './peers.js';
import { sortedWorkloads } from './sorted.js';
import type { Workload } from './workload.js';

const WORKLOADS = [...linearWorkloads, ...heapWorkloads, ...sortedWorkloads, ...hashedWorkloads];
const SIZE = 10_000;
const WARM_UP = { size: 200, runs: 10 };

/** A real program uses several key types and comparers, so each library sees all the workloads before one is timed. */
function warmUp(contestants: readonly Contestant[]): void {
  for (const { prepare } of WORKLOADS) {
    const runs = prepare(WARM_UP.size);
    for (let i = 0; i < WARM_UP.runs; i++) for (const name of contestants) runs[name]?.();
  }
}

function workloadRace({ prepare }: Workload, contestants: readonly Contestant[]): Race {
  loadCollectionPeers();
  warmUp(contestants);
  const entrants = Object.entries(prepare(SIZE)).map(([name, run]) => [
    name,
    () => ({ run, read: (sum: number) => [sum] }),
  ]);
  return { entrants: Object.fromEntries(entrants), rows: SIZE, rival: COLLECTION_PEERS };
}

export const collectionCells: Cell[] = WORKLOADS.map((workload) => {
  const [type, ...words] = workload.name.split(/\W+/);
  return {
    id: `collections/${type}/${words.join('-')}`,
    unit: 'ms',
    targets: [],
    needsPeers: true,
    run: (options) => race(() => workloadRace(workload, options.contestants), options),
  };
});
