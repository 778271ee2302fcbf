import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createContext, runInContext } from 'node:vm';
import { expect, it } from 'vitest';
import { expectServedByTypeScript } from './support/report.js';
import { NODE_CURRENT, run } from './support/tools.js';
import { currentWorkspace, HERE } from './support/workspace.js';

const { app, directory } = currentWorkspace();
const NOT_IN_HERMES = ['WebAssembly', 'SharedArrayBuffer', 'Atomics', 'FinalizationRegistry'];

// The preset rewrites classes under the first profile, and generators in a development build under the second.
it.each([
  { unstable_transformProfile: 'default', dev: false, minify: true },
  { unstable_transformProfile: 'hermes-stable', dev: true, minify: false },
])('Metro bundles one copy of every entry, which gives right results: %j', { timeout: 280_000 }, async (options) => {
  const bundle = join(directory, 'native.js');
  const args = [join(HERE, 'support/metro.js'), bundle, JSON.stringify({ ...options, platform: 'android' })];
  await run(NODE_CURRENT, args, join(app, 'native'));

  const device = createContext({ console, setTimeout, clearTimeout });
  for (const name of NOT_IN_HERMES) runInContext(`delete globalThis.${name}`, device);
  runInContext(readFileSync(bundle, 'utf8'), device);
  const { doubled, report, rewritten, threads } = await device.outcome;
  expect(doubled).toEqual([]);
  expect(threads).toEqual([1, 1]);
  expectServedByTypeScript(report, /WebAssembly is not available/);
  expect(rewritten).toEqual({
    references: [4, []],
    streamed: [2, 4, 6],
    rows: [1, 2],
    error: 'InvalidOperationError',
  });
});
