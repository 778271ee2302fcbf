import { join } from 'node:path';
import { expect, it } from 'vitest';
import { apiReport } from './support/api-report.js';
import { currentWorkspace, ROOT } from './support/workspace.js';

it('has the public API of docs/api-report.md (`npm run api-report` rewrites it)', async () => {
  await expect(apiReport(currentWorkspace().installed)).toMatchFileSnapshot(join(ROOT, 'docs/api-report.md'));
});
