import type { PlannedTerm, TermKind } from '../../expressions/term.js';
import type { Keys } from '../../keys/keys.js';
import type { Machine } from '../../machine/machine.js';
import { ABSENT, ALL } from '../../machine/protocol.js';
import type { Reader } from '../../machine/readers.js';
import { gathered, idsWhere, intVector, numbered, presentRows, type Vector } from '../../machine/vector.js';
import { VectorBuffer } from '../../machine/vector-buffer.js';
import type { JoinNode } from '../../plan/plan.js';
import type { Workspace } from '../block.js';
import { checkKeys, keysFor } from '../key-terms.js';
import { HoldSink, RowSink } from '../sink.js';
import { NearestRows } from './nearest.js';

const MAX_RECALLING_BYTES = 2 ** 30;

/** Rows by id: those of the id `i` are `order[starts[i] … starts[i + 1] - 1]`. Before `order` lies `ABSENT`. */
export interface RowsById {
  readonly starts: number;
  readonly order: number;
}

/** A counting sort of `width` bytes a row by some ids, without those that are `ABSENT`. */
export function sortedById(machine: Machine, ids: Vector, groups: number, values: number, width: number): RowsById {
  const { steps } = machine;
  // The starts lie one place on while the values are put in place, which moves each to that of the next id.
  const starts = machine.allocate((groups + 3) * 4, true) + 4;
  const order = machine.allocate((ids.count + 1) * width, false) + width;
  steps.addCounts(starts + 8, ids.data, ids.count);
  machine.words[(starts >>> 2) + 1] = 0;
  steps.sumUp(starts, groups + 2);
  steps.distribute(width, order, values, ids.data, ids.count, starts);
  machine.words[(order >>> 2) - 1] = ABSENT;
  return { starts, order };
}

/** The side of a join that is hashed: an index of its keys, the rows of each key, and the columns that will be read. */
export class HashedSide extends RowSink {
  readonly keys: Keys;
  private readonly held: HoldSink;
  /** Of the parts of its key. */
  readonly kinds: TermKind[];
  /** The id of each row, unless that is its position or nobody will ask. */
  ids: Vector | null = null;
  private idBuffer: VectorBuffer | null = null;
  /** Unless ids are rows: the first row of each id, and all rows of each if some have several. */
  private firsts = 0;
  many: RowsById | null = null;
  /** For an as-of join, whose time is the last column that it holds. */
  nearest: NearestRows | null = null;
  /** Set while a job runs twice: what `find` gave the first time, if that took hashing, and how far the second has come. */
  recall: { readonly ids: number[]; replayed: number | null } | null = null;

  /** @param wantsRows If not, it only tells which keys it has. */
  constructor(
    workspace: Workspace,
    private readonly node: JoinNode,
    read: readonly PlannedTerm[],
    private readonly wantsRows: boolean,
  ) {
    const columns = node.nearest === undefined ? read : [...read, node.nearest.times[1]];
    super(workspace, [...node.keys[1].terms, ...columns]);
    if (!wantsRows) this.rowBytes = 0;
    this.keys = keysFor(workspace, node.keys[1], node.nullsMatch === true);
    this.held = new HoldSink(workspace, columns);
    this.kinds = node.keys[1].terms.map(() => 'null');
  }

  protected add(vectors: readonly Vector[], count: number, expected: number): void {
    const {
      workspace: { machine },
      node,
      keys,
      kinds,
      rows,
      wantsRows,
    } = this;
    const parts = vectors.slice(0, kinds.length);
    checkKeys(node.operator, node.keys[1].terms, parts);
    for (const [i, { form }] of parts.entries()) if (form.kind !== 'null') kinds[i] = form.kind;
    const ids = keys.add(parts, ALL, {
      rows: expected,
      areDistinct: keys.count === rows && node.kind !== 'semi' && node.kind !== 'anti',
    });
    if (!wantsRows) return;
    this.held.append(vectors.slice(kinds.length), count, expected / (rows + count));
    if (keys.count === rows + count) return;
    if (this.idBuffer === null) {
      this.idBuffer = new VectorBuffer(machine);
      this.idBuffer.append(intVector(rows, numbered(machine, 0, rows)), expected);
    }
    this.idBuffer.append(intVector(count, ids), expected);
  }

  /** The ids of the keys that a function gives. */
  find(keysOf: () => readonly Vector[], count: number): number {
    const { recall } = this;
    const { machine } = this.workspace;
    const remembered = recall === null || recall.replayed === null ? 0 : recall.ids[recall.replayed++];
    if (remembered !== 0) return remembered;
    const { hashed } = machine;
    const ids = this.keys.find(keysOf());
    if (recall?.replayed === null) {
      const isWorthIt = machine.hashed - hashed > count / 2 && machine.used < MAX_RECALLING_BYTES;
      recall.ids.push(isWorthIt ? machine.lengthen(ids, count * 4, count * 4, false) : 0);
    }
    return ids;
  }

  readers(): Reader[] {
    return this.held.readers();
  }

  finish(): void {
    const {
      workspace: { machine },
      keys,
      rows,
    } = this;
    const { nearest } = this.node;
    if (nearest !== undefined) {
      const times = this.held.buffers.at(-1)!.vector;
      this.nearest = new NearestRows(machine, nearest, this.idBuffer?.vector.data, keys.count, times);
    }
    if (this.idBuffer === null || nearest !== undefined) return;
    this.ids = this.idBuffer.vector;
    const mark = machine.mark();
    const byId = sortedById(machine, this.ids, keys.count, numbered(machine, 0, rows), 4);
    machine.release(mark);
    const isSingle = machine.words[(byId.starts >>> 2) + keys.count] === keys.count;
    this.many = isSingle ? null : byId;
    this.firsts = isSingle ? byId.order : 0;
  }

  /** The first row of each id, and `ABSENT` for `ABSENT`. */
  firstRows(ids: number, count: number): number {
    const {
      workspace: { machine },
      many,
    } = this;
    if (this.ids === null) return ids;
    if (many === null) return gathered(machine, 4, this.firsts, ids, count);
    const places = gathered(machine, 4, many.starts, ids, count);
    return idsWhere(machine, gathered(machine, 4, many.order, places, count), presentRows(machine, ids, count), count);
  }
}
