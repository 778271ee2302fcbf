// Finds an order of dist/esm/ in which a bundle gzips well, and writes it to module-order.json. A bundler lays modules out in the
// order of their first import, and gzip looks back only 32 kB, so modules that are alike should be neighbours.
// Run it after a build, when a limit on size is near: `npx tsx scripts/order-modules.ts [seconds for each entry]`.
import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

const FILE = 'scripts/module-order.json';
const EXPORTS: Record<string, string> = { '': 'from', 'columns/': 'table' };
const MAX_MOVED = 8;

interface Module {
  readonly path: string;
  readonly text: Buffer;
  /** All that it imports, directly or not. */
  readonly needs: Set<string>;
}

function modulesOf(folder: string): Module[] {
  const entry = `dist/esm/${folder}index.js`;
  const stdin = { contents: `export { ${EXPORTS[folder]} } from './${entry}';`, resolveDir: '.' };
  const { outputFiles, metafile } = buildSync({
    stdin,
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    metafile: true,
  });
  const sizes = Object.entries(Object.values(metafile.outputs)[0].inputs).filter(
    ([, input]) => input.bytesInOutput > 0,
  );
  let end = 0;
  return sizes.map(([path, { bytesInOutput }]) => {
    const needs = new Set(metafile.inputs[path].imports.map((imported) => imported.path));
    for (const needed of needs) for (const imported of metafile.inputs[needed].imports) needs.add(imported.path);
    end += bytesInOutput;
    return { path, needs, text: Buffer.from(outputFiles[0].contents.subarray(end - bytesInOutput, end)) };
  });
}

/** Moves a few neighbours elsewhere, and puts what each imports before it, as a bundler would. */
function varied(modules: readonly Module[]): Module[] {
  const below = (count: number): number => Math.floor(Math.random() * count);
  const wanted = [...modules];
  const moved = wanted.splice(below(wanted.length), 1 + below(1 + below(MAX_MOVED)));
  wanted.splice(below(wanted.length + 1), 0, ...moved);
  return [...new Set(wanted.flatMap((module) => [...modules.filter(({ path }) => module.needs.has(path)), module]))];
}

const sizeOf = (modules: readonly Module[]): number =>
  gzipSync(Buffer.concat(modules.map(({ text }) => text)), { level: 9 }).length;

const orders: Record<string, string[]> = JSON.parse(readFileSync(FILE, 'utf8'));
for (const folder of Object.keys(EXPORTS)) {
  let best = modulesOf(folder);
  let least = sizeOf(best);
  for (const end = Date.now() + Number(process.argv[2] ?? 60) * 1000; Date.now() < end; ) {
    const modules = varied(best);
    const size = sizeOf(modules);
    if (size < least) [best, least] = [modules, size];
  }
  orders[folder] = best.map(({ path }) => path.slice('dist/esm/'.length, -'.js'.length));
  console.log(`${EXPORTS[folder]}: ${least} bytes`);
}
writeFileSync(FILE, `${JSON.stringify(orders, null, 2)}\n`);
