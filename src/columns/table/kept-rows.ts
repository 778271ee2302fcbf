import { textOf } from '../../columnar/expressions/spelling.js';
import { RowIndex } from '../../columnar/keys/row-index.js';
import { appendAtOnce } from '../../columnar/plan/append.js';
import type { Stored, WrittenIndex, WrittenKey } from '../../columnar/plan/query.js';
import { atOnce } from '../../columnar/run/execute.js';
import { SETTLED_ROWS } from '../../columnar/storage/append.js';
import { ask, keyOf } from './callbacks.js';
import { concat } from './operators.js';
import { countOf } from './results.js';
import type { Columns } from './row.js';
import { columnOf } from './terms.js';

// The operators whose rows stay from one query to the next: `memoize`, `indexBy`, and a `concat` of stored tables.

type Selectors = NonNullable<Columns['selectors']>;

function isStored({ relation, terms }: Columns): boolean {
  return relation.type === 'stored' && [...terms.values()].every(({ operation }) => operation === 'column');
}

function kept(operator: string, { relation: input, terms, isOpen }: Columns): Columns {
  const pending = { input, terms: [...terms.values()], users: 0 };
  const relation: Stored = { type: 'stored', operator, inputs: [], length: Number.NaN, columns: [], pending };
  return {
    relation,
    terms: new Map([...terms].map(([name, { nature }], i) => [name, columnOf(relation, name, nature, [], i)])),
    isOpen,
  };
}

const isBorrowed = ({ columns }: Stored): boolean => columns.some(({ traits }) => traits.isBorrowed);

export function memoize(input: Columns): Columns {
  const stored = input.relation as Stored;
  const isKept =
    isStored(input) &&
    stored.operator === 'concat' &&
    stored.columns.length === input.terms.size &&
    !isBorrowed(stored);
  return isKept || input.selectors !== undefined ? input : kept('memoize', input);
}

const spellingOf = ({ terms }: WrittenKey): string => terms.map((term) => textOf(term) + term.nature.kind).join();

/** Gives new rows their indexes. The first are those of `earlier`, whose rows come first in them. */
function indexed(rows: Columns, selectors: Selectors, earlier: Columns): Columns {
  const [{ length, indexes }, stored] = [earlier.relation as Stored, rows.relation as Stored];
  stored.indexes = selectors.map(([selector, comparer], i): WrittenIndex => {
    const key = keyOf('indexBy', ask('indexBy', 'key', selector, 'any', rows), comparer);
    const last = earlier.selectors && indexes![i];
    let index = new RowIndex();
    // A key changes with the kinds of its columns, as it does when a table of no records gets its first.
    if (last !== undefined && spellingOf(last.key) === spellingOf(key)) {
      if (last.appends === last.rows.appends) index = last.rows.grown(stored.length);
      else if (!Number.isNaN(length)) index = last.rows.branch(length);
    }
    return { key, rows: index, appends: ++index.appends };
  });
  return { ...rows, selectors };
}

export function indexBy(input: Columns, selector: unknown, comparer: unknown): Columns {
  return indexed(kept('indexBy', input), [...(input.selectors ?? []), [selector, comparer]], input);
}

/** The typed array of a small batch may well be filled again for the next, and what an index has must not change. */
function owned(batch: Columns, isIndexed: boolean): Columns {
  const stored = batch.relation as Stored;
  if (!isStored(batch)) return isIndexed ? kept('memoize', batch) : batch;
  if (!isBorrowed(stored) || (stored.length >= SETTLED_ROWS && !isIndexed)) return batch;
  const copy = kept('memoize', batch);
  atOnce(countOf(copy));
  return copy;
}

/** `concat`. Rows that lie in columns are appended to those before them, and so are any rows to a table with indexes. */
export function append(table: Columns, other: Columns): Columns {
  const { selectors, sides } = table;
  const batch = owned(other, selectors !== undefined);
  if (!isStored(batch) || !isStored(sides?.[1] ?? table)) return concat(table, batch);
  if (sides !== undefined) return concat(sides[0], append(sides[1], batch));
  const rows = kept('concat', concat(table, batch));
  appendAtOnce(rows.relation as Stored);
  return selectors === undefined ? rows : indexed(rows, selectors, table);
}
