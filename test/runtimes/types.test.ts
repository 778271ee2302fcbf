import { copyFileSync, readFileSync } from 'node:fs';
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
  'library.ts inferred.ts required.cts --module node16 --lib es2022 --declaration',
];

describe.each([
  { name: 'TypeScript 7', tsc: join(ROOT, 'node_modules/typescript/bin/tsc'), settings: SETTINGS },
  {
    name: 'TypeScript 5',
    tsc: tool('typescript-5/bin/tsc'),
    settings: [...SETTINGS, 'consumer.ts --module commonjs --moduleResolution node10 --lib es2022'],
  },
])('$name', ({ name, tsc, settings }) => {
  const common = ['--strict', '--target', 'es2022', '--skipDefaultLibCheck'];
  const compile = (setting: string) => run(process.execPath, [tsc, ...common, ...setting.split(' ')], folder);

  it.each(settings)('compiles %s', async (setting) => {
    expect(await compile(`${setting} --noEmit`)).toBe('');
  });

  it('writes declarations that show plain records, and that compile', async () => {
    const out = name.replace(' ', '-');
    const settings = '--module node16 --lib es2022';
    await compile(`inferred.ts ${settings} --declaration --emitDeclarationOnly --outDir ${out}`);
    expect(readFileSync(join(folder, out, 'inferred.d.ts'), 'utf8').replace(/\s+/g, ' ')).toContain(
      'const summary: (rows: Row[]) => { key: string; n: number; }[];',
    );
    expect(await compile(`${out}/inferred.d.ts ${settings} --noEmit`)).toBe('');
  });

  it('names both keys in the first lines of the error for a join that cannot match', async () => {
    const printed = await compile('unlike-keys.ts --module node16 --noEmit').catch((error) => error.message);
    const errors = printed.split(/^unlike-keys\.ts/m).slice(1);
    expect(errors).toHaveLength(readFileSync(join(folder, 'unlike-keys.ts'), 'utf8').match(/^rows\./gm)!.length);
    for (const error of errors) expect(error.split('\n').slice(0, 3).join()).toContain('KeysCanBeEqual<number, string');
  });
});
