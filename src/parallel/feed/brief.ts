import type { PlannedTerm } from '../../columnar/expressions/term.js';
import type { Vector } from '../../columnar/machine/vector.js';
import type { Workspace } from '../../columnar/operators/block.js';
import { CountSink, HoldSink, PositionSink, type RowSink, type Sink } from '../../columnar/operators/sink.js';
import { TopSink } from '../../columnar/operators/sort.js';
import { StoreSink } from '../../columnar/operators/store.js';
import { SummarySink } from '../../columnar/operators/summary/summary.js';
import type { OrderNode, SummaryNode } from '../../columnar/plan/plan.js';
import { Job, type Prepared, type Work } from '../../columnar/run/pipelines.js';
import type { Chunk } from '../../columnar/storage/chunk.js';
import type { Brief, Span } from '../task.js';
import { mergeSummary, SummaryFork, type SummaryPart } from './summary.js';

// A span of a job's ranges goes to a fork: an empty sink that keeps what the real one needs of them.

/** What a fork has made. Its vectors lie in the machine. */
export interface Part {
  readonly rows: number;
  readonly vectors?: readonly Vector[];
  readonly columns?: readonly Chunk[][];
  readonly summary?: SummaryPart;
}

/** A fork that holds more rows than this for each of its source's fails. Only the real sink can tell whether they are too many. */
const MAX_FAN_OUT = 16;
const FREE_ROWS = 2 ** 20;
const MERGED_ROWS = 2 ** 13;

const KINDS = { summary: SummarySink, top: TopSink, store: StoreSink, positions: PositionSink, count: CountSink };

export class FeedBrief implements Brief<Part> {
  readonly kind: string | undefined;
  readonly terms: readonly PlannedTerm[];
  readonly node: SummaryNode | OrderNode | undefined;
  outbox?: SharedArrayBuffer;
  private readonly root: number;
  private readonly rangeRows: number;

  constructor({ root, rangeRows }: Job, sink: Sink) {
    [this.root, this.rangeRows] = [root, rangeRows];
    this.kind = Object.entries(KINDS).find(([, Kind]) => sink instanceof Kind)?.[0];
    this.terms = sink instanceof SummarySink ? sink.columns : (sink as RowSink).terms;
    this.node = sink instanceof SummarySink || sink instanceof TopSink ? sink.node : undefined;
  }

  open(workspace: Prepared): Span<Part> {
    return new FeedSpan(
      Object.assign(new Job(workspace, this.root), { rangeRows: this.rangeRows }),
      this.fork(workspace),
    );
  }

  private fork(workspace: Workspace): SummaryFork | HoldSink | StoreSink {
    const { terms, node } = this;
    switch (this.kind) {
      case 'summary':
        return new SummaryFork(workspace, node as SummaryNode, terms);
      case 'top':
        return new TopSink(workspace, node as OrderNode, terms);
      case 'store':
        return new StoreSink(workspace, terms, 0);
      case 'positions':
        return new PositionSink(workspace);
      case 'count':
        return new CountSink(workspace, Infinity);
      default:
        return new HoldSink(workspace, terms);
    }
  }
}

class FeedSpan implements Span<Part> {
  private ranges = 0;

  constructor(
    private readonly job: Job,
    private readonly fork: SummaryFork | HoldSink | StoreSink,
  ) {}

  get isFull(): boolean {
    return this.fork instanceof SummaryFork && this.fork.isFull;
  }

  *run(range: number): Work {
    const { job, fork } = this;
    const most = fork.rowBytes === 0 ? Infinity : ++this.ranges * job.rangeRows * MAX_FAN_OUT + FREE_ROWS;
    for (const _ of job.run(range, fork)) {
      if (fork.rows > most) throw new RangeError('A fork has too many rows');
      yield;
    }
    if (fork instanceof SummaryFork) fork.endRange();
  }

  part(): Part {
    const { fork } = this;
    const { rows } = fork;
    if (fork instanceof SummaryFork) return { rows, summary: fork.part() };
    if (fork instanceof StoreSink) return { rows, columns: fork.columns().map(({ parts }) => parts as Chunk[]) };
    return { rows, vectors: fork.buffers.map(({ vector }) => vector) };
  }
}

/** Has the effect that taking the rows of a fork would have had. */
export function* merge({ machine }: Workspace, sink: Sink, { rows, vectors, columns, summary }: Part): Work {
  if (sink instanceof SummarySink) yield* mergeSummary(machine, sink, rows, summary!);
  else if (sink instanceof CountSink) sink.addCount(rows);
  else if (sink instanceof StoreSink) {
    sink.rows += rows;
    for (const [i, chunks] of columns!.entries())
      for (const chunk of chunks) sink.builders[i].share(chunk, 0, chunk.length);
  } else {
    const mark = machine.mark();
    const expected = sink.rows + rows;
    for (let start = 0; start < rows && !sink.isDone; start += MERGED_ROWS, machine.release(mark)) {
      const count = Math.min(MERGED_ROWS, rows - start);
      (sink as RowSink).append(
        vectors!.map((vector) => vector.slice(start, count)),
        count,
        expected / (sink.rows + count),
      );
      yield;
    }
  }
}
