// Bundlers get dist/esm/, whose private names are shortened. So tests of the public API run on that too.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { run } from './support/tools.js';
import { currentWorkspace, HERE, ROOT } from './support/workspace.js';

it('the modules for bundlers pass the examples of the docs, and tests of queries, collections, tables and threads', async () => {
  process.env.HASHLINQ_MODULES = join(currentWorkspace().installed, 'dist/esm');
  await run(
    process.execPath,
    ['node_modules/vitest/vitest.mjs', 'run', '--config', join(HERE, 'support/shortened.config.ts')],
    ROOT,
  );
});

it.each(['kernel', 'sort', 'columns', 'csv', 'concurrent', 'staging', 'threads'])(
  'they hold the %s module byte for byte',
  async (name) => {
    const dist = join(currentWorkspace().installed, 'dist');
    const print = `WebAssembly.Module = class { constructor(bytes) { console.log(Buffer.from(bytes).toString('hex')); } };
    (await import('./esm/engine/generated/${name}-module.js')).compileKernel();`;
    const hex = await run(process.execPath, ['--input-type=module', '--eval', print], dist);
    expect(hex.trim()).toBe(readFileSync(join(dist, `workerd/${name}.wasm`), 'hex'));
  },
);
