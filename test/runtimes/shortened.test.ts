// Bundlers get dist/esm/, whose private names are shortened. So tests of the public API run on that too.
import { join } from 'node:path';
import { it } from 'vitest';
import { run } from './support/tools.js';
import { currentWorkspace, HERE, ROOT } from './support/workspace.js';

it('the modules for bundlers pass the examples of the docs, and tests of the queries and the collections', async () => {
  process.env.HASHLINQ_MODULES = join(currentWorkspace().installed, 'dist/esm');
  await run(
    process.execPath,
    ['node_modules/vitest/vitest.mjs', 'run', '--config', join(HERE, 'support/shortened.config.ts')],
    ROOT,
  );
});
