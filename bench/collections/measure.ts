import { Bench } from 'tinybench';
import type { Workload } from './workload.js';

export interface Result {
  readonly name: string;
  readonly size: number;
  /** Milliseconds per run, by contestant. */
  readonly medians: Record<string, number>;
  readonly fastestPeer: string;
  /** The fastest peer's median over ours: above 1, hashlinq leads. */
  readonly ratio: number;
}

const ROUNDS = 3;
const ROUND_MILLISECONDS = 40;
/** A peer sits out the later rounds if its run is this long, and this many times that of the fastest peer. */
const OUTRUN_MILLISECONDS = 1000;
const OUTRUN_FACTOR = 1.25;

function checkAgreement(name: string, sums: [contestant: string, sum: number][]): void {
  if (sums.some(([, sum]) => sum !== sums[0][1])) throw new Error(`${name}: results differ: ${JSON.stringify(sums)}`);
}

/** The contestants take turns, a different one first in each round, so that a slow moment hurts them alike. */
export function measure({ name, prepare }: Workload, size: number): Result {
  const runs = prepare(size);
  const firstSums: Record<string, number> = {};
  let contestants = Object.keys(runs);
  const samples = new Map(contestants.map((contestant) => [contestant, [] as number[]]));
  for (let round = 0; round < ROUNDS; round++) {
    const bench = new Bench({ time: ROUND_MILLISECONDS, iterations: 1, warmup: false, throws: true });
    for (let turn = 0; turn < contestants.length; turn++) {
      const contestant = contestants[(round + turn) % contestants.length];
      const run = runs[contestant];
      const task = (): void => {
        const sum = run();
        firstSums[contestant] ??= sum;
      };
      bench.add(contestant, task, { async: false });
    }
    for (const { name: contestant, result } of bench.runSync()) {
      if (result.state !== 'completed') throw new Error(`${name}: ${contestant} did not finish`);
      samples.get(contestant)!.push(result.latency.p50);
    }
    const best = Math.min(...[...samples].flatMap(([contestant, times]) => (contestant === 'hashlinq' ? [] : times)));
    const limit = Math.max(best * OUTRUN_FACTOR, OUTRUN_MILLISECONDS);
    contestants = contestants.filter((each) => each === 'hashlinq' || Math.min(...samples.get(each)!) <= limit);
  }
  checkAgreement(name, Object.entries(firstSums));
  const medians = Object.fromEntries([...samples].map(([contestant, times]) => [contestant, median(times)]));
  const [fastestPeer] = Object.keys(runs)
    .filter((each) => each !== 'hashlinq')
    .sort((a, b) => medians[a] - medians[b]);
  return { name, size, medians, fastestPeer, ratio: medians[fastestPeer] / medians.hashlinq };
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1];
}
