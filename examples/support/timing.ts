/** A quick job is repeated for this long in each sample, since browsers make their clocks coarse. */
const SAMPLE_MS = 20;

function sample(job: () => unknown): number {
  const start = performance.now();
  let runs = 0;
  let elapsed: number;
  do {
    job();
    runs++;
    elapsed = performance.now() - start;
  } while (elapsed < SAMPLE_MS);
  return elapsed / runs;
}

/**
 * The median time of each job, in milliseconds. The jobs take turns, and a different one opens each round, so that
 * a busy machine or another job's garbage costs all of them alike.
 *
 * @param rounds An odd number.
 * @param onProgress Gets the fraction done, after each sample.
 */
export function medianTimes(
  jobs: readonly (() => unknown)[],
  rounds: number,
  onProgress?: (fraction: number) => void,
  warmUpRounds = 3,
): number[] {
  const samples = jobs.map((): number[] => []);
  const turns = (warmUpRounds + rounds) * jobs.length;
  for (let turn = 0; turn < turns; turn++) {
    const round = Math.floor(turn / jobs.length);
    const job = (turn + round) % jobs.length;
    const time = sample(jobs[job]);
    if (round >= warmUpRounds) samples[job].push(time);
    onProgress?.((turn + 1) / turns);
  }
  return samples.map((times) => times.sort((a, b) => a - b)[rounds >> 1]);
}
