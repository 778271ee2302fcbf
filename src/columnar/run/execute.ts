import { BLOCK_WORK } from '../../engine/keys/policy.js';
import { HOT_ROWS } from '../../engine/loops/inlining.js';
import { PlainIndex } from '../keys/plain-index.js';
import type { StoredColumn } from '../machine/load.js';
import type { Registers } from '../machine/machine.js';
import { type IndexMaker, inSpaceWith } from '../machine/space.js';
import { exactFloats, type Vector } from '../machine/vector.js';
import {
  ConcatCursor,
  FilterCursor,
  type Open,
  ScanCursor,
  SliceCursor,
  type StoredRows,
} from '../operators/cursors.js';
import { JoinCursor } from '../operators/join.js';
import { openOrder } from '../operators/order.js';
import { countRows, store } from '../operators/store.js';
import { openSummary } from '../operators/summary.js';
import { inputsOf, leavesOf, type Relation, type Term } from '../plan/plan.js';
import { Run } from './run.js';

const memos = /* @__PURE__ */ new WeakMap<Relation, StoredRows>();

const open: Open = (run, relation, terms, limit = Infinity) => {
  const leaves = leavesOf(terms);
  const [input] = relation.inputs;
  switch (relation.type) {
    case 'source':
      return new ScanCursor(run, {
        length: relation.length,
        columns: new Map(leaves.map((leaf) => [leaf, leaf.stored!])),
      });
    case 'filter':
      return new FilterCursor(run, open(run, input, [...inputsOf(leaves, 0), relation.condition]), relation);
    case 'join':
      return new JoinCursor(open, run, relation, leaves);
    case 'summary':
      return openSummary(open, run, relation, leaves);
    case 'order':
      return openOrder(open, run, relation, leaves, limit);
    case 'slice':
      return new SliceCursor(
        run,
        open(run, input, inputsOf(leaves, 0), Math.min(relation.end, relation.start + limit)),
        relation,
      );
    case 'concat':
      return new ConcatCursor(
        run,
        relation.inputs.map((each, side) => open(run, each, inputsOf(leaves, side), limit)),
      );
    case 'memo': {
      const rows = memos.get(relation) ?? store(open, run, input, relation.terms);
      memos.set(relation, rows);
      return new ScanCursor(run, {
        length: rows.length,
        columns: new Map(leaves.map((leaf) => [leaf, rows.columns.get(leaf.inputs[0]!)!])),
      });
    }
  }
};

function sourceRows(relation: Relation): number {
  const stored = relation.type === 'source' ? relation : memos.get(relation);
  return stored?.length ?? relation.inputs.reduce((sum, input) => sum + sourceRows(input), 0);
}

const newIndex: IndexMaker = (plan, { keys }) => new PlainIndex(plan, keys);

function execute<R extends object>(relation: Relation, work: (run: Run) => R): R {
  const rows = sourceRows(relation);
  return inSpaceWith(newIndex, 'call', rows, (space) => work(new Run(space, rows)));
}

let specimens: unknown[] | undefined;

/**
 * As query/specimens.ts does for rows. Once there is a large table, it leaves a small query at its first block, and keeps it.
 *
 * @param sample Makes a query that uses the usual operators.
 */
export function keepSpecimens(large: Relation, sample: () => [Relation, Term[]]): void {
  if (specimens !== undefined || sourceRows(large) < HOT_ROWS) return;
  specimens = [];
  const [relation, terms] = sample();
  specimens = inSpaceWith(newIndex, 'call', BLOCK_WORK, (space) => {
    const cursor = open(new Run(space, BLOCK_WORK), relation, terms);
    return [cursor, cursor.next() && terms.map((term) => cursor.get(term))];
  });
}

export function countOf(relation: Relation): number {
  return execute(relation, (run) => [countRows(open(run, relation, []))])[0];
}

const numbersAsFloats = (registers: Registers, vector: Vector): Vector =>
  vector.kind === 'number' && vector.lane === 'ints' ? exactFloats(registers, vector)! : vector;

/**
 * Runs a query. The columns are new, and their numbers are floats if `asFloats`.
 *
 * @param rowBytes What the caller will spend on each row.
 */
export function columnsOf(
  relation: Relation,
  terms: readonly Term[],
  rowBytes: number,
  asFloats: boolean,
): [length: number, StoredColumn[]] {
  const { length, columns } = execute(relation, (run) =>
    store(open, run, relation, terms, { rowBytes, ...(asFloats && { convert: numbersAsFloats }) }),
  );
  return [length, terms.map((term) => columns.get(term)!)];
}
