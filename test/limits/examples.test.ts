import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';

it('the workers of the recipe count in one dictionary of the built package', () => {
  expect(execFileSync(process.execPath, ['examples/shared-dictionary.js'], { encoding: 'utf8' })).toBe(
    'to: 2, be: 3\n',
  );
});
