import type { KeyName } from '../data/keys.js';

/** A row of the table of targets: speed-ups over the hand-written code. */
export type Bounds = readonly [int: number, string: number, nocase: number, tuple: number];

/** The keys that a row of targets covers, each with its bound. A string target holds for fresh and hashed strings. */
export function targetKeys([int, string, nocase, tuple]: Bounds): [KeyName, number][] {
  return [
    ['int', int],
    ['string-fresh', string],
    ['string-hashed', string],
    ['nocase-fresh', nocase],
    ['nocase-hashed', nocase],
    ['tuple', tuple],
  ];
}
