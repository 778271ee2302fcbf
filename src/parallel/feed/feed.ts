import type { PlannedTerm } from '../../columnar/expressions/term.js';
import { ColumnReader, HeldReader, type Reader } from '../../columnar/machine/readers.js';
import type { StoredRows } from '../../columnar/operators/block.js';
import type { Sink } from '../../columnar/operators/sink.js';
import { SummarySink } from '../../columnar/operators/summary/summary.js';
import { type Job, meter, type Prepared, type Work } from '../../columnar/run/pipelines.js';
import { crew, sharing } from '../crew.js';
import type { CallersMachine } from '../machines.js';
import { comparersOf } from '../portable.js';
import type { Task } from '../share-out.js';
import { mirroredBytes, newOutbox } from '../shared-storage.js';
import { FeedBrief, merge, type Part } from './brief.js';
import { Needs } from './needs.js';

const MAX_UNITS = 128;
const COPIED_BYTES_PER_MS = 8e6;
/** To merge a group costs as much as to summarize this many rows. */
const ROWS_PER_GROUP = 3;
/** More held bytes than this are left to the real sink, so that they lie in memory once. */
const MAX_HELD_BYTES = 2 ** 29;
const MIN_OUTBOX = 2 ** 22;
const ROUNDING: readonly string[] = ['sum', 'average', 'variance', 'standardDeviation', 'covariance', 'correlation'];

/** Whether the result of a sink may depend on where ranges end. */
function mayRound({ plan }: Prepared, sink: Sink): boolean {
  const rounds = ({ slot, inputs: [term] }: PlannedTerm): boolean => {
    const place = ROUNDING.indexOf(plan.measures[slot].name);
    return place > 1 || (place >= 0 && term!.nature.kind === 'number' && !term!.nature.isInt32);
  };
  return sink instanceof SummarySink && sink.columns.some(rounds);
}

/** A job, whose units are its ranges. */
export class FeedTask implements Task<Part> {
  readonly brief: FeedBrief;
  readonly units: number;
  private readonly workspace: Prepared;
  private needs: Needs | undefined;
  /** The rows of the source that this thread has read. */
  private read = 0;
  private isHopeless = false;

  constructor(
    private readonly job: Job,
    private readonly sink: Sink,
  ) {
    this.workspace = job.workspace;
    if (!mayRound(job.workspace, sink))
      job.rangeRows = Math.max(sharing.unitRows, 2 ** Math.ceil(Math.log2(job.length / MAX_UNITS)));
    this.units = job.ranges;
    this.brief = new FeedBrief(job, sink);
    // What a join recalls of one pass would be of other blocks in the next.
    for (const side of job.workspace.innerSides) if (side !== undefined) side.recall = null;
  }

  get isDone(): boolean {
    return this.sink.isDone === true;
  }

  *run(range: number): Work {
    const { job, sink } = this;
    if (range > 0) sink.endRange?.();
    let before = meter.read;
    for (const _ of job.run(range, sink)) {
      this.read += meter.read - before;
      yield;
      before = meter.read;
    }
    this.read = Math.max(this.read, (range + 1) * job.rangeRows);
  }

  merge(part: Part): Work {
    return merge(this.workspace, this.sink, part);
  }

  appraise(spentMs: number): number {
    const { job, sink, read } = this;
    const growth = job.length / read;
    const savedMs = spentMs * (growth - 1) * (1 - 1 / (crew.threads.size + 1)) - sharing.minSavedMs;
    if (this.isHopeless || read < sharing.unitRows || savedMs < 0) return 0;
    this.needs ??= new Needs(job, this.brief);
    const { query } = this.workspace.machine as CallersMachine;
    const mirrored = this.needs.readers.reduce(
      (sum, reader) => sum + (reader.copy ? 0 : mirroredBytes(reader.column, query)),
      0,
    );
    const groups = sink instanceof SummarySink ? expectedGroups(sink, sink.rows * growth) : 0;
    const least = Math.max(Math.round((groups * ROWS_PER_GROUP) / ((sink.rows / read || 1) * job.rangeRows)), 1);
    this.isHopeless = !this.needs.arePortable;
    if (sharing.isLazy) return Number(!this.isHopeless);
    const heldBytes = this.brief.kind === 'store' ? 0 : sink.rows * growth * sink.rowBytes;
    // Such a fork would only copy the rows.
    this.isHopeless ||= this.needs.isPlain && this.brief.node === undefined;
    this.isHopeless ||=
      savedMs < mirrored / COPIED_BYTES_PER_MS || heldBytes > MAX_HELD_BYTES || least * 2 > this.units;
    return this.isHopeless ? 0 : least;
  }

  prepare(): Partial<Prepared> {
    const { plan, externals, stored, innerSides, checks } = this.workspace;
    const { nodes, terms } = this.needs!;
    const { brief, sink, job, read } = this;
    const bytes = (sink.rows * sink.rowBytes * job.length) / read;
    if (brief.kind === 'store' && bytes > MIN_OUTBOX) brief.outbox = newOutbox(bytes);
    const only = <T>(byNode: readonly T[]): T[] =>
      plan.nodes.map((_, id) => (nodes.has(id) ? byNode[id] : undefined) as T);
    const needed = (rows: StoredRows | undefined, id: number): StoredRows | undefined => {
      const columns = [...(rows?.columns ?? [])].filter(([term]) => terms.has(term));
      const isInner = plan.nodes[id].type === 'join';
      return (
        rows && {
          ...rows,
          columns: new Map(columns.map(([term, reader]) => [term, isInner ? this.fetching(reader) : reader])),
        }
      );
    };
    return {
      plan,
      externals: comparersOf(externals),
      stored: only(stored).map(needed) as StoredRows[],
      innerSides: only(innerSides),
      checks: only(checks),
    };
  }

  /** If the job will fetch so many rows of a column that it pays to copy it into the machine, one copy serves all threads. */
  private fetching(reader: Reader): Reader {
    if (!(reader instanceof ColumnReader)) return reader;
    const { machine } = this.workspace;
    reader.fetched *= this.job.length / this.read;
    reader.fetch(machine.zeros(4), 1);
    return reader.copy === null ? reader : new HeldReader(machine, reader.copy);
  }
}

/** Of so many rows. Keys that come in order go on at their rate, and others repeat as often as they have so far. */
function expectedGroups({ groups, rows }: SummarySink, all: number): number {
  return groups * 2 < rows ? groups : Math.min((rows * rows) / (2 * (rows - groups) + 1), all);
}
