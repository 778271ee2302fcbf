import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { currentWorkspace } from './support/workspace.js';

/** The first eight bytes of every .wasm file, as the build spells them. */
const KERNEL = '#|,|>|8$###';

async function minified(names: string, entry = 'hashlinq'): Promise<string> {
  const stdin = { contents: `export ${names} from '${entry}';`, resolveDir: currentWorkspace().app };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: 'esm', write: false });
  return outputFiles[0].text;
}

it.for([
  { name: 'Dictionary', limit: 24_000 },
  // Methods cannot be left out of a bundle, so each operator counts here. The limit keeps it from growing further.
  { name: 'from', limit: 64_000 },
  { name: 'table', limit: 85_000, entry: 'hashlinq/columns' },
])('$name alone is at most $limit bytes, minified and gzipped', async ({ name, limit, entry }) => {
  const code = await minified(`{ ${name} }`, entry);
  const size = gzipSync(code, { level: 9 }).length;
  console.log(`${name}: ${size} bytes`);
  expect(code.includes(KERNEL), 'the kernel is inlined').toBe(true);
  expect(size).toBeLessThanOrEqual(limit);
});

it.each(['Stack', 'Queue', 'Deque', 'PriorityQueue'])('%s comes without the kernel', async (name) => {
  expect((await minified(`{ ${name} }`)).includes(KERNEL)).toBe(false);
});
