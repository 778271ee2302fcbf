// Rewrites the generated regions of docs/benchmarks.md, and its chart, from the results in bench/results.
// Other folders may be given: tsx bench/report.ts [results] [docs]
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inRepository } from './harness/paths.js';
import { readResults } from './harness/results.js';
import { drawChart } from './report/chart.js';
import { collectionFigures } from './report/collections.js';
import { replaceRegion } from './report/markdown.js';
import * as tables from './report/tables.js';

const [resultsFolder = inRepository('bench/results'), docsFolder = inRepository('docs')] = process.argv.slice(2);
const resultsFile = join(resultsFolder, 'latest.json');
if (!existsSync(resultsFile)) {
  console.error(`There are no results yet. Run: npm run bench -- --full --json ${resultsFile}`);
  process.exit(1);
}

const results = readResults(resultsFile);
const regions: Record<string, string> = {
  'set-up': `![Bar chart of the speed-ups over hand-written code](benchmarks.svg)\n\n${tables.setUp(results)}`,
  targets: tables.targetGrid(results),
  'other-targets': tables.otherTargets(results),
  peers: tables.peerStandings(results),
  wasm: tables.wasmVersusAlgorithm(results),
  losses: tables.losses(results),
  figures: tables.allFigures(results),
};

const collectionsFile = join(resultsFolder, 'collections.json');
if (existsSync(collectionsFile)) regions.collections = collectionFigures(collectionsFile);

const pageFile = join(docsFolder, 'benchmarks.md');
let page = readFileSync(pageFile, 'utf8');
for (const [name, content] of Object.entries(regions)) page = replaceRegion(page, name, content);
writeFileSync(pageFile, page);
writeFileSync(join(docsFolder, 'benchmarks.svg'), drawChart(results));
console.log(`Wrote benchmarks.md and benchmarks.svg from ${results.cells.length} cells.`);
