// Rewrites the generated regions of the README and of the benchmark's pages, and their chart, from a results file.
// npm run bench:report -- [results file] [folder with the README and docs/]
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inRepository } from './harness/paths.js';
import { readResults } from './harness/results.js';
import { replaceRegion } from './report/markdown.js';
import { renderReport } from './report/pages.js';

function writeReport(resultsFile = inRepository('bench/results/latest.json'), folder?: string): void {
  if (!existsSync(resultsFile)) {
    throw new Error(`There are no results yet. Run: npm run bench -- --full --json ${resultsFile}`);
  }
  const results = readResults(resultsFile);
  if (results.smoke && folder === undefined) {
    throw new Error(`${resultsFile} is from a smoke run. To see its report, name a folder with a copy of the pages.`);
  }
  const root = folder ?? inRepository('');
  const { pages, chart } = renderReport(results);
  writeFileSync(join(root, 'docs/benchmarks.svg'), chart);
  for (const [name, regions] of Object.entries(pages)) {
    let page = readFileSync(join(root, name), 'utf8');
    console.log(`Writing ${name} from ${results.cells.length} cells`);
    for (const [region, content] of Object.entries(regions)) page = replaceRegion(page, region, content);
    writeFileSync(join(root, name), page);
  }
}

try {
  writeReport(process.argv[2], process.argv[3]);
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
