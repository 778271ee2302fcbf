import { type Contestant, type Outcome, PEERS } from './cell.js';

export const LACKING: Outcome = { skipped: 'that build lacks what the cell uses' };

/** Whether the error is that of using an export or an operator that a build does not have. */
export function isLacking(error: unknown): boolean {
  const { message, code } = error as NodeJS.ErrnoException;
  return (
    code === 'ERR_PACKAGE_PATH_NOT_EXPORTED' ||
    (error instanceof TypeError && /is not a (function|constructor)|properties of undefined/.test(message))
  );
}

/** The outcome of a contestant that could not start, if the cell can do without it. Otherwise throws the error. */
export function excuse(name: Contestant, error: unknown): Outcome {
  if (name === 'against' && isLacking(error)) return LACKING;
  if (!PEERS.includes(name)) throw error;
  console.error(`${name} failed:`, error);
  return { skipped: 'it failed in this run' };
}
