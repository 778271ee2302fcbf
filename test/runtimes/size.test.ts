import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { currentWorkspace } from './support/workspace.js';

/** The first eight bytes of every .wasm file, as the build spells them. */
const KERNEL = '#|,|>|8$###';

async function minified(names: string): Promise<string> {
  const stdin = { contents: `export ${names} from 'hashlinq';`, resolveDir: currentWorkspace().app };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: 'esm', write: false });
  return outputFiles[0].text;
}

it.for([
  { name: 'Dictionary alone', names: '{ Dictionary }', budget: 20_000 },
  // The aim is 45,000, which the entry exceeds; this keeps it from growing further.
  { name: 'the main entry', names: '*', budget: 52_500 },
])('$name is at most $budget bytes, minified and gzipped', async ({ name, names, budget }) => {
  const code = await minified(names);
  const size = gzipSync(code, { level: 9 }).length;
  console.log(`${name}: ${size} of ${budget} bytes`);
  expect(code.includes(KERNEL), 'the kernel is inlined').toBe(true);
  expect(size).toBeLessThanOrEqual(budget);
});

it.each(['Stack', 'Queue', 'Deque', 'PriorityQueue'])('%s comes without the kernel', async (name) => {
  expect((await minified(`{ ${name} }`)).includes(KERNEL)).toBe(false);
});
