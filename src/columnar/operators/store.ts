import { CapacityError } from '../../checks/errors.js';
import type { Registers } from '../machine/machine.js';
import type { Vector } from '../machine/vector.js';
import type { Relation, Term } from '../plan/plan.js';
import type { Run } from '../run/run.js';
import { ColumnBuilder } from '../storage/column-builder.js';
import type { Cursor, Open, StoredRows } from './cursors.js';

/** A result that is longer than its sources, as only a join makes one, may take up to this much memory. */
const MAX_BYTES = 2 ** 31;
/** From here on such a result is counted before more of it is written. */
const COUNTED_BYTES = 2 ** 25;

/** Collects some terms, block by block. */
export class RowsBuilder {
  length = 0;
  private readonly builders: Map<Term, ColumnBuilder>;

  constructor(terms: readonly Term[]) {
    this.builders = new Map(terms.map((term) => [term, new ColumnBuilder()]));
  }

  append(registers: Registers, count: number, expected: number, vectorOf: (term: Term) => Vector): void {
    for (const [term, builder] of this.builders) builder.append(registers, vectorOf(term), expected);
    this.length += count;
  }

  finish(): StoredRows {
    return {
      length: this.length,
      columns: new Map([...this.builders].map(([term, builder]) => [term, builder.finish()])),
    };
  }
}

export interface StoreOptions {
  /** What the caller will spend on each row, besides its columns. */
  readonly rowBytes?: number;
  /** Further terms, which `visit` reads from each block. */
  readonly reads?: readonly Term[];
  readonly visit?: (cursor: Cursor) => void;
  readonly convert?: (registers: Registers, vector: Vector) => Vector;
}

export function countRows(cursor: Cursor, limit = Infinity): number {
  while (cursor.given <= limit && cursor.next());
  return cursor.given;
}

/** Runs a relation to its end, and keeps some terms. */
export function store(
  open: Open,
  run: Run,
  relation: Relation,
  terms: readonly Term[],
  options: StoreOptions = {},
): StoredRows {
  const { rowBytes = 0, reads = [], visit, convert } = options;
  const cursor = open(run, relation, [...terms, ...reads]);
  const { registers } = cursor;
  const builder = new RowsBuilder(terms);
  const bytes = terms.length * 8 + rowBytes;
  let counted = 0;
  while (cursor.next()) {
    if (counted === 0 && cursor.given > Math.max(run.rows, COUNTED_BYTES / bytes)) {
      const limit = Math.max(run.rows, Math.floor(MAX_BYTES / bytes));
      counted = countRows(open(run, relation, []), limit);
      if (counted > limit) {
        throw new CapacityError(
          `A join gives more than ${limit} rows, which is too many to hold. Do both sides repeat a key?`,
        );
      }
    }
    visit?.(cursor);
    const expected = counted || Math.min(registers.rows, run.rows);
    builder.append(
      registers,
      cursor.count,
      expected,
      (term) => convert?.(registers, cursor.get(term)) ?? cursor.get(term),
    );
  }
  return builder.finish();
}
