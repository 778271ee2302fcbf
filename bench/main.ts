import { parseArgs } from 'node:util';
import { type Cell, CONTESTANTS, type Contestant, PEERS } from './harness/cell.js';
import { buildDotnet, bundleWorkers, installPeers } from './harness/prepare.js';
import { describeCell } from './harness/progress.js';
import { judge, mergeCell, openResults, writeResults } from './harness/results.js';
import { runCell } from './harness/run-cell.js';
import { CELLS, QUICK } from './suites/index.js';

const ALL_CONTESTANTS = Object.keys(CONTESTANTS) as Contestant[];

const USAGE = `Usage: npm run bench -- [options]
  --full           every cell and every contestant; installs bench/peers
  --filter REGEX   the cells whose id matches, out of all cells
  --only A,B       these, and the baseline of each target: ${ALL_CONTESTANTS.join(', ')}
  --json FILE      merge the results into FILE, by cell id
  --rounds N       at least N rounds in each cell, however slow it is
  --smoke          large tables at 1/100 of their size: checks results, and its figures mean nothing
  --list           print the ids of the chosen cells`;

function chooseCells(filter: string | undefined, full: boolean): Cell[] {
  const pattern = filter === undefined ? (full ? /./ : QUICK) : new RegExp(filter);
  const cells = CELLS.filter(({ id }) => pattern.test(id));
  if (cells.length === 0) throw new Error(`No cell matches ${pattern}. --full --list prints them all.`);
  return cells;
}

function chooseContestants(only: string | undefined, full: boolean): Contestant[] {
  if (only === undefined) return ALL_CONTESTANTS.filter((name) => full || !PEERS.includes(name));
  const names = only.split(',') as Contestant[];
  const unknown = names.find((name) => !ALL_CONTESTANTS.includes(name));
  if (unknown !== undefined) throw new Error(`--only: '${unknown}' is not one of ${ALL_CONTESTANTS.join(', ')}.`);
  return ALL_CONTESTANTS.filter((name) => names.includes(name));
}

function chooseRounds(rounds: string | undefined, smoke: boolean): number | undefined {
  if (rounds === undefined) return smoke ? 1 : undefined;
  if (!/^[1-9]\d*$/.test(rounds)) throw new Error(`--rounds needs a positive integer, not '${rounds}'.`);
  return Number(rounds);
}

async function main(): Promise<void> {
  const [flag, text] = [{ type: 'boolean' }, { type: 'string' }] as const;
  const { values } = parseArgs({
    options: { full: flag, filter: text, only: text, json: text, rounds: text, smoke: flag, list: flag, help: flag },
  });
  const { full = false, smoke = false, json } = values;
  if (values.help) return console.log(USAGE);
  const cells = chooseCells(values.filter, full);
  if (values.list) return console.log(cells.map(({ id }) => id).join('\n'));
  const contestants = chooseContestants(values.only, full);
  const minimumRounds = chooseRounds(values.rounds, smoke);
  const results = openResults(json, smoke);

  process.env.BENCH_SMOKE = smoke ? '1' : '';
  await bundleWorkers();
  const needsPeers = contestants.some((name) => name !== 'dotnet' && PEERS.includes(name));
  if (needsPeers || cells.some((cell) => cell.needsPeers)) Object.assign(results.versions, installPeers());
  if (contestants.includes('dotnet')) Object.assign(results.versions, buildDotnet());

  console.log(`Node ${results.node}, ${results.cpu}. Medians; ids are job/inner-outer rows/key.`);
  const ids = CELLS.map(({ id }) => id);
  const width = Math.max(...cells.map(({ id }) => id.length));
  const missed: string[] = [];
  const failed: string[] = [];
  const start = performance.now();
  const elapsed = (): string => `${Math.round((performance.now() - start) / 1000)}s`;
  for (const [index, cell] of cells.entries()) {
    const { id, unit, targets } = cell;
    let line: string;
    try {
      // A ratio is only as good as its rival's figure from the same run, so hashlinq brings along those of its own.
      const ownRivals = contestants.includes('hashlinq') ? targets.flatMap(({ rival }) => rival ?? []) : [];
      const entered = new Set([...contestants, ...ownRivals.filter((name) => !PEERS.includes(name))]);
      const result = { id, unit, targets, outcomes: runCell(cell, { contestants: [...entered], minimumRounds }) };
      mergeCell(results, result, ids);
      if (json !== undefined) writeResults(json, results);
      if (targets.some((target) => judge(target, result, results)?.met === false)) missed.push(id);
      line = describeCell(result, results);
    } catch (error) {
      failed.push(id);
      line = `FAILED: ${(error as Error).message}`;
    }
    console.log(`${`${index + 1}/${cells.length}`.padStart(7)} ${elapsed().padStart(5)}  ${id.padEnd(width)}  ${line}`);
  }

  if (missed.length > 0) console.log(`\nTargets missed in ${missed.length} cells: ${missed.join(', ')}`);
  if (failed.length > 0) throw new Error(`${failed.length} cells failed: ${failed.join(', ')}`);
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
