import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { run } from './support/tools.js';
import { currentWorkspace } from './support/workspace.js';

const { app, installed } = currentWorkspace();
const MAKES_CODE = /\bFunction\s*\(|\beval\s*\(/;
const ENTRIES = [
  'hashlinq',
  'hashlinq/columns',
  'hashlinq/csv',
  'hashlinq/async',
  'hashlinq/concurrent',
  'hashlinq/parallel',
];
const IMPORTS = ENTRIES.map((entry, i) => `export * as entry${i} from '${entry}';`).join('');
const REQUIRES = ENTRIES.map((entry, i) => `export const required${i} = require('${entry}');`).join('');

async function bundled(contents: string, conditions: string[]) {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: app },
    ...{ bundle: true, minify: true, format: 'esm', platform: 'neutral', write: false, metafile: true },
    conditions,
    external: ['*.wasm'],
  });
  const cores = Object.keys(metafile.inputs).filter((path) => /\/(core|engine\/configuration)\.js$/.test(path));
  return { code: outputFiles[0].text, cores };
}

it.each([
  ['', false],
  ['module', false],
  ['module-sync', false],
  ['browser', false],
  ['browser module', false],
  ['browser node module', false],
  ['react-native node', false],
  ['edge-light node module', false],
  ['workerd browser node', false],
  ['workerd wintercg browser edge-light deno module', false],
  ['node', true],
  ['node module', true],
  ['node module-sync', true],
  ['bun node', true],
  ['deno node', true],
])('under the conditions "%s", compiles by default: %s', async (names, compiles) => {
  const conditions = names.split(' ').filter(Boolean);
  for (const contents of [IMPORTS, REQUIRES, "export { fromAsync } from 'hashlinq/async';"]) {
    expect(MAKES_CODE.test((await bundled(contents, conditions)).code)).toBe(compiles);
  }
  const asked = await bundled(`import 'hashlinq/compile'; ${IMPORTS} ${REQUIRES}`, conditions);
  expect([MAKES_CODE.test(asked.code), asked.cores.length]).toEqual([true, 1]);
});

it('has nothing that makes code in the folder that pages are served', () => {
  const folder = join(installed, 'dist/bundle');
  expect(readdirSync(folder).filter((name) => MAKES_CODE.test(readFileSync(join(folder, name), 'utf8')))).toEqual([]);
});

const HOT_QUERY = `
  let attempts = 0;
  globalThis.Function = new Proxy(Function, { construct: (Real, texts) => ++attempts && new Real(...texts) });
  const rows = Array.from({ length: 300000 }, (_, n) => n);
  const counts = from(rows).where((n) => n % 2).join([0, 1, 2], (n) => n % 3, (n) => n, (n, m) => m).countBy((m) => [m]);
  console.log(counts.toArray().join(' '), counts.count(), attempts > 1 ? 'several' : attempts);`;

it.each([
  ["import { from } from 'hashlinq';", 'mjs', [], 'several'],
  ["const { from } = require('hashlinq');", 'cjs', ['--no-experimental-require-module'], 'several'],
  ["import { from } from 'hashlinq';", 'mjs', ['--disallow-code-generation-from-strings'], '1'],
  ["import { configure, from } from 'hashlinq'; configure({ compile: false });", 'mjs', [], '0'],
  ["import { from } from 'hashlinq';", 'mjs', ['--conditions=browser'], '0'],
  ["import { from } from 'hashlinq'; import 'hashlinq/compile';", 'mjs', ['--conditions=browser'], '[1s]'],
])('runs a hot query after %s as %s with %j', async (head, extension, flags, attempts) => {
  writeFileSync(join(app, `hot.${extension}`), head + HOT_QUERY);
  const output = await run(process.execPath, [...flags, `hot.${extension}`], app);
  expect(output).toMatch(new RegExp(`^1,50000 0,50000 2,50000 3 ${attempts}`));
});
