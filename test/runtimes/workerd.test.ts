import { mkdtempSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { expectServedByKernel, expectServedByTypeScript } from './support/report.js';
import { onOneThread } from './support/threads.js';
import { runForJson, tool } from './support/tools.js';
import { currentWorkspace } from './support/workspace.js';

const { app, directory } = currentWorkspace();

/** Bundles the worker as Wrangler does, with .wasm files as modules of their own, and runs it. */
async function runWorker(conditions: string[], compatibilityDate: string, script = 'worker.js', flags: string[] = []) {
  const outdir = mkdtempSync(join(directory, 'workerd-'));
  const entryPoints = { worker: join(app, 'workerd', script) };
  await build({ entryPoints, outdir, conditions, bundle: true, format: 'esm', loader: { '.wasm': 'copy' } });
  const kernels = readdirSync(outdir)
    .filter((name) => name.endsWith('.wasm'))
    .map((name) => `(name = "${name}", wasm = embed "${name}")`);
  writeFileSync(
    join(outdir, 'config.capnp'),
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [(name = "main", worker = (
      compatibilityDate = "${compatibilityDate}",
      compatibilityFlags = ${JSON.stringify(flags)},
      bindings = [(name = "self", service = "main")],
      modules = [${['(name = "worker.js", esModule = embed "worker.js")', ...kernels].join()}],
    ))]);`,
  );
  return runForJson(tool('.bin/workerd'), ['test', 'config.capnp'], outdir);
}

// Before May 2025, a worker has no `WeakRef` and no `FinalizationRegistry`.
describe.each(['2024-01-01', '2026-01-01'])('workerd with the compatibility date %s', (date) => {
  it('joins in the kernel', async () => {
    const { startUp, report } = await runWorker(['workerd', 'worker', 'browser'], date);
    expect(startUp).toEqual({ engine: 'wasm', value: 4_321 });
    expectServedByKernel(report);
  });

  it('reads CSV in the kernel', async () => {
    const result = await runWorker(['workerd', 'worker', 'browser'], date, 'csv.js');
    expect(result).toEqual({ usedKernel: true, rows: [{ name: 'tea', price: 1.5 }] });
  });
});

// A worker has `MessageChannel` at the second of these dates, and `setImmediate` too at the third.
it.each(['2024-01-01', '2026-01-01', '2026-12-01'])(
  'waits for a BlockingCollection in requests, as of %s',
  async (date) => {
    expect(await runWorker(['workerd', 'worker', 'browser'], date, 'concurrent.js')).toEqual({
      take: 'late',
      inOrder: [1, 2, 3, 4, 5],
      abort: ['TimeoutError', true, 1],
      timerInLoop: true,
      leave: 'left',
      received: ['mail', 'mail'],
    });
  },
);

// With the flag, a worker has more of Node's modules at each of these dates.
it.each([
  ['2024-01-01', []],
  ['2025-01-01', ['nodejs_compat']],
  ['2026-12-01', ['nodejs_compat']],
])('stays on one thread and says why, as of %s with %j', async (date, flags) => {
  const report = await runWorker(['workerd', 'worker', 'browser'], date, 'parallel.js', flags);
  expect(report).toEqual(onOneThread(/^a worker could not start/));
});

it('falls back in workerd when it is bundled without the export condition', async () => {
  const { startUp, report } = await runWorker(['browser'], '2024-01-01');
  expect(startUp).toEqual({ engine: 'js', value: 4_321 });
  expectServedByTypeScript(report, /refused to compile.*disallowed by embedder/);
});
