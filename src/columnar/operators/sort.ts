import type { Ordering, Positions, SortLevel } from '../../engine/sort/level.js';
import { rowOrder } from '../../engine/sort/level.js';
import { sortRows, sortSlice } from '../../engine/sort/sort.js';
import type { PlannedTerm } from '../expressions/term.js';
import { Threshold } from '../expressions/threshold.js';
import { widened } from '../machine/convert.js';
import type { Machine } from '../machine/machine.js';
import { ALL } from '../machine/protocol.js';
import { collected, type Reader } from '../machine/readers.js';
import { valuesOf, viewAsChunk } from '../machine/transfer.js';
import {
  blended,
  flagVector,
  gathered,
  intVector,
  negated,
  numbered,
  rowsOf,
  trueRows,
  type Vector,
} from '../machine/vector.js';
import type { OrderNode, WindowNode } from '../plan/plan.js';
import { type BigIntArray, halvesOf } from '../storage/chunk.js';
import { orderValues } from '../storage/exact.js';
import { asLatin1 } from '../storage/text.js';
import { toUserValues } from '../storage/values.js';
import type { ColumnBlock, Workspace } from './block.js';
import { checkKeys } from './key-terms.js';
import { HoldSink } from './sink.js';

/** Fewer rows than this are not worth weeding out. */
const MIN_CANDIDATES = 1024;

/** The positions of the first rows in order, up to the node's limit. `keys` has a column for each level. */
export function sortedPositions(
  workspace: Workspace,
  node: OrderNode,
  keys: readonly Reader[],
  length: number,
): Vector {
  const { machine } = workspace;
  const count = Math.min(node.limit, length);
  const out = machine.allocate((count + 1) * 4, false) + 4;
  if (count === 0) return intVector(0, out);
  const mark = machine.mark();
  const levels = sortLevelsOf(
    workspace,
    node,
    keys.map((reader) => collected(machine, reader, length)),
  );
  if (levels.length === 0) machine.steps.sequence(out, 0, 1, count);
  else machine.words.set(sortSlice(levels, length, 0, count), out >>> 2);
  machine.words[(out >>> 2) - 1] = 0;
  machine.release(mark);
  return intVector(count, out);
}

/** What sorts as the levels of a node do. Its keys may be views, which hold until the machine gives out more memory. */
export function sortLevelsOf(
  { machine, externals }: Workspace,
  node: OrderNode | WindowNode,
  vectors: readonly Vector[],
): SortLevel[] {
  checkKeys(
    node.operator,
    node.levels.map(({ term }) => term),
    vectors,
  );
  return sortPartsOf(
    machine,
    vectors,
    node.levels.map(({ ordering }) => externals[ordering] as Ordering),
  );
}

export function sortPartsOf(machine: Machine, vectors: readonly Vector[], orderings: readonly Ordering[]): SortLevel[] {
  const parts = vectors.flatMap((vector, i) => partsOf(machine, vector, orderings[i]));
  return parts.flatMap(([keys, ordering]) =>
    (Array.isArray(keys) ? [keys] : viewsOf(machine, keys)).map((keys) => ({ keys, ordering })),
  );
}

/** What sorts as a vector does: values, or numbers with no nulls, the most significant first. */
function partsOf(machine: Machine, vector: Vector, ordering: Ordering): [keys: Vector | unknown[], Ordering][] {
  const { form, count, data, valid } = vector;
  const { kind, entries } = form;
  if (kind === 'null' && ordering.kind !== 'custom') return [];
  const isDefault = ordering.kind === 'default';
  if (kind === 'string' && ordering.kind !== 'custom' && entries!.length * 2 <= count) {
    return partsOf(machine, ranked(machine, vector, ordering), {
      ...ordering,
      kind: 'default',
      compare: orderValues,
      folding: undefined,
    });
  }
  if (entries !== null || !isDefault) {
    const values = valuesOf(machine, vector);
    if (!isDefault || kind === 'string' || kind === 'other') return [[toUserValues(values, kind), ordering]];
    if (kind !== 'binary') return [[values, { ...ordering, kind: 'custom', compare: orderValues }]];
    return [[values.map((bytes) => bytes && asLatin1(bytes as Uint8Array)), ordering]];
  }
  if (valid === ALL) return [[vector, ordering]];
  // Nulls must tie, whatever lies under them.
  const even = blended(machine, form.width, valid, data, machine.zeros(count * form.width), count);
  return [flagVector(count, valid), vector.like(count, even, ALL)].map((part) => [part, ordering]);
}

/** For strings that many rows share: the place of each among them all. */
function ranked(machine: Machine, vector: Vector, ordering: Ordering): Vector {
  const { count, valid } = vector;
  const entries = vector.form.entries!;
  const level: SortLevel = {
    keys: entries.read(machine.intsAt(numbered(machine, 0, entries.length), entries.length)),
    ordering: { ...ordering, descending: false },
  };
  const [sorted, order]: [Positions, ReturnType<typeof rowOrder>] = [
    sortRows([level], entries.length),
    rowOrder([level]),
  ];
  const ranks = machine.take(entries.length * 4);
  for (let place = 0, rank = 0; place < sorted.length; place++) {
    if (place > 0 && order(sorted[place - 1], sorted[place]) !== 0) rank++;
    machine.words[(ranks >>> 2) + sorted[place]] = rank;
  }
  return intVector(count, 0).like(count, gathered(machine, 4, ranks, widened(machine, vector).data, count), valid);
}

function viewsOf(machine: Machine, vector: Vector): ArrayLike<unknown>[] {
  const { items } = viewAsChunk(machine, vector);
  if (vector.form.lane !== 'longs') return [items!];
  const halves = halvesOf(items as BigIntArray);
  const [highs, lows] = [new Int32Array(vector.count), new Uint32Array(vector.count)];
  for (let row = 0; row < vector.count; row++) [highs[row], lows[row]] = [halves[row * 2 + 1], halves[row * 2]];
  return [highs, lows];
}

/**
 * Keeps some rows among which are the first of a sort, with ties in their own order. Its first terms are the keys. Whenever
 * it has many, it keeps the best. The last of those then bounds the first key of the rows to come.
 */
export class TopSink extends HoldSink {
  private bound: Threshold | null = null;

  constructor(
    workspace: Workspace,
    readonly node: OrderNode,
    terms: readonly PlannedTerm[],
  ) {
    super(workspace, terms);
    this.rowBytes = 0;
  }

  override take(block: ColumnBlock): void {
    const { node, workspace, bound } = this;
    const { machine, externals } = workspace;
    if (bound !== null) {
      block.settle(this.terms[0].mayFail ? 1 : 1 / 8);
      const { descending } = externals[node.levels[0].ordering] as Ordering;
      const above = trueRows(machine, bound.test(block.get(this.terms[0])));
      if (!block.keepOnly(descending ? above : negated(machine, above, block.count))) return;
    }
    super.take(block);
  }

  override append(vectors: readonly Vector[], count: number): void {
    const { workspace, node, buffers } = this;
    const { machine, externals } = workspace;
    super.append(vectors, count, 1);
    if (this.rows < Math.max(node.limit * 2, MIN_CANDIDATES)) return;
    const best = sortedPositions(workspace, node, this.readers().slice(0, node.levels.length), this.rows);
    const kept = buffers.map(({ vector }) => rowsOf(machine, vector, best.data, best.count));
    for (const buffer of buffers) buffer.clear();
    this.rows = 0;
    super.append(kept, best.count, 1);
    const [last] = best.count === 0 ? [null] : valuesOf(machine, kept[0].slice(best.count - 1, 1));
    const { kind, descending } = externals[node.levels[0].ordering] as Ordering;
    // Null and NaN are the smallest keys, and pass no comparison. A tie comes too late, unless a later key may decide.
    const comparison = descending === (node.levels.length === 1) ? 'gt' : 'ge';
    const isBounded = kind === 'default' && last !== null && !Number.isNaN(last);
    this.bound = isBounded ? new Threshold(machine, comparison, last, kept[0].form.kind) : null;
  }
}
