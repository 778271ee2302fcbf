import { scramble } from '../data/random.js';

export interface Checksum {
  readonly count: number;
  readonly unordered: number;
  /** Absent when the contestant promises no order. */
  readonly ordered?: number;
}

/** bench/dotnet/Program.cs computes the same. */
export function checksumOf(values: ArrayLike<number>, inOrder = true): Checksum {
  let unordered = 0;
  let ordered = 0;
  for (let i = 0; i < values.length; i++) {
    const hash = scramble(values[i]);
    unordered = (unordered + hash) | 0;
    ordered = (Math.imul(ordered, 31) + hash) | 0;
  }
  return inOrder ? { count: values.length, unordered, ordered } : { count: values.length, unordered };
}

export function agree(a: Checksum, b: Checksum): boolean {
  const sameOrder = a.ordered === undefined || b.ordered === undefined || a.ordered === b.ordered;
  return a.count === b.count && a.unordered === b.unordered && sameOrder;
}

/** A sum past 32 bits, as values that a checksum can take whole. */
export function halves(sum: number): number[] {
  return [Math.floor(sum / 2 ** 30), sum % 2 ** 30];
}

const single = new Float32Array(1);
const bitsOfSingle = new Int32Array(single.buffer);

/**
 * Every number and string in a result, as integers. Fields go by name, and numbers to 24 bits, so that sums added up
 * in different ways agree.
 */
export function flatten(value: unknown, into: number[] = []): number[] {
  if (typeof value === 'number') {
    single[0] = value;
    into.push(bitsOfSingle[0]);
  } else if (Array.isArray(value)) {
    for (const item of value) flatten(item, into);
  } else if (typeof value === 'object' && value !== null) {
    for (const field of Object.keys(value).sort()) flatten((value as Record<string, unknown>)[field], into);
  } else {
    into.push(checksumOf(Buffer.from(String(value))).ordered!);
  }
  return into;
}
