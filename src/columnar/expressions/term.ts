import type { Kind } from '../storage/form.js';

export type Comparison = 'eq' | 'ne' | 'lt' | 'le' | 'gt' | 'ge';
export type Calculation =
  'plus' | 'minus' | 'times' | 'abs' | 'dividedBy' | 'modulo' | 'floor' | 'round' | 'ceil' | 'sqrt';
export type DatePart = 'year' | 'month' | 'day' | 'weekday' | 'hour' | 'minute' | 'startOf';
export type Logic = 'and' | 'or' | 'not' | 'choose' | 'orElse' | 'isNull';
export type Search = 'includes' | 'startsWith' | 'endsWith';
export type Edit = 'slice' | 'trim' | 'toLowerCase' | 'toUpperCase';
export type Operation =
  Comparison | Calculation | DatePart | Logic | Search | Edit | 'matches' | 'isIn' | 'map' | 'toNumber' | 'toDecimal';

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
  /** For the kind `'other'`: what is odd about the column, or the error that computing on it is. */
  readonly oddity: string | Error | undefined;
  /** For dates: the zone of the Arrow column that they come from. */
  readonly zone: string | undefined;
}

export function natureOf(kind: TermKind, more: Partial<Nature> = {}): Nature {
  const { isWhole = kind === 'null', isInt32 = kind === 'null', isComputed = false, oddity, zone } = more;
  return { kind, isWhole, isInt32, isComputed, oddity, zone };
}

/** What each row holds: a column, a constant, or an operation on other terms. */
export interface Term {
  readonly operation: Operation | 'column' | 'constant';
  /** `isIn` has one of its values for a second, which tells their kind. */
  readonly args: readonly Term[];
  /** The name of a column, a constant, or what an operation takes that is no expression, such as a list of its plain arguments. */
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
  /** The lowest and the highest node whose columns it reads. With none, these are `Infinity` and -1. */
  readonly lowest: number;
  readonly highest: number;
  /** Where a table's column, a comparer or a user's function lies beside the plan, or the place of a summary's measure. */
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

/** The operands of a chain of `and`s or of `or`s, in order, and each once. */
export function chainOf(condition: PlannedTerm, connective: 'and' | 'or'): PlannedTerm[] {
  if (condition.operation !== connective) return [condition];
  const operands: PlannedTerm[] = [];
  const seen = new Set<PlannedTerm>();
  for (const pending = [condition]; pending.length > 0; ) {
    const term = pending.pop()!;
    if (seen.has(term)) continue;
    seen.add(term);
    if (term.operation === connective) pending.push(term.args[1], term.args[0]);
    else operands.push(term);
  }
  return operands;
}
