import { CapacityError } from '../../checks/errors.js';
import type { PlannedTerm } from '../expressions/term.js';
import type { Numbering } from '../keys/vector-index.js';
import { type Machine, openMachine } from '../machine/machine.js';
import {
  ColumnReader,
  collected,
  HeldReader,
  PositionReader,
  type Reader,
  ReorderedReader,
} from '../machine/readers.js';
import type { Vector } from '../machine/vector.js';
import type { StoredRows } from '../operators/block.js';
import { Check } from '../operators/filter.js';
import { HashedSide } from '../operators/join/inner-side.js';
import { CountSink, HoldSink, type Sink } from '../operators/sink.js';
import { sortedPositions, TopSink } from '../operators/sort.js';
import { SummarySink } from '../operators/summary/summary.js';
import { TopRanks } from '../operators/window/top-ranks.js';
import { WindowRows } from '../operators/window/window.js';
import {
  columnsOf,
  type JoinNode,
  type OrderNode,
  ownTermsOf,
  POSITION,
  type QueryPlan,
  sourceRowsOf,
  type WindowNode,
} from '../plan/plan.js';
import type { Planned } from '../plan/writer.js';
import type { StoredColumn } from '../storage/column.js';
import { lookUp } from './lookup.js';
import { Narrowing } from './narrowing.js';
import { Job, type Prepared, type Work } from './pipelines.js';

/** Rows that outnumber the sources, as only a join makes them, may take up to this much memory. */
const MAX_BYTES = 2 ** 31;
/** From here on they are counted before more of them are kept. */
const COUNTED_BYTES = 2 ** 25;
/** More top rows than this, and than the sources have, are held as those of any other sort are. */
const MAX_TOP = 2 ** 20;
const SORT_BYTES = 16;
const WINDOW_BYTES = 48;

type Held = [length: number, readers: Reader[]];

const below = (column: PlannedTerm): PlannedTerm => column.inputs.at(-1)!;

function rowsOf(columns: readonly PlannedTerm[], [length, readers]: Held): StoredRows {
  return { length, columns: new Map(columns.map((column, i) => [column, readers[i]])) };
}

/** What a plug-in may replace, to share out the work. */
export const driver = {
  openMachine,

  /** Takes the ranges of a job to its sink. */
  *feed(job: Job, sink: Sink): Work {
    for (let range = 0; range < job.ranges && !sink.isDone; range++) {
      if (range > 0) sink.endRange?.();
      yield* job.run(range, sink);
    }
  },

  *sort(run: Prepared, node: OrderNode, keys: readonly Reader[], length: number): Work<Vector> {
    yield;
    return sortedPositions(run, node, keys, length);
  },
};

/** One run of a plan, on one machine. */
export class PlanRun implements Prepared {
  readonly plan: QueryPlan;
  readonly externals: readonly unknown[];
  readonly states: unknown[];
  readonly stored: StoredRows[] = [];
  /** By node. A caller that has one already puts it here. */
  readonly innerSides: HashedSide[] = [];
  readonly numberings: Numbering[] = [];
  readonly checks: Check[][];
  readonly sourceRows: number;
  private readonly columns: PlannedTerm[][];

  constructor(
    readonly machine: Machine,
    { plan, externals }: Planned,
  ) {
    this.plan = plan;
    this.externals = externals;
    this.states = new Array<unknown>(plan.terms.length).fill(undefined);
    this.checks = plan.conditions.map((terms) => terms.map((term) => new Check([term])));
    this.columns = columnsOf(plan);
    this.sourceRows = sourceRowsOf(plan);
  }

  get root(): number {
    return this.plan.nodes.length - 1;
  }

  /** Runs every node that stores rows, so that those of the last one can stream. */
  *prepare(): Work {
    const { nodes, passes } = this.plan;
    if (passes.length > 0) yield* new Narrowing(this).run();
    for (let id = 0; id < nodes.length; id++) yield* this.store(id);
  }

  /** Runs one node, if it stores rows and has not yet. All those below it must have run. */
  *store(id: number): Work {
    const { machine, externals, stored } = this;
    if (stored[id] !== undefined) return;
    const node = this.plan.nodes[id];
    const columns = this.columns[id];
    if (node.type === 'table') {
      const readerOf = ({ slot }: PlannedTerm): Reader =>
        slot === POSITION ? new PositionReader(machine) : new ColumnReader(machine, externals[slot] as StoredColumn);
      stored[id] = rowsOf(columns, [node.length, columns.map(readerOf)]);
      if (node.lookup !== undefined) stored[id] = yield* lookUp(this, stored[id], node.lookup);
    } else if (node.type === 'hold' || node.type === 'scan') {
      const held = yield* this.hold(node.inputs[0], columns.map(below), (terms) => new HoldSink(this, terms));
      stored[id] = rowsOf(columns, held);
    } else if (node.type === 'order') stored[id] = rowsOf(columns, yield* this.sort(node, columns.map(below)));
    else if (node.type === 'window') stored[id] = rowsOf(columns, yield* this.window(node, columns));
    else if (node.type === 'join') {
      const inner = columns.filter(({ inputs }) => inputs[0] === null);
      stored[id] = rowsOf(inner, yield* this.hash(id, node, inner.map(below)));
    } else if (node.type === 'summary') {
      const sink = new SummarySink(this, node, columns, this.numberings[id]);
      yield* this.feed(node.inputs[0], sink);
      stored[id] = sink.finish();
    }
  }

  /** Takes the rows of a node to a sink. It refuses a join that is too large before the sink has grown large. */
  *feed(node: number, sink: Sink): Work {
    let counted = sink.rowBytes === 0 ? Infinity : Math.max(this.sourceRows, COUNTED_BYTES / sink.rowBytes);
    for (const _ of driver.feed(new Job(this, node), sink)) {
      if (sink.rows > counted) {
        counted = Infinity;
        yield* this.countToHold(node, sink.rowBytes);
      }
      yield;
    }
  }

  /** Stops somewhere beyond the limit. */
  *count(node: number, limit = Infinity): Work<number> {
    const sink = new CountSink(this, limit);
    yield* this.feed(node, sink);
    return sink.rows;
  }

  *countToHold(node: number, rowBytes: number): Work<number> {
    const limit = Math.max(this.sourceRows, Math.floor(MAX_BYTES / rowBytes));
    const rows = yield* this.count(node, limit);
    if (rows <= limit) return rows;
    throw new CapacityError(
      `A join gives more than ${limit} rows, which is too many to hold. Do both sides repeat a key?`,
    );
  }

  /** Keeps some terms of a node's rows. The columns of one that is stored already are not copied. */
  *hold(node: number, terms: readonly PlannedTerm[], sinkFor: (copied: PlannedTerm[]) => Holder): Work<Held> {
    const isWhole = this.plan.nodes[node].type !== 'join' && this.checks[node].length === 0;
    const source = isWhole && this.stored[node]?.selection === undefined ? this.stored[node] : undefined;
    const copied = [...new Set(terms)].filter((term) => !source?.columns.has(term));
    const sink = sinkFor(copied);
    if (source === undefined || sink.terms.length > 0) yield* this.feed(node, sink);
    const readers = sink.readers();
    const own = new Map(copied.map((term, i) => [term, readers[i]]));
    return [source?.length ?? sink.rows, terms.map((term) => own.get(term) ?? source!.columns.get(term)!)];
  }

  private *hash(id: number, node: JoinNode, terms: readonly PlannedTerm[]): Work<Held> {
    const given = this.innerSides[id];
    if (given !== undefined) return [given.rows, terms.map(() => new PositionReader(this.machine))];
    const wantsRows = terms.length > 0 || (node.kind !== 'semi' && node.kind !== 'anti');
    const rows = yield* this.hold(node.inputs[1], terms, (copied) => {
      this.innerSides[id] = new HashedSide(this, node, copied, wantsRows);
      return this.innerSides[id];
    });
    this.innerSides[id].finish();
    return rows;
  }

  private *window(node: WindowNode, columns: readonly PlannedTerm[]): Work<Held> {
    const [input] = node.inputs;
    if (node.top !== undefined && node.levels.length > 0) {
      const top = new TopRanks(this, node);
      yield* this.feed(input, top);
      if (!top.isDone) this.checks[input].push(new Check(top.terms, top));
    }
    const terms = [...ownTermsOf(node), ...columns.flatMap((column) => below(column) ?? [])];
    const [length, readers] = yield* this.hold(input, terms, (copied) => new HoldSink(this, copied, WINDOW_BYTES));
    const inputs = new Map(terms.map((term, i) => [term, this.settled(readers[i], length)]));
    const rows = new WindowRows(this, node, inputs, length);
    return [length, columns.map((column) => (column.slot < 0 ? inputs.get(below(column))! : rows.measure(column)))];
  }

  /** A chain of sorts would otherwise read through all the earlier ones. */
  private settled(reader: Reader, length: number): Reader {
    const { machine } = this;
    return reader instanceof ReorderedReader ? new HeldReader(machine, collected(machine, reader, length)) : reader;
  }

  private *sort(node: OrderNode, terms: readonly PlannedTerm[]): Work<Held> {
    const all = [...node.levels.map(({ term }) => term), ...terms];
    let length: number;
    let readers: Reader[];
    if (node.limit > Math.max(this.sourceRows, MAX_TOP)) {
      [length, readers] = yield* this.hold(node.inputs[0], all, (copied) => new HoldSink(this, copied, SORT_BYTES));
    } else {
      const sink = new TopSink(this, node, all);
      yield* this.feed(node.inputs[0], sink);
      [length, readers] = [sink.rows, sink.readers()];
    }
    const positions = yield* driver.sort(this, node, readers.splice(0, node.levels.length), length);
    const order = new HeldReader(this.machine, positions);
    return [positions.count, readers.map((reader) => new ReorderedReader(this.settled(reader, length), order))];
  }
}

/** A sink that can give back what it has kept. */
export interface Holder extends Sink {
  readonly terms: readonly PlannedTerm[];
  readers(): Reader[];
}
