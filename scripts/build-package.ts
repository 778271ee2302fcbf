// Builds dist/: a module for each source file, for bundlers, and bundles for Node, which pays for every file it loads.
import { execSync } from 'node:child_process';
import { cpSync, existsSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { build } from 'rolldown';

const entries = { index: 'src/index.ts', columns: 'src/columns/index.ts', async: 'src/async/index.ts' };
const input = Object.fromEntries(Object.entries(entries).filter(([, path]) => existsSync(path)));

rmSync('dist', { recursive: true, force: true });
execSync('tsc --noCheck', { stdio: 'inherit' });
await build({ input, output: { dir: 'dist/bundle', format: 'esm', comments: false } });
await build({ input, output: { dir: 'dist/cjs', format: 'cjs', comments: false } });
cpSync('dist/esm', 'dist/cjs', {
  recursive: true,
  filter: (path) => statSync(path).isDirectory() || path.endsWith('.d.ts'),
});
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": false }\n');
