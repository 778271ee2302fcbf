import type { AllSteps, Views } from '../steps.js';
import { aggregateSteps } from './aggregates.js';
import { keySteps } from './keys.js';
import { numberSteps } from './numbers.js';
import { rowSteps } from './rows.js';

/** The steps in TypeScript. They serve where the kernel does not, and are its model in tests. */
export function plainSteps(memory: Views): AllSteps {
  return {
    ...rowSteps(memory),
    ...numberSteps(memory),
    ...keySteps(memory),
    ...aggregateSteps(memory),
  };
}
