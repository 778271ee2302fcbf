import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';

it('async.types.ts compiles', () => {
  const options = { cwd: new URL('.', import.meta.url), encoding: 'utf8' } as const;
  const compiled = spawnSync(process.execPath, ['../../node_modules/typescript/bin/tsc', '-p', '.'], options);
  expect([compiled.stdout, compiled.stderr, compiled.status]).toEqual(['', '', 0]);
});
