import type { Machine } from '../machine/machine.js';
import { BUCKET } from '../machine/protocol.js';

/** Of the four slots of a bucket, this many are in use on average when it is full. */
const MOST_KEYS = 2.9;
/** While all stay in the cache, it pays to keep them emptier. */
const FEW_KEYS = 2 ** 13;

/** The buckets of one index, as machine/protocol.ts draws them. */
export class Buckets {
  address = 0;
  bits = 0;

  constructor(private readonly machine: Machine) {}

  get capacity(): number {
    return this.address === 0 ? 0 : Math.floor(2 ** this.bits * MOST_KEYS);
  }

  reserve(keys: number): void {
    const { machine, address, bits } = this;
    this.bits = Math.max(Math.ceil(Math.log2((keys + Math.min(keys, FEW_KEYS)) / MOST_KEYS)), bits + 1);
    this.address = machine.allocate(BUCKET * 2 ** this.bits, true);
    if (address !== 0) machine.steps.rehash(this.address, this.bits, address, bits);
  }
}

/** What an index can tell of its future. It affects only speed. */
export interface Outlook {
  /** A guess at the rows that it will be given in all. */
  readonly rows: number;
  /** Whether their keys are most likely all different. */
  readonly areDistinct: boolean;
}

/** How many keys to make room for, when `needed` must fit. Fresh memory is dear, so it leaps to what it expects. */
export function roomForKeys(needed: number, keys: number, seen: number, { rows, areDistinct }: Outlook): number {
  // Rows that are drawn evenly from so many keys repeat as often as these have.
  const likely = areDistinct ? Infinity : seen === 0 ? 0 : (keys * seen * 0.6) / (seen - keys + 1) + needed - keys;
  const farthest = Math.max(needed * 16, areDistinct ? 2 ** 21 : 0);
  return Math.ceil(Math.max(needed, keys * 2, Math.min(rows, likely, farthest)));
}
