import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';

async function run(...scenario) {
  const { stdout } = await promisify(execFile)(process.execPath, ['test/limits/concurrent-scenarios.js', ...scenario]);
  return JSON.parse(stdout);
}

it('shared memory stays flat while four threads overwrite, add and delete', async () => {
  const { size, megabytes } = await run('overwrite');
  expect(size).toBe(3000);
  expect(megabytes).toBeLessThanOrEqual(2);
});

it('threads read what others have put into memory that has just grown', async () => {
  expect(await run('grow')).toEqual({ wrong: 0 });
});

it('a concurrent dictionary holds 20 million entries', async () => {
  expect(await run('manyEntries')).toEqual({ size: 20e6, ones: 10e6 });
});

it('a concurrent dictionary fills 2 GiB, and keeps every entry', async () => {
  expect(await run('twoGigabytes')).toEqual({ error: 'CapacityError', size: 2047, wrong: 0 });
});

it('dropped collections give their memories back, even in synchronous code', async () => {
  expect(await run('droppedCollections')).toEqual({ sum: 30_000 });
});

it.each([
  ['ConcurrentDictionary', '1'],
  ['ConcurrentDictionary', '30'],
  ['ConcurrentQueue', '30'],
  ['ConcurrentStack', '30'],
  ['ConcurrentBag', '30'],
  ['BlockingCollection', '30'],
])('dropped collections do not pile up: %s, %s MB each', async (type, each) => {
  expect((await run('droppedLarge', type, each)).megabytes).toBeLessThan(500);
});

it.each(['creator', 'worker'])(
  'dictionaries that two threads drop do not pile up, if the %s fills them',
  async (filler) => {
    expect((await run('droppedByTwoThreads', filler)).megabytes).toBeLessThan(700);
  },
);
