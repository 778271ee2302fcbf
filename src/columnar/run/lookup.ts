import { hashesOf } from '../keys/row-index.js';
import type { Machine } from '../machine/machine.js';
import { HeldReader, ReorderedReader } from '../machine/readers.js';
import { valuesOf } from '../machine/transfer.js';
import { intVector, type Vector } from '../machine/vector.js';
import { ColumnBlock, type StoredRows, type Workspace } from '../operators/block.js';
import { checkKeys } from '../operators/key-terms.js';
import { ReceivingSink, type Sink } from '../operators/sink.js';
import type { Lookup } from '../plan/plan.js';
import type { WrittenIndex, WrittenKey } from '../plan/query.js';
import type { Work } from './pipelines.js';

// Fills the indexes of tables, and asks them. An index only narrows a table down, and the query goes on as it would without.

/** To find and fetch one row costs as much as to scan and hash this many. A few rows are always looked up. */
const SCANNED_PER_FOUND = 16;
const FEW_ROWS = 64;
/** Each of the first rows of an index touches a fresh page of memory, so a longer block would outlast a slice of time. */
const FILLED_ROWS = 2 ** 10;

function hashed(machine: Machine, key: WrittenKey, vectors: readonly Vector[]): (number | null)[] {
  return hashesOf(
    key,
    vectors.map((vector) => valuesOf(machine, vector)),
    vectors.map(({ form }) => form.kind),
  );
}

/** For a plan that gives the keys of a table. Other queries may add rows to the same index between two blocks. */
export function* fillIndex(workspace: Workspace, { key, rows }: WrittenIndex): Work {
  const { machine, plan, stored } = workspace;
  const [block, mark] = [new ColumnBlock(workspace), machine.mark()];
  for (const [index, end] of rows.stretches(stored[0].length)) {
    for (index.reserve(end); index.end < end; machine.release(mark)) {
      block.begin(stored[0], index.end, end, FILLED_ROWS);
      const vectors = plan.outputs.map((term) => block.get(term));
      checkKeys('indexBy', plan.outputs, vectors);
      index.add(hashed(machine, key, vectors));
      yield;
    }
  }
}

interface Host extends Workspace {
  feed(node: number, sink: Sink): Work;
}

/** The rows of a table that its index finds, or all of them if those are many. */
export function* lookUp(host: Host, table: StoredRows, { slot, outer, terms }: Lookup): Work<StoredRows> {
  const { machine, externals } = host;
  const index = externals[slot] as WrittenIndex;
  const most = table.length / SCANNED_PER_FOUND + FEW_ROWS;
  const hashes = new Set<number>();
  const note = (block: (number | null)[]): void => {
    for (const hash of block) if (hash !== null) hashes.add(hash);
  };
  if (outer === undefined) {
    const lists = terms.map(({ operation, args, value }) =>
      operation === 'eq' ? [args[1].value] : (value as unknown[]),
    );
    const length = lists.reduce((product, list) => product * list.length, 1);
    const columns = lists.map((list) => Array.from({ length }, (_, i) => list[i % list.length]));
    note(hashesOf(index.key, columns, []));
  } else {
    const sink: ReceivingSink = new ReceivingSink(host, terms, (vectors, at, count) => {
      sink.isDone = at + count > most;
      if (!sink.isDone) note(hashed(machine, index.key, vectors));
    });
    yield* host.feed(outer, sink);
    if (sink.isDone) return table;
  }
  const found: number[] = [];
  index.rows.find(hashes, table.length, most, found);
  // Another query may have begun to fill it anew.
  if (found.length > most || index.rows.lacksRows(table.length)) return table;
  // Without any row, a join would not learn the kind of a `map`.
  if (found.length === 0 && table.length > 0) found.push(0);
  const rows = outer === undefined ? new Int32Array(found).sort() : found.reverse();
  const selection = intVector(rows.length, machine.allocate(rows.length * 4 + 4, true) + 4);
  machine.words.set(rows, selection.data >>> 2);
  // The rows of an inner side go on in one block. Any others keep their places, on which the sums of floats depend.
  if (outer === undefined) return { ...table, selection };
  const positions = new HeldReader(machine, selection);
  const columns = new Map([...table.columns].map(([term, reader]) => [term, new ReorderedReader(reader, positions)]));
  return { length: rows.length, columns };
}
