import type { Thread } from './host.js';

/** The workers that serve, and what holds for this thread. */
export const crew = { threads: new Set<Thread>(), mayWait: true };

/** When work is shared out. None of these can change a result, which tests show by changing them. */
export const sharing = {
  /** A query on fewer rows stays on its thread. */
  minRows: 2 ** 17,
  /** What the workers must look set to save, since it takes about half of this to tell them of a task. */
  minSavedMs: 0.3,
  /** The rows of a unit, where no sum of floats depends on it. */
  unitRows: 2 ** 15,
  /** A worker that shows no sign of life for this long is taken for dead. */
  patienceMs: 500,
  /** If set, the calling thread leaves the workers all but the first unit, for as long as it is patient. */
  isLazy: false,
};

/** For tests: how many units the workers have done. */
export const ledger = { workersUnits: 0 };
