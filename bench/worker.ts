// Runs one cell and prints its outcomes as JSON. main.ts bundles this file and starts it with plain Node.
import { pathToFileURL } from 'node:url';
import { BUILDS, type Cell, type Contestant, type Outcomes, type Race, type RunOptions } from './harness/cell.js';
import { excuse, isLacking } from './harness/excuses.js';
import { folderOf, inRepository } from './harness/paths.js';
import { CELLS } from './suites/index.js';

const [id, optionsText] = process.argv.slice(2);
const options: RunOptions = JSON.parse(optionsText);

function cellIn(cells: readonly Cell[]): Cell {
  const cell = cells.find((candidate) => candidate.id === id);
  if (!cell) throw new Error(`There is no cell '${id}'.`);
  return cell;
}

async function runOnOtherBuild(build: Contestant, lend?: RunOptions['lend']): Promise<Outcomes> {
  const suites = await import(pathToFileURL(inRepository(`${folderOf(build)}/suites.js`)).href);
  if (build === 'threads') await suites.useThreads();
  return cellIn(suites.CELLS).run({ ...options, contestants: ['hashlinq'], lend });
}

function borrow(build: Contestant): Promise<Race | undefined> {
  return new Promise((resolve, reject) => {
    // The lender waits for ever, so that it clears nothing away that its race needs.
    runOnOtherBuild(build, (race) => new Promise(() => resolve(race))).catch((error) =>
      isLacking(error) ? resolve(undefined) : reject(error),
    );
  });
}

async function run(): Promise<Outcomes> {
  const cell = cellIn(CELLS);
  const build = BUILDS.find((name) => options.contestants.includes(name));
  if (build === undefined) return cell.run(options);
  if (!cell.isolated) return cell.run({ ...options, borrow });
  return runOnOtherBuild(build).then(
    ({ hashlinq }) => ({ [build]: hashlinq }),
    (error) => ({ [build]: excuse(build, error) }),
  );
}

// Threads that a contestant left behind must not keep the process alive.
process.stdout.write(`\n${JSON.stringify(await run())}\n`, () => process.exit());
