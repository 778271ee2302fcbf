import { useThreads } from 'hashlinq/parallel';
import { afterAll, beforeAll } from 'vitest';
import { sizes } from '../../src/columnar/run/pipelines.js';
import { ledger, sharing } from '../../src/parallel/crew.js';
import { withSettings } from '../support/settings.js';

/** For the tests of a file or a `describe`: threads, and ranges so short that small tables have many. */
export function withThreads(count) {
  const usual = [{ ...sizes }, { ...sharing }];
  beforeAll(async () => {
    Object.assign(sizes, { blockRows: 64, rangeRows: 64 });
    Object.assign(sharing, { minRows: 1, minSavedMs: -Infinity, unitRows: 16, patienceMs: 10_000, isLazy: true });
    await useThreads(count);
  });
  afterAll(async () => {
    Object.assign(sizes, usual[0]);
    Object.assign(sharing, usual[1]);
    await useThreads(1);
  });
}

/** Runs `work` with other settings of the sharing. */
export const sharingWith = (settings, work) => withSettings(sharing, settings, work);

export const alone = (work) => sharingWith({ minRows: Infinity }, work);

/** What `work` gives, and how many units the workers did for it. */
export function helped(work) {
  const before = ledger.workersUnits;
  return [work(), ledger.workersUnits - before];
}
