// Run in a fresh process: times the import of the package and a first query, on the engine named by the argument.
const engine = process.argv[2] as 'auto' | 'js' | 'wasm';
const rows = Array.from({ length: 100 }, (_, value) => ({ key: value * 7919, value }));
const keyOf = (row: { key: number }): number => row.key;

const start = performance.now();
const { configure, from } = await import('hashlinq');
configure({ engine });
const results = from(rows)
  .join(rows, keyOf, keyOf, (a, b) => a.value + b.value)
  .toArray();
const ms = performance.now() - start;

console.log(JSON.stringify({ ms, results }));
