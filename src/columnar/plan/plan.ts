import type { Plan } from '../../comparers/plan.js';
import type { Ordering } from '../../engine/sort/level.js';
import type { StoredColumn } from '../machine/load.js';
import type { Kind } from '../machine/vector.js';
import type { MatchKind } from '../operators/join/matcher.js';

// A query on tables, as plain data. A relation says which rows there are, and a term what each of them holds. So a
// `select` makes no relation, and a column that no term refers to is never read.

export type Comparison = 'eq' | 'ne' | 'lt' | 'le' | 'gt' | 'ge';
export type Calculation = 'plus' | 'minus' | 'times' | 'abs' | 'dividedBy' | 'modulo' | 'floor' | 'round';
export type DatePart = 'year' | 'month' | 'day' | 'startOf';
export type Logic = 'and' | 'or' | 'not' | 'choose' | 'orElse' | 'isNull';
export type Operation = Comparison | Calculation | DatePart | Logic | 'isIn' | 'map' | 'toNumber';

/** In the order of the constants of the step. */
export const PERIODS = ['year', 'quarter', 'month', 'week', 'day', 'hour', 'minute'] as const;

/** The results of `map` show their kind only when the query runs. */
export type TermKind = Kind | 'unknown';

export interface Term {
  readonly operation: Operation | 'column' | 'constant';
  /** `isIn` has one of its values for a second, which tells their kind. */
  readonly args: readonly Term[];
  /** The name of a column, a constant, the values of `isIn`, the function of `map`, or the period of `startOf`. */
  readonly value: unknown;
  readonly kind: TermKind;
  /** For decimals, how many places they have at most. Otherwise -1. */
  readonly scale: number;
  /** Whose columns it reads, if any. */
  readonly relation: Relation | null;
  /** Whether computing it may throw, or call a user's function. */
  readonly mayFail: boolean;
  /** For the kind `'other'`: what is odd about the column. */
  readonly oddity?: string | undefined;
}

/** A column of a relation. */
export interface Leaf extends Term {
  readonly operation: 'column';
  /** What it is in each of the relation's inputs: `null` for the other side of a join, and in a count of all rows. */
  readonly inputs: readonly (Term | null)[];
  /** In a source. */
  readonly stored?: StoredColumn;
  /** In a summary. A key is the `first` of its group. */
  readonly measure?: Measure;
}

export interface Measure {
  readonly name:
    | 'count'
    | 'countDistinct'
    | 'sum'
    | 'average'
    | 'min'
    | 'max'
    | 'first'
    | 'last'
    | 'median'
    | 'quantile'
    | 'variance'
    | 'standardDeviation';
  readonly q?: number;
  readonly plan?: Plan;
  readonly ordering?: Ordering;
}

/** One term, or an array or a record of them, as a comparer sees it. */
export interface Key {
  readonly terms: readonly Term[];
  readonly shape: 'value' | 'array' | readonly string[];
  readonly plan: Plan;
}

export interface Level {
  readonly term: Term;
  readonly ordering: Ordering;
}

interface Over {
  /** The operator that made it, for messages. */
  readonly operator: string;
  readonly inputs: readonly Relation[];
}

export interface Source extends Over {
  readonly type: 'source';
  readonly length: number;
}

export interface Filter extends Over {
  readonly type: 'filter';
  readonly condition: Term;
}

/** The first input probes a table of the second. */
export interface Join extends Over {
  readonly type: 'join';
  readonly kind: MatchKind;
  readonly keys: readonly [Key, Key];
}

export interface Summary extends Over {
  readonly type: 'summary';
  /** `null` for one group, which is there even without rows. */
  readonly key: Key | null;
}

export interface Order extends Over {
  readonly type: 'order';
  readonly levels: readonly Level[];
}

export interface Slice extends Over {
  readonly type: 'slice';
  readonly start: number;
  readonly end: number;
}

export interface Concat extends Over {
  readonly type: 'concat';
}

export interface Memo extends Over {
  readonly type: 'memo';
  /** All that it keeps. */
  readonly terms: readonly Term[];
}

export type Relation = Source | Filter | Join | Summary | Order | Slice | Concat | Memo;

/** Some terms and all that they are computed from, each once. */
export function partsOf(terms: Iterable<Term>): Set<Term> {
  const parts = new Set(terms);
  for (const { args } of parts) for (const arg of args) parts.add(arg);
  return parts;
}

export function leavesOf(terms: Iterable<Term>): Leaf[] {
  return [...partsOf(terms)].filter((term): term is Leaf => term.operation === 'column');
}

/** What some columns of a relation need from one of its inputs. */
export function inputsOf(leaves: readonly Leaf[], side: number): Term[] {
  return leaves.flatMap(({ inputs }) => inputs[side] ?? []);
}
