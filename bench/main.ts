import { parseArgs } from 'node:util';
import { bundleBuild, bundleThreads, bundleWorkers } from './harness/bundle.js';
import { type Cell, CONTESTANTS, type Contestant, PEERS } from './harness/cell.js';
import { inRepository } from './harness/paths.js';
import { buildDotnet, installPeers } from './harness/prepare.js';
import { describeCell } from './harness/progress.js';
import { type CellResult, mergeCell, openResults, writeResults } from './harness/results.js';
import { runCell } from './harness/run-cell.js';
import { judgeCell, judgeMean, type Verdict } from './harness/targets.js';
import { CELLS, COMPILED, HEADLINE, MEAN_TARGETS, THREADED } from './suites/index.js';

const ALL_CONTESTANTS: readonly Contestant[] = (Object.keys(CONTESTANTS) as Contestant[]).filter(
  (name) => name !== 'against',
);

const USAGE = `Usage: npm run bench -- [options]
  (none)           the whole queries, against hand-written loops
  --full           every cell, with its peers; installs bench/peers
  --filter REGEX   the cells whose id matches, out of all cells
  --only A,B       these, and the baseline of each target: ${ALL_CONTESTANTS.join(', ')}
  --against DIR    also race the build of hashlinq in DIR, wherever it has the operators
  --json FILE      merge the results into FILE, by cell and contestant; a run of everything replaces it
  --again          keep the figures in FILE as separate runs; the report gives the median of all, and their range
  --rounds N       at least N rounds in each cell, however slow it is
  --smoke          large tables at 1/100 of their size: checks results, and its figures mean nothing
  --list           print the ids of the chosen cells`;

function chooseCells(filter: string | undefined, full: boolean): Cell[] {
  const pattern = filter === undefined ? (full ? /./ : HEADLINE) : new RegExp(filter);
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

function entering(cell: Cell, chosen: readonly Contestant[], byName: boolean): Contestant[] {
  // A ratio is only as good as its rival's figure from the same run, so hashlinq brings along those of its own.
  const rivals = chosen.includes('hashlinq') ? cell.targets.flatMap(({ rival, of }) => (of ? [] : (rival ?? []))) : [];
  const isUsual = (name: Contestant): boolean =>
    name === 'page' ? COMPILED.test(cell.id) : !cell.onRequest?.includes(name);
  const entered = chosen.filter((name) => (name === 'threads' ? THREADED.test(cell.id) : byName || isUsual(name)));
  return [...new Set([...entered, ...rivals.filter((name) => name !== 'against' && !PEERS.includes(name))])];
}

function printSummary(verdicts: readonly (Verdict & { id: string })[], means: readonly Verdict[]): void {
  const missed = verdicts.filter(({ met }) => !met);
  if (verdicts.length > 0) console.log(`\nTargets met: ${verdicts.length - missed.length} of ${verdicts.length}.`);
  for (const { id, text } of missed) console.log(`  ${id}: ${text}`);
  for (const { text } of means) console.log(text);
}

async function main(): Promise<void> {
  const [flag, text] = [{ type: 'boolean' }, { type: 'string' }] as const;
  const flags = { full: flag, again: flag, smoke: flag, list: flag, help: flag };
  const { values } = parseArgs({
    options: { ...flags, filter: text, only: text, against: text, json: text, rounds: text },
  });
  const { full = false, again = false, smoke = false, filter, only, against, json } = values;
  if (values.help) return console.log(USAGE);
  if (again && json === undefined) throw new Error('--again needs --json, to name the file with the earlier runs.');
  const cells = chooseCells(filter, full);
  if (values.list) return console.log(cells.map(({ id }) => id).join('\n'));
  const contestants = chooseContestants(only, full);
  if (against !== undefined) contestants.splice(1, 0, 'against');
  const minimumRounds = chooseRounds(values.rounds, smoke);
  const isEverything = full && !again && !smoke && filter === undefined && only === undefined;
  const results = openResults(isEverything ? undefined : json, smoke);

  process.env.BENCH_SMOKE = smoke ? '1' : '';
  await bundleWorkers();
  if (against !== undefined) await bundleBuild('against', against);
  if (contestants.includes('page')) await bundleBuild('page', inRepository('.'));
  if (contestants.includes('threads')) await bundleThreads();
  const needsPeers = contestants.some((name) => name !== 'dotnet' && PEERS.includes(name));
  if (needsPeers || cells.some((cell) => cell.needsPeers)) Object.assign(results.versions, installPeers());
  if (contestants.includes('dotnet')) Object.assign(results.versions, buildDotnet());

  console.log(`Node ${results.node}, ${results.cpu}. Medians, and hashlinq's speed-ups.`);
  const ids = CELLS.map(({ id }) => id);
  const width = Math.max(...cells.map(({ id }) => id.length));
  const ran: CellResult[] = [];
  const verdicts: (Verdict & { id: string })[] = [];
  const start = performance.now();
  const elapsed = (): string => `${Math.round((performance.now() - start) / 1000)}s`;
  for (const [index, cell] of cells.entries()) {
    const { id, title, unit } = cell;
    let result: CellResult;
    let line: string;
    try {
      const options = { contestants: entering(cell, contestants, only !== undefined), minimumRounds };
      result = { id, title, unit, outcomes: runCell(cell, options) };
      const judged = judgeCell(cell, result, results.cells);
      verdicts.push(...judged.map((verdict) => ({ ...verdict, id })));
      line = describeCell(result, judged);
    } catch (error) {
      result = { id, title, unit, outcomes: {}, failed: true };
      line = `FAILED: ${(error as Error).message}`;
    }
    ran.push(result);
    mergeCell(results, result, ids, again);
    if (json !== undefined) writeResults(json, results);
    console.log(`${`${index + 1}/${cells.length}`.padStart(7)} ${elapsed().padStart(5)}  ${id.padEnd(width)}  ${line}`);
  }

  const means = MEAN_TARGETS.flatMap((target) => judgeMean(target, ran, ids));
  printSummary(verdicts, means);
  const failed = ran.filter((cell) => cell.failed).map(({ id }) => id);
  if (failed.length > 0) throw new Error(`Failed: ${failed.join(', ')}`);
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
