import { wrongType } from '../../checks/arguments.js';
import { checkSynchronous } from '../../checks/promises.js';
import { checkTimes } from '../../columnar/operators/join/nearest.js';
import type { WrittenJoin, WrittenWindow } from '../../columnar/plan/query.js';
import type { ComparerLike } from '../../comparers/types.js';
import { flatOrderingOf } from '../../engine/sort/level.js';
import {
  type ASOF_SELECTORS,
  type NearnessOptions,
  nearnessOf,
  type WindowOptions,
  windowOrderings,
} from '../../engine/windows/options.js';
import { ask, columnsOf, expressionsOf, keyOf, readResult } from './callbacks.js';
import type { Expression, Like } from './expression.js';
import { joinedRow } from './joined-row.js';
import { joinKeys, levelsOf, through } from './operators.js';
import type { Columns } from './row.js';
import type { KeyComparer, TableRow } from './types.js';
import { TableWindow } from './windows.js';

// The operators that look at the rows before and after a row.

export interface OverOptions<Row, K, O> {
  /** Rows of equal key form a partition. Without it, all rows do. */
  readonly partitionBy?: ((row: TableRow<Row>) => K) | undefined;
  /** The order within a partition. Rows that tie stay in their own order. */
  readonly orderBy?: ((row: TableRow<Row>) => Expression<O> | readonly Expression<unknown>[]) | undefined;
  /** An array has one for each part of `orderBy`. */
  readonly descending?: boolean | readonly boolean[] | undefined;
  /** For the order key. */
  readonly orderComparer?: ComparerLike<O> | undefined;
  /** For the partition key. */
  readonly comparer?: KeyComparer<K> | undefined;
}

export function over(input: Columns, options: WindowOptions, fields: unknown): Columns {
  const orderings = windowOrderings(options, flatOrderingOf);
  const { partitionBy, orderBy, descending, orderComparer, comparer } = options;
  const key =
    partitionBy === undefined ? null : keyOf('over', ask('over', 'partitionBy', partitionBy, 'any', input), comparer);
  const terms = orderBy === undefined ? [] : levelsOf('over', input, orderBy, orderComparer).map(({ term }) => term);
  if (Array.isArray(descending) && terms.length !== descending.length)
    throw wrongType('over', 'descending', `an array of ${terms.length}, as the result of orderBy is`, descending);
  const levels = terms.map((term, i) => ({ term, ordering: orderings[i] ?? orderings[0] }));
  const window: WrittenWindow = { type: 'window', operator: 'over', inputs: [input.relation], key, levels };
  checkSynchronous('over', 'fields', fields);
  const call = (): unknown => (fields as (w: unknown) => unknown)(new TableWindow(input, window));
  const added = expressionsOf('over', fields, call, (value) =>
    columnsOf(window, { ...readResult('over', 'fields', value, 'record', window), isOpen: false }),
  );
  const clash = [...added.terms.keys()].find((name) => input.terms.has(name));
  if (clash !== undefined) throw new TypeError(`over: the row has a column "${clash}" already. Rename the field`);
  const own = through(window, input);
  return { ...own, terms: new Map([...own.terms, ...added.terms]) };
}

export interface AsofOptions<Outer, Inner, Time, K, N> extends NearnessOptions {
  /** A null time matches nothing. */
  readonly outerTime: (outer: TableRow<Outer>) => Expression<Time>;
  readonly innerTime: (inner: TableRow<Inner>) => Expression<NoInfer<Like<Time>> | null>;
  /** With both keys, only rows of equal key match. */
  readonly outerKey?: ((outer: TableRow<Outer>) => K) | undefined;
  readonly innerKey?: ((inner: TableRow<Inner>) => N) | undefined;
  readonly comparer?: KeyComparer<K> | undefined;
}

type Unchecked = NearnessOptions & { readonly [Name in (typeof ASOF_SELECTORS)[number] | 'comparer']?: unknown };

export function asofJoin(sides: [outer: Columns, inner: Columns], options: Unchecked, result: unknown): Columns {
  const operator = 'asofJoin';
  const nearness = nearnessOf(options);
  const { outerKey, innerKey, comparer } = options;
  const times = (['outerTime', 'innerTime'] as const).map(
    (name, i) => ask(operator, name, options[name], 'value', sides[i]).terms[0],
  );
  checkTimes(
    times,
    times.map(({ nature }) => nature.kind),
  );
  const selectors = (outerKey ?? innerKey ?? comparer) === undefined ? [noKey, noKey] : [outerKey, innerKey];
  const relation: WrittenJoin = {
    type: 'join',
    operator,
    inputs: sides.map((side) => side.relation),
    kind: 'asof',
    keys: joinKeys(operator, sides, selectors, comparer),
    nearest: { ...nearness, times },
  };
  return joinedRow(
    relation,
    result,
    sides.map((side, i) => through(relation, side, i)),
    [false, true],
    [0, 1],
  );
}

const noKey = (): never[] => [];
