import { planning } from '../../src/columnar/plan/planner.js';

function planned(settings, work) {
  const usual = { ...planning };
  Object.assign(planning, settings);
  try {
    return work();
  } finally {
    Object.assign(planning, usual);
  }
}

/** Runs `work` with each query just as it is written. */
export const asWritten = (work) => planned({ rewrites: false }, work);

/** Runs `work` with keys passed even between small tables. */
export const passingKeys = (work) => planned({ passingRows: 0 }, work);
