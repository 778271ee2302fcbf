import type { Row, Tables } from '../data/tables.js';
import { halves } from '../harness/checksum.js';

export type Job =
  | 'join'
  /** A join whose inner keys repeat. */
  | 'joinMany'
  /** A join that yields objects. */
  | 'joinObjects'
  /** A join read by `for…of`. */
  | 'joinForOf'
  /** A join whose outer rows come from a generator. */
  | 'joinGenerator'
  | 'distinctBy'
  | 'countBy'
  /** Makes the groups, and sums each. */
  | 'groupBy'
  | 'sort'
  | 'pipeline';

/** One contestant's code for a job. */
export type Query<K = Row['key']> = (tables: Tables<K>) => unknown;

export interface Pair {
  readonly outerValue: number;
  readonly innerValue: number;
}

export const addValues = (outer: Row, inner: Row): number => outer.value + inner.value;
export const pairValues = (outer: Row, inner: Row): Pair => ({ outerValue: outer.value, innerValue: inner.value });
export const rowValue = (row: Row): number => row.value;
export const isKept = (row: Row): boolean => (row.part as number) < 512;
export const doubleValue = (row: Row): number => row.value * 2;

export function* stream<T>(items: readonly T[]): Generator<T> {
  for (let i = 0; i < items.length; i++) yield items[i];
}

export function sumOf(values: Iterable<number>): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum;
}

const valuesOf = (rows: Iterable<Row>): number[] => Array.from(rows, rowValue);

/** A job's result as integers, for the checksum. */
export function readResult(job: Job, result: unknown): ArrayLike<number> {
  switch (job) {
    case 'join':
    case 'joinMany':
    case 'joinGenerator':
    case 'groupBy':
      return result as ArrayLike<number>;
    case 'joinObjects':
      return (result as Pair[]).map((pair) => pair.outerValue * 31 + pair.innerValue);
    case 'joinForOf':
    case 'pipeline':
      return halves(result as number);
    case 'distinctBy':
    case 'sort':
      return valuesOf(result as Row[]);
    case 'countBy':
      return (result as [unknown, number][]).map(([, count]) => count);
  }
}
