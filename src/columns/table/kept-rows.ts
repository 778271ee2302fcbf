import { textOf } from '../../columnar/expressions/spelling.js';
import { RowIndex } from '../../columnar/keys/row-index.js';
import { appendAtOnce } from '../../columnar/plan/append.js';
import type { Stored, WrittenIndex, WrittenKey } from '../../columnar/plan/query.js';
import { ask, keyOf } from './callbacks.js';
import { concat } from './operators.js';
import type { Columns } from './row.js';
import { columnOf } from './terms.js';

// The operators whose rows stay from one query to the next: `memoize`, `indexBy`, and a `concat` of stored tables.

type Selectors = NonNullable<Columns['selectors']>;

function isStored({ relation, terms }: Columns): boolean {
  return relation.type === 'stored' && [...terms.values()].every(({ operation }) => operation === 'column');
}

function kept(operator: string, { relation: input, terms, isOpen }: Columns): Columns {
  const pending = { input, terms: [...terms.values()] };
  const relation: Stored = { type: 'stored', operator, inputs: [], length: Number.NaN, columns: [], pending };
  return {
    relation,
    terms: new Map([...terms].map(([name, { nature }], i) => [name, columnOf(relation, name, nature, [], i)])),
    isOpen,
  };
}

export function memoize(input: Columns): Columns {
  const { relation, terms, selectors } = input;
  const columns = isStored(input) && relation.operator === 'concat' ? (relation as Stored).columns : [];
  const isKept =
    columns.length === terms.size && columns.length > 0 && !columns.some(({ traits }) => traits.isBorrowed);
  return isKept || selectors !== undefined ? input : kept('memoize', input);
}

const spellingOf = ({ terms }: WrittenKey): string => terms.map((term) => textOf(term) + term.nature.kind).join();

/** Gives new rows their indexes. The first are those of `earlier`, whose rows come first in them. */
function indexed(rows: Columns, selectors: Selectors, earlier: Columns): Columns {
  const { length, indexes } = earlier.relation as Stored;
  (rows.relation as Stored).indexes = selectors.map(([selector, comparer], i): WrittenIndex => {
    const key = keyOf('indexBy', ask('indexBy', 'key', selector, 'any', rows), comparer);
    const last = i < (earlier.selectors?.length ?? 0) ? indexes![i] : undefined;
    // A key changes with the kinds of its columns, as it does when a table of no records gets its first.
    if (last === undefined || spellingOf(last.key) !== spellingOf(key))
      return { key, rows: new RowIndex(), appends: 0 };
    if (last.appends === last.rows.appends) return { key, rows: last.rows, appends: ++last.rows.appends };
    return { key, rows: Number.isNaN(length) ? new RowIndex() : last.rows.branch(length), appends: 0 };
  });
  return { ...rows, selectors };
}

export function indexBy(input: Columns, selector: unknown, comparer: unknown): Columns {
  return indexed(kept('indexBy', input), [...(input.selectors ?? []), [selector, comparer]], input);
}

/** `concat`. Rows that lie in columns are appended to those before them, and so are any rows to a table with indexes. */
export function append(table: Columns, batch: Columns): Columns {
  const { selectors, sides } = table;
  if (sides !== undefined && isStored(sides[1]) && isStored(batch)) return concat(sides[0], append(sides[1], batch));
  if (selectors === undefined && !(isStored(table) && isStored(batch))) return concat(table, batch);
  const rows = kept('concat', concat(table, isStored(batch) ? batch : kept('memoize', batch)));
  appendAtOnce(rows.relation as Stored);
  return selectors === undefined ? rows : indexed(rows, selectors, table);
}
