// Runs one cell and prints its outcomes as JSON. main.ts bundles this file and starts it with plain Node.
import { CELLS } from './suites/index.js';

const [id, options] = process.argv.slice(2);
const cell = CELLS.find((candidate) => candidate.id === id);
if (!cell) throw new Error(`There is no cell '${id}'.`);
console.log(JSON.stringify(await cell.run(JSON.parse(options))));
