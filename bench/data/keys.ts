import { scatter } from './random.js';
import type { Script } from './text.js';

/**
 * How a query forms its key from a row, and compares it:
 * `plain` and `nocase` use `row.key`; `tuple`, `record` and `comparer` use `row.key` and `row.part`.
 */
export type KeyForm = 'plain' | 'nocase' | 'tuple' | 'record' | 'comparer';

export interface KeyKind {
  readonly form: KeyForm;
  /** The number that stands for an id, or the script in which ids are spelled. */
  readonly values: ((id: number) => number) | Script;
  /** The strings are new to V8 at every sample. Otherwise it has their hashes cached. */
  readonly fresh?: boolean;
}

const PART_BITS = 10;
const firstOfPair = (id: number): number => scatter(id) >>> PART_BITS;

export function secondOfPair(id: number): number {
  return scatter(id) & (2 ** PART_BITS - 1);
}

export const KEYS = {
  int: { form: 'plain', values: scatter },
  sequential: { form: 'plain', values: (id) => id + 1 },
  'high-bits': { form: 'plain', values: (id) => id << 13 },
  float: { form: 'plain', values: (id) => (scatter(id) + 0.5) / 1000 },
  'string-fresh': { form: 'plain', values: 'ascii', fresh: true },
  'string-hashed': { form: 'plain', values: 'ascii' },
  'nocase-hashed': { form: 'nocase', values: 'ascii' },
  'uuid-hashed': { form: 'plain', values: 'uuid' },
  'unicode-hashed': { form: 'plain', values: 'unicode' },
  tuple: { form: 'tuple', values: firstOfPair },
  'text-tuple': { form: 'tuple', values: 'ascii' },
  record: { form: 'record', values: firstOfPair },
  comparer: { form: 'comparer', values: firstOfPair },
} as const satisfies Record<string, KeyKind>;

export type KeyName = keyof typeof KEYS;

/** The kinds that the main jobs all meet. Ignoring case, nobody can use a cached hash, so one state of strings will do. */
export const USUAL_KEYS: readonly KeyName[] = ['int', 'string-fresh', 'string-hashed', 'nocase-hashed', 'tuple'];
