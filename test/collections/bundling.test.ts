import { fileURLToPath } from 'node:url';
import { rolldown } from 'rolldown';
import { describe, expect, it } from 'vitest';

const entry = fileURLToPath(new URL('../../src/index.ts', import.meta.url));

const WITHOUT_ENGINE = ['Stack', 'Queue', 'Deque', 'PriorityQueue', 'List', 'LinkedList', 'ObservableCollection'];
const SORTED = ['SortedSet', 'SortedDictionary', 'SortedList', 'SortedBag'];
const HASHED = ['Dictionary', 'HashSet', 'OrderedDictionary', 'MultiDictionary', 'Bag', 'DisjointSet'];
const ALL = [...WITHOUT_ENGINE, ...SORTED, ...HASHED];

const fileOf = (name) => `/${name.replace(/\B[A-Z]/g, '-$&').toLowerCase()}.ts`;

/** The code of a bundle that imports one name, and the files under src/ that contribute to it. */
async function bundle(name) {
  const program = {
    name: 'program',
    resolveId: (id) => (id === 'program' ? id : null),
    load: (id) => (id === 'program' ? `export { ${name} } from ${JSON.stringify(entry)};` : null),
  };
  const build = await rolldown({ input: 'program', plugins: [program] });
  const [{ code, modules }] = (await build.generate({ format: 'esm', minify: true })).output;
  await build.close();
  const used = Object.keys(modules).filter((id) => modules[id].renderedLength > 0);
  return { code, files: used.map((id) => id.replaceAll('\\', '/').split('/src/').at(-1)) };
}

describe('importing one collection', () => {
  it.each(ALL)('bundles %s without the others or the operators', async (name) => {
    const { code, files } = await bundle(name);
    expect(ALL.filter((other) => files.some((file) => file.endsWith(fileOf(other))))).toEqual([name]);
    expect(files.filter((file) => file.startsWith('query/'))).toEqual([]);
    expect([code.includes('WebAssembly'), files.includes('engine/generated/kernel-module.ts')]).toEqual(
      Array(2).fill(HASHED.includes(name)),
    );
    expect(files.some((file) => /^(engine|tree)\//.test(file))).toBe(!WITHOUT_ENGINE.includes(name));
  });
});
