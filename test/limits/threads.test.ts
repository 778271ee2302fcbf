import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';

async function run(scenario) {
  const args = ['--expose-gc', 'test/limits/thread-scenarios.js', scenario];
  return JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);
}

it('an idle worker takes under 30 MB and no time', async () => {
  const { each, cpu } = await run('idle');
  expect(each).toBeLessThan(30);
  expect(cpu).toBeLessThan(0.05);
});

it('threads hold a table once, and let it go when it is dropped', async () => {
  const { held, left } = await run('dropped');
  expect(held).toBeLessThan(550);
  expect(left).toBeLessThan(100);
});

it('dropped tables do not pile up while the event loop stands still', async () => {
  expect((await run('churn')).peak).toBeLessThan(1500);
});
