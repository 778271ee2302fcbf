import { CapacityError } from '../../../checks/errors.js';
import type { PlannedTerm } from '../../expressions/term.js';
import { roomForKeys } from '../../keys/buckets.js';
import type { Numbering } from '../../keys/vector-index.js';
import { ALL } from '../../machine/protocol.js';
import { HeldReader } from '../../machine/readers.js';
import { intVector, type Vector } from '../../machine/vector.js';
import { VectorBuffer } from '../../machine/vector-buffer.js';
import type { SummaryNode } from '../../plan/plan.js';
import type { ColumnBlock, StoredRows, Workspace } from '../block.js';
import { checkKeys, keysFor } from '../key-terms.js';
import type { Sink } from '../sink.js';
import { Measures } from './measures.js';
import type { Grouped } from './tally.js';

/** A count is an int32. */
const MAX_ROWS = 2 ** 31 - 1;
/** With more of a block's rows left than this, it costs less to aggregate the others into nothing than to leave them out. */
const MASKED_SHARE = 3 / 4;
/** The groups of a range are listed while there are this many times more groups than it has rows. */
const GROUPS_PER_LISTED = 4;

/** Takes each block through its keys and then through the aggregates that will be read. It keeps no rows. */
export class SummarySink implements Sink {
  rows = 0;
  readonly rowBytes: number;
  groups = 0;
  private room = 0;
  private readonly keys: Numbering | null;
  readonly measures: Measures;
  private readonly results: ((groups: number) => Vector)[];
  private readonly share: number;
  private readonly onlyCounts: boolean;
  /** The groups of the present range, while it pays to list them. */
  private readonly touched: VectorBuffer;
  private isListing = false;
  private hasTotals = false;

  /**
   * @param numbering Takes the place of an index of the keys.
   * @param isFork Whether its tallies will be merged into others.
   */
  constructor(
    private readonly workspace: Workspace,
    readonly node: SummaryNode,
    readonly columns: readonly PlannedTerm[],
    numbering?: Numbering,
    isFork = false,
  ) {
    const { key } = node;
    const keys = key && numbering === undefined ? keysFor(workspace, key, true) : null;
    this.keys = numbering ?? keys;
    this.measures = new Measures(workspace, isFork);
    this.results = columns.map((column) => this.measures.include(column));
    this.rowBytes = this.measures.rowBytes;
    this.share = keys?.isPure && this.measures.isPure && !key!.terms.some(({ mayFail }) => mayFail) ? MASKED_SHARE : 1;
    this.onlyCounts = key === null && this.measures.readNothing;
    this.touched = new VectorBuffer(workspace.machine);
  }

  take(block: ColumnBlock): void {
    if (!this.onlyCounts) block.settle(this.share);
    const terms = this.node.key?.terms ?? [];
    const vectors = terms.map((term) => block.get(term));
    checkKeys(this.node.operator, terms, vectors);
    this.addRows(block.kept);
    this.measures.add(
      block,
      this.group(vectors, this.onlyCounts ? block.kept : block.count, block.mask, this.rows * block.growth),
    );
  }

  endRange(): void {
    const { measures, touched, groups, room } = this;
    if (!measures.rounds) return;
    const { data, count } = touched.vector;
    measures.endRange(this.isListing ? { ids: data, count, room } : { ids: ALL, count: groups, room });
    touched.clear();
    this.isListing = this.hasTotals = true;
  }

  finish(): StoredRows {
    // A single range needs no totals.
    if (this.hasTotals) this.endRange();
    const length = this.keys?.count ?? 1;
    const readers = this.results.map((result) => new HeldReader(this.workspace.machine, result(length)));
    return { length, columns: new Map(this.columns.map((column, i) => [column, readers[i]])) };
  }

  addRows(count: number): void {
    this.rows += count;
    if (this.rows <= MAX_ROWS) return;
    throw new CapacityError(
      `${this.node.operator}: it takes at most ${MAX_ROWS} rows. Do both sides of a join repeat a key?`,
    );
  }

  group(vectors: readonly Vector[], count: number, live: number, expected: number): Grouped {
    const { keys, groups: known, touched } = this;
    const outlook = { rows: expected, areDistinct: false };
    const zeros = this.workspace.machine.zeros(count * 4);
    const ids = keys?.add(vectors, live, outlook) ?? zeros;
    const groups = keys?.count ?? 1;
    this.groups = groups;
    if (groups > this.room) this.room = keys?.room || roomForKeys(groups, groups, this.rows, outlook);
    this.isListing &&= (touched.vector.count + count) * GROUPS_PER_LISTED <= groups;
    if (this.isListing) touched.append(intVector(count, ids), groups / GROUPS_PER_LISTED);
    return {
      count,
      ids,
      isOneGroup: keys === null,
      known,
      groups,
      fresh: keys?.fresh ?? zeros,
      room: this.room,
      outlook,
    };
  }
}
