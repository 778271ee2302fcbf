// Reads a made-up file of some megabytes with readCsvAsync, and prints what that took. It runs on the built package.
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { readCsvAsync } from 'hashlinq/csv';

const MB = 2 ** 20;
const dayOf = (row) => new Date(1e12 + (row % 5000) * 864e5).toISOString().slice(0, 10);

/** The cells of a row of each kind of file. */
const FILES = {
  mixed: (row) => [
    row,
    (row / 7).toFixed(2),
    Math.sqrt(row),
    dayOf(row),
    `k${row % 5003}`,
    row % 3 === 0,
    `"é, ${row % 9}"`,
  ],
  wide: (row) => Array.from({ length: 200 }, (_, i) => (i % 2 ? (row * i) % 1000 : `k${(row * i) % 97}`)),
  turning: (row) => [(row / 7).toFixed(2), dayOf(row)],
};

const [name, megabytes] = process.argv.slice(2);
const cellsOf = FILES[name];
let [text, pieceRows] = ['', 0];
while (text.length < MB) text += `${cellsOf(pieceRows++)}\n`;
const piece = Buffer.from(text);

async function* file() {
  yield Buffer.from(`${cellsOf(0).map((_, i) => `c${i}`)}\n`);
  for (let i = 0; i < Number(megabytes); i++) yield piece;
  if (name === 'turning') yield Buffer.from('total,none\n');
}

function heldBytes() {
  gc();
  gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

const [held, resident] = [heldBytes(), process.memoryUsage.rss()];
const delay = monitorEventLoopDelay();
delay.enable();
const start = performance.now();
const table = await readCsvAsync(file());
const peak = process.resourceUsage().maxRSS * 1024 - resident;
delay.disable();
const beyond = (peak - (heldBytes() - held)) / MB;
// This reads every cell of the column that has turned to text.
const zeros = name === 'turning' ? table.count((row) => row.c0.eq('0.00')) : undefined;
const missing = Number(megabytes) * pieceRows - table.count();
console.log(JSON.stringify({ beyond, missing, zeros, time: performance.now() - start, longestTurn: delay.max / 1e6 }));
