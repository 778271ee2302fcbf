import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { run, tool } from './support/tools.js';
import { currentWorkspace, ROOT } from './support/workspace.js';

const folder = join(currentWorkspace().app, 'types');
copyFileSync(join(folder, 'consumer.ts'), join(folder, 'consumer.cts'));

// Declarations are checked unless a row skips that, and no row has Node's types.
const NODE_16 = 'consumer.ts consumer.cts mixed.mts --module node16';
const BUNDLER = 'consumer.ts --module esnext --moduleResolution bundler';
const SETTINGS = [
  `${NODE_16} --lib es2022`,
  `${NODE_16} --lib esnext,dom --skipLibCheck`,
  `${BUNDLER} --lib esnext --exactOptionalPropertyTypes --verbatimModuleSyntax`,
  `${BUNDLER} --lib es2022,dom`,
  'library.ts required.cts --module node16 --lib es2022 --declaration',
];

describe.each([
  { name: 'TypeScript 7', tsc: join(ROOT, 'node_modules/typescript/bin/tsc'), settings: SETTINGS },
  {
    name: 'TypeScript 5',
    tsc: tool('typescript-5/bin/tsc'),
    settings: [...SETTINGS, 'consumer.ts --module commonjs --moduleResolution node10 --lib es2022'],
  },
])('$name', ({ tsc, settings }) => {
  it.each(settings)('compiles %s', async (setting) => {
    const common = ['--strict', '--target', 'es2022', '--noEmit', '--skipDefaultLibCheck'];
    expect(await run(process.execPath, [tsc, ...common, ...setting.split(' ')], folder)).toBe('');
  });
});
