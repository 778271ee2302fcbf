import { planning } from '../../src/columnar/plan/planner.js';
import { withSettings } from './settings.js';

const planned = (settings, work) => withSettings(planning, settings, work);

/** Runs `work` with each query just as it is written. */
export const asWritten = (work) => planned({ rewrites: false }, work);

/** Runs `work` with keys passed even between small tables. */
export const passingKeys = (work) => planned({ passingRows: 0 }, work);
