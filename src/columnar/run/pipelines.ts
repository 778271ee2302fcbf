import { ColumnBlock, type StoredRows, type Workspace } from '../operators/block.js';
import { type Check, FilterStage } from '../operators/filter.js';
import type { HashedSide } from '../operators/join/inner-side.js';
import { ProbeStage } from '../operators/join/probe.js';
import type { Sink } from '../operators/sink.js';
import { SliceStage } from '../operators/slice.js';
import { type BlockStage, branchStage } from '../operators/stage.js';

/** Work that can pause wherever it yields. */
export type Work<R = void> = Generator<void, R, undefined>;

/** Tests make these small. */
export const sizes = {
  /** The host makes a few views and calls for each block, which fewer rows would not hide. */
  blockRows: 2 ** 13,
  /** A source has at most 16 ranges, of at least this many rows. Sums of floats depend on them, and so on nothing else. */
  rangeRows: 2 ** 16,
};

/** How many rows the sources of plans have, and how many of those have been read; and whether the work at hand runs in slices of time. */
export const meter = { planned: 0, read: 0, isSliced: false };

const MAX_RANGES = 16;
/** A plan of many terms gets shorter blocks, so that its registers have no more cells than this. */
const MAX_CELLS = 2 ** 21;
const MIN_BLOCK_ROWS = 64;
/** While few rows reach the sink, a block takes up to this many times as many from its source. */
const MAX_STRETCH = 4;

/** A stage, and where its rows go. The pipelines of a `concat` share what follows it. */
interface Link {
  readonly stage: BlockStage;
  readonly next: Link | null;
  /** The nearest slice from here on. */
  readonly slice: Link | null;
}

/** From a stored source through some stages. Its rows come after those of the pipelines before it, from `first` on. */
interface Pipeline {
  readonly source: StoredRows;
  readonly first: number;
  readonly head: Link | null;
}

function linked(stage: BlockStage, next: Link | null): Link {
  const link: Link = { stage, next, slice: next?.slice ?? null };
  return stage instanceof SliceStage ? Object.assign(link, { slice: link }) : link;
}

function isBlocked(link: Link | null): boolean {
  for (let slice = link?.slice; slice; slice = slice.next?.slice) if (slice.stage.isSpent) return true;
  return false;
}

/** What a run has made ready for its pipelines. Both lists are by node. */
export interface Prepared extends Workspace {
  readonly innerSides: readonly HashedSide[];
  readonly checks: readonly (readonly Check[])[];
}

/** The pipelines that give the rows of one node, in order. It takes their sources in ranges, and can be run once. */
export class Job {
  /** The rows of its sources. */
  readonly length: number = 0;
  /** It may be changed before the first range runs, unless the sink sums floats. */
  rangeRows: number;
  /** Whether a range can be run without those before it. */
  readonly isSeparable: boolean = true;
  private readonly pipelines: Pipeline[] = [];
  private readonly blockRows: number;
  private readonly block: ColumnBlock;
  private stretch = 1;

  constructor(
    readonly workspace: Prepared,
    readonly root: number,
  ) {
    const { plan, innerSides, checks } = workspace;
    const { nodes, terms } = plan;
    this.blockRows = Math.min(
      Math.max(2 ** Math.floor(Math.log2(MAX_CELLS / (terms.length + nodes.length))), MIN_BLOCK_ROWS),
      sizes.blockRows,
    );
    this.block = new ColumnBlock(workspace);
    const pending: [source: number | StoredRows, next: Link | null][] = [[root, null]];
    let isFixed = true;
    while (pending.length > 0) {
      const [id, after] = pending.pop()!;
      const node = typeof id === 'number' ? nodes[id] : null;
      const next = typeof id === 'number' && checks[id].length > 0 ? linked(new FilterStage(checks[id]), after) : after;
      if (node?.type === 'slice') pending.push([node.inputs[0], linked(new SliceStage(node), next)]);
      else if (node?.type === 'join') {
        const inner = innerSides[id as number];
        const probe = new ProbeStage(id as number, node, inner, this.blockRows);
        if (node.kind === 'full')
          pending.push([{ length: inner.rows, columns: new Map() }, linked(probe.leftovers(), next)]);
        pending.push([node.inputs[0], linked(probe, next)]);
      } else if (node?.type === 'concat') {
        for (let i = node.inputs.length - 1; i >= 0; i--)
          pending.push([node.inputs[i], linked(branchStage(id as number, i), next)]);
      } else {
        const source = typeof id === 'number' ? workspace.stored[id] : id;
        this.pipelines.push({ source, first: this.length, head: next });
        this.length += source.length;
        isFixed &&= node?.type === 'table';
      }
      this.isSeparable &&= node !== null && node.type !== 'slice';
    }
    // How many rows another node has stored depends on the plan, which the sums of floats must not.
    const least = isFixed ? sizes.rangeRows : Math.max(this.length, 1);
    this.rangeRows = Math.max(least, 2 ** Math.ceil(Math.log2(this.length / MAX_RANGES)));
  }

  get ranges(): number {
    return Math.ceil(this.length / this.rangeRows);
  }

  /** Takes one range to a sink. It can pause after each block. */
  *run(range: number, sink: Sink): Work {
    const { block } = this;
    const { machine } = this.workspace;
    const [from, to] = [range * this.rangeRows, (range + 1) * this.rangeRows];
    const mark = machine.mark();
    for (const { source, first, head } of this.pipelines) {
      const last = Math.min(source.length, to - first);
      for (let start = Math.max(from - first, 0); start < last && !sink.isDone && !isBlocked(head); ) {
        const taken = sink.rows;
        start = block.begin(source, start, last, this.blockRows * this.stretch);
        if (block.count === 0) break;
        const given = block.count;
        meter.read += start - block.start;
        block.growth = this.length / (first + start);
        const waiting: Link[] = [];
        for (let link: Link | null | undefined = head; link !== undefined && !sink.isDone; link = waiting.pop()) {
          if (!isBlocked(link)) this.push(link, sink, waiting);
          yield;
        }
        const isSparse = head !== null && head.slice === null && (sink.rows - taken) * MAX_STRETCH <= given;
        this.stretch = isSparse ? MAX_STRETCH : 1;
        machine.release(mark);
      }
      machine.release(mark);
    }
  }

  /** Takes the block as far as it goes, and lists the stages that have more. */
  private push(head: Link | null, sink: Sink, waiting: Link[]): void {
    const { block } = this;
    for (let link = head; link !== null; link = link.next) {
      const { stage } = link;
      if (link.next === null && sink.addCount !== undefined && stage.count !== undefined) {
        sink.addCount(stage.count(block));
        return;
      }
      if (!stage.pass(block)) return;
      if (stage.hasMore) waiting.push(link);
    }
    sink.take(block);
  }
}
