import type { Contestant } from '../../harness/cell.js';

/** One timed run. Its result is a checksum, on which all contestants must agree. */
export type Run = () => number;

export interface Workload {
  /** The collection's name comes first. */
  readonly name: string;
  /**
   * Builds the data and each contestant's run; `hashlinq` is ours. Every contestant has a loop of its own,
   * because a shared one would see several classes and slow them all.
   */
  prepare(size: number): Partial<Record<Contestant, Run>>;
}

/** `0 … size - 1` in a random order that is the same on every run. */
export function shuffled(size: number, seed = 1): number[] {
  const numbers = Array.from({ length: size }, (_, i) => i);
  let state = seed;
  for (let i = size - 1; i > 0; i--) {
    state = (state * 48_271) % 2_147_483_647;
    const j = state % (i + 1);
    [numbers[i], numbers[j]] = [numbers[j], numbers[i]];
  }
  return numbers;
}

/** Keys to look up in a collection of `0 … size - 1`. */
export function probes(size: number): number[] {
  return shuffled(size, 7);
}

/** A checksum that depends on the order of the values. */
export function mix(sum: number, value: number): number {
  return (Math.imul(sum, 31) + value) & 0x3fffffff;
}
