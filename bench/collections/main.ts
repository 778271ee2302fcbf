// npm run bench:collections -- [name filter] [--size 1000] [--memory]
import { mkdirSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { hashedWorkloads } from './hashed.js';
import { heapWorkloads } from './heaps.js';
import { linearWorkloads } from './linear.js';
import { measure, type Result } from './measure.js';
import { printMemory } from './memory.js';
import { peerVersions } from './peers.js';
import { sortedWorkloads } from './sorted.js';

const workloads = [...linearWorkloads, ...heapWorkloads, ...sortedWorkloads, ...hashedWorkloads];

/** A real program uses several key types and comparers, so every library sees all the workloads before any is timed. */
function warmUp(): void {
  for (const { prepare } of workloads) {
    const runs = Object.values(prepare(1000));
    for (let i = 0; i < 20; i++) for (const run of runs) run();
  }
}

function row({ name, size, medians, fastestPeer, ratio }: Result): string {
  const times = [medians.hashlinq, medians[fastestPeer]].map((time) => Number(time.toPrecision(3)));
  return `| ${name} | ${size.toLocaleString('en')} | ${times[0]} | ${fastestPeer} | ${times[1]} | ${ratio.toFixed(2)}× |`;
}

function save(results: Result[]): void {
  const folder = new URL('../results/', import.meta.url);
  const machine = { node: process.version, cpu: cpus()[0]?.model, cores: cpus().length };
  mkdirSync(folder, { recursive: true });
  const report = JSON.stringify({ machine, peers: peerVersions, results }, null, 2);
  writeFileSync(new URL('collections.json', folder), `${report}\n`);
}

function printSpeed(filter: string, onlySize: string | undefined): void {
  const chosen = workloads.filter(({ name }) => name.toLowerCase().includes(filter.toLowerCase()));
  if (chosen.length === 0) throw new Error(`No workload has "${filter}" in its name`);
  const sizes = onlySize === undefined ? [1000, 1_000_000] : [Number(onlySize)];
  if (!(sizes[0] > 0 && sizes[0] % 10 === 0)) throw new Error('--size must be a positive multiple of 10');
  warmUp();
  console.log('| Operation | Items | hashlinq (ms) | Fastest peer | Peer (ms) | Speed-up |');
  console.log('| --- | ---: | ---: | --- | ---: | ---: |');
  const results: Result[] = [];
  for (const size of sizes) {
    for (const workload of chosen) {
      const result = measure(workload, size);
      console.log(row(result));
      results.push(result);
    }
  }
  // A partial run must not replace the full report.
  if (filter === '' && onlySize === undefined) save(results);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { size: { type: 'string' }, memory: { type: 'boolean' } },
});
if (values.memory) await printMemory();
else printSpeed(positionals.join(' '), values.size);
