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
import { Forecast, START } from './forecast.js';
import { Needs } from './needs.js';

const MAX_UNITS = 128;
const COPIED_BYTES_PER_MS = 8e6;
/** To make a group once more, and to merge it. */
const GROUP_MS = 3e-5;
/** More held bytes than this are left to the real sink, so that they lie in memory once. */
const MAX_HELD_BYTES = 2 ** 29;
/** What it costs to open a span and to reply. */
const SPAN_MS = 0.1;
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
  /** After half of the rows by which it is judged. */
  private early = START;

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

  appraise(ms: number): number {
    const { job, sink, read } = this;
    const now = { ms, read, rows: sink.rows, groups: sink instanceof SummarySink ? sink.groups : 0 };
    if (read * 2 <= sharing.unitRows) this.early = now;
    if (this.isHopeless || read < sharing.unitRows) return 0;
    const forecast = new Forecast(this.early, now, job.length);
    const theirRows = forecast.rowsLeft * (1 - 1 / (crew.threads.size + 1));
    const savedMs = theirRows * forecast.msPerRow - sharing.minSavedMs;
    if (savedMs < 0) return 0;
    this.needs ??= new Needs(job, this.brief);
    this.isHopeless =
      !this.needs.arePortable || (!sharing.isLazy && this.costMs(forecast.groupsIn(theirRows)) > savedMs);
    const spanMs = sharing.isLazy ? 0 : SPAN_MS + forecast.groupsIn(0) * GROUP_MS;
    return this.isHopeless ? 0 : Math.max(Math.round(spanMs / forecast.msPerRow / job.rangeRows) || 1, 1);
  }

  /** What the calling thread spends on sharing it. */
  private costMs(groups: number): number {
    const { job, sink, brief, read } = this;
    const { isPlain, readers } = this.needs!;
    const heldBytes = brief.kind === 'store' ? 0 : (sink.rows * sink.rowBytes * job.length) / read;
    // The fork of a plain scan would only copy its rows.
    if (heldBytes > MAX_HELD_BYTES || (isPlain && brief.node === undefined)) return Infinity;
    const { query } = this.workspace.machine as CallersMachine;
    const mirrored = readers.reduce((sum, { copy, column }) => sum + (copy ? 0 : mirroredBytes(column, query)), 0);
    return mirrored / COPIED_BYTES_PER_MS + groups * GROUP_MS;
  }

  prepare(): [Partial<Prepared>, unknown[]] {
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
    const fields = {
      plan,
      externals: comparersOf(externals),
      stored: only(stored).map(needed) as StoredRows[],
      innerSides: only(innerSides),
      checks: only(checks),
    };
    const columns = this.needs!.readers.flatMap(({ column, copy }) => (copy === null ? column : []));
    return [fields, [plan, fields.externals.slice(), columns]];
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
