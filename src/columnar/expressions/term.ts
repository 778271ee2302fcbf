import type { Kind } from '../storage/form.js';

export type Comparison = 'eq' | 'ne' | 'lt' | 'le' | 'gt' | 'ge';
export type Calculation = 'plus' | 'minus' | 'times' | 'abs' | 'dividedBy' | 'modulo' | 'floor' | 'round';
export type DatePart = 'year' | 'month' | 'day' | 'startOf';
export type Logic = 'and' | 'or' | 'not' | 'choose' | 'orElse' | 'isNull';
export type Operation = Comparison | Calculation | DatePart | Logic | 'isIn' | 'map' | 'toNumber';

/** In the order of the constants of the step. */
export const PERIODS = ['year', 'quarter', 'month', 'week', 'day', 'hour', 'minute'] as const;

/** The results of `map` show their kind only when the query runs. */
export type TermKind = Kind | 'unknown';

/** What is known of a term's values before any is computed. */
export interface Nature {
  readonly kind: TermKind;
  /** For numbers: whether they are whole, and whether they lie in a stored column of int32s. */
  readonly isWhole: boolean;
  readonly isInt32: boolean;
  /** For decimals: whether arithmetic has computed them, so that they come out as numbers. */
  readonly isComputed: boolean;
  /** For the kind `'other'`: what is odd about the column. */
  readonly oddity: string | undefined;
}

export function natureOf(kind: TermKind, more: Partial<Nature> = {}): Nature {
  const { isWhole = kind === 'null', isInt32 = kind === 'null', isComputed = false, oddity } = more;
  return { kind, isWhole, isInt32, isComputed, oddity };
}

/** What each row holds: a column, a constant, or an operation on other terms. */
export interface Term {
  readonly operation: Operation | 'column' | 'constant';
  /** `isIn` has one of its values for a second, which tells their kind. */
  readonly args: readonly Term[];
  /** The name of a column, a constant, the values of `isIn`, the function of `map`, or the period of `startOf`. */
  readonly value: unknown;
  readonly nature: Nature;
}

/** A term of a plan. Those that are written alike are one, and each has a higher id than all that it is made from. */
export interface PlannedTerm extends Term {
  readonly id: number;
  readonly args: readonly PlannedTerm[];
  /** Whether computing it may throw, or call a user's function. */
  readonly mayFail: boolean;
  /** For a column: the node that gives it, and what it is in each of that node's inputs. Otherwise -1, and none. */
  readonly node: number;
  readonly inputs: readonly (PlannedTerm | null)[];
  /** Where a table's column or a user's function lies beside the plan, or the place of a summary's measure. */
  readonly slot: number;
}

/** Some terms and all that they are computed from, each once. */
export function partsOf<T extends Term>(terms: Iterable<T>): Set<T> {
  const parts = new Set(terms);
  for (const { args } of parts) for (const arg of args) parts.add(arg as T);
  return parts;
}

export function columnsIn<T extends Term>(terms: Iterable<T>): T[] {
  return [...partsOf(terms)].filter(({ operation }) => operation === 'column');
}
