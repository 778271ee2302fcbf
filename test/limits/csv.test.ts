import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';

async function run(file, megabytes, ...flags) {
  const args = ['--expose-gc', ...flags, 'test/limits/csv-scenarios.js', file, String(megabytes)];
  return JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);
}

it.each([
  ['mixed', 100],
  ['mixed', 1000],
  ['wide', 1000],
])('reads a %s file of %i MB in 64 MB beyond the table, and lets the event loop turn', async (file, megabytes) => {
  const { missing, beyond, longestTurn } = await run(file, megabytes);
  expect(missing).toBe(0);
  expect(beyond).toBeLessThan(64);
  expect(longestTurn).toBeGreaterThan(0);
  expect(longestTurn).toBeLessThan(250);
});

it('takes linear time for columns that turn to text in their last row', async () => {
  const [short, long] = [await run('turning', 25), await run('turning', 100)];
  expect([short.zeros, long.zeros]).toEqual([25, 100]);
  expect(long.time / short.time).toBeLessThan(4 * 1.5);
  expect(long.beyond).toBeLessThan(64);
});

it.each([20, 200, 300])('carries on in TypeScript when Wasm memory ends at %i pages', async (pages) => {
  expect((await run('mixed', 10, `--wasm-max-mem-pages=${pages}`)).missing).toBe(0);
});
