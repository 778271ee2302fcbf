import { Evaluator } from '../expressions/evaluator.js';
import { commonKind } from '../expressions/kinds.js';
import { asKind } from '../expressions/logic.js';
import { type Context, stateOf, type TermScope } from '../expressions/scope.js';
import type { PlannedTerm } from '../expressions/term.js';
import { ALL } from '../machine/protocol.js';
import { ColumnReader, fetchOrNull, type Reader, type Stretch } from '../machine/readers.js';
import { both, gathered, intVector, nullVector, rowsOf, rowsWhere, type Vector } from '../machine/vector.js';
import type { QueryPlan } from '../plan/plan.js';
import type { Chunk } from '../storage/chunk.js';
import { stretchOf } from '../storage/entries.js';

/** Rows that a node has stored, or that a table has. */
export interface StoredRows {
  readonly length: number;
  readonly columns: ReadonlyMap<PlannedTerm, Reader>;
  /** If only some of them count: their positions, in order. */
  readonly selection?: Vector;
}

/** What the operators of one run share. */
export interface Workspace extends Context {
  readonly plan: QueryPlan;
  /** By node. Those of a join are its inner side. */
  readonly stored: readonly StoredRows[];
}

/** The rows as one stage left them: some of those of the frame before, in a register. */
interface Frame {
  readonly depth: number;
  readonly count: number;
  readonly rows: number;
  /** Its rows among those of the first frame, once that has been asked. */
  positions: number;
  /** Its rows among those of the frame before, and of the one before that, as far back as has been asked. */
  readonly paths: number[];
}

/** A term's vector in the latest frame that has one. */
interface Known {
  readonly frame: Frame;
  readonly vector: Vector;
  readonly earlier: Known | undefined;
}

/** Where a block stood, for a stage that gives several blocks for one. */
export type Bookmark = [depth: number, mark: number];

const NO_TERMS: readonly PlannedTerm[] = [];

function countBelow(sorted: Int32Array, value: number): number {
  return sorted.length === 0 || sorted[0] >= value ? 0 : stretchOf(sorted, value - 1) + 1;
}

/**
 * Some rows on their way through a pipeline. It is only a list of rows until a term asks for a column, so a column is read
 * late, and only for the rows that are left. A stage that drops rows first only clears their flags in `mask`.
 */
export class ColumnBlock extends Evaluator {
  declare readonly context: Workspace;
  mask = ALL;
  /** How many flags of the mask are set. */
  kept = 0;
  /** The rows of the source in all, over those read so far. */
  growth = 1;
  /** By node: which input of a `concat` the rows come from. Of a full join, 1 stands for the inner rows that had no match. */
  readonly branches: number[] = [];
  /** The first row of the source that it was made of. */
  start = 0;
  private source!: StoredRows;
  private frames: Frame[] = [];
  /** By the id of a term. After those come the inner rows of each join, by its node. */
  private readonly known: (Known | undefined)[];

  constructor(context: Workspace) {
    super(context);
    this.known = new Array(context.plan.terms.length + context.plan.nodes.length).fill(undefined);
  }

  get expected(): number {
    return this.count * this.growth;
  }

  /** Whether it still is a whole stretch of its source. */
  get isWhole(): boolean {
    return this.frames.length === 1 && this.mask === ALL;
  }

  /** Takes up to `most` rows of a source, from the row `from` on and before `to`. Returns where it has stopped. */
  begin(source: StoredRows, from: number, to: number, most: number): number {
    const { machine } = this.context;
    const { selection, columns } = source;
    const listed = selection === undefined ? null : machine.intsAt(selection.data, selection.count);
    const first = listed === null ? 0 : countBelow(listed, from);
    const start = listed === null ? from : Math.min(listed[first] ?? to, to);
    let end = Math.min(to, listed === null ? start - (start % most) + most : (listed[first + most] ?? to));
    if (start < to) for (const reader of columns.values()) end = Math.min(end, reader.endOf(start));
    this.source = source;
    this.start = start;
    this.frames.length = 0;
    this.select(ALL, end - start);
    if (listed === null) return end;
    const count = countBelow(listed, end) - first;
    const rows = machine.take(count * 4);
    machine.steps.widen(rows, selection!.data + first * 4, 4, -start, count);
    this.select(rows, count);
    return end;
  }

  /** Goes on with the rows that a register lists, whatever the mask says. */
  select(rows: number, count: number): void {
    const depth = this.frames.length;
    this.frames.push({ depth, count, rows, positions: depth === 1 ? rows : ALL, paths: [rows] });
    this.count = this.kept = count;
    this.mask = ALL;
  }

  /** Drops the rows whose flag is not set, and says whether any is left. */
  keepOnly(flags: number): boolean {
    const { machine } = this.context;
    const mask = both(machine, this.mask, flags, this.count);
    if (mask !== this.mask) this.kept = machine.steps.countFlags(mask, this.count);
    this.mask = this.kept === this.count ? ALL : mask;
    return this.kept > 0;
  }

  /** Leaves out the rows that were dropped, unless more than this share are left. */
  settle(share = 1): void {
    const { mask, count, kept } = this;
    if (mask !== ALL && kept <= count * share) this.select(rowsWhere(this.context.machine, mask, count, kept), kept);
  }

  /** For a settled block. */
  bookmark(): Bookmark {
    this.positions();
    return [this.frames.length, this.context.machine.mark()];
  }

  returnTo([depth, mark]: Bookmark): void {
    this.frames.length = depth;
    this.count = this.frames[depth - 1].count;
    this.context.machine.release(mark);
  }

  /** Notes the inner row of a join for each row. */
  setInnerRows(join: number, rows: number): void {
    this.note(this.context.plan.terms.length + join, intVector(this.count, rows));
  }

  /** Its rows among those of its source. */
  stretch(): Stretch {
    return { start: this.start, span: this.frames[0].count, rows: this.positions(), count: this.count };
  }

  /** The register of its rows among those that it began with. */
  private positions(): number {
    const { frames } = this;
    let depth = frames.length - 1;
    while (depth > 1 && frames[depth].positions === ALL) depth--;
    for (depth++; depth < frames.length; depth++) {
      const { rows, count } = frames[depth];
      frames[depth].positions = gathered(this.context.machine, 4, frames[depth - 1].positions, rows, count);
    }
    return frames[depth - 1].positions;
  }

  /** The term that a column of `concat`s stands for in the present branch, as long as that is known to be of the same kind. */
  origin(column: PlannedTerm): PlannedTerm {
    if (column.nature.kind === 'unknown') return column;
    let term = column;
    while (term.node >= 0 && this.passedOn(term)?.nature.kind === column.nature.kind) term = this.passedOn(term)!;
    return term;
  }

  readerOf(term: PlannedTerm): ColumnReader | null {
    const reader = term.node < 0 ? undefined : this.source.columns.get(term);
    return reader instanceof ColumnReader ? reader : null;
  }

  chunkOf(term: PlannedTerm): Chunk | null {
    return this.readerOf(term)?.chunkAt(this.start) ?? null;
  }

  find({ id }: PlannedTerm): Vector | undefined {
    return this.recall(id);
  }

  keep({ id }: PlannedTerm, vector: Vector): void {
    this.note(id, vector);
  }

  operandsOf(term: PlannedTerm): readonly PlannedTerm[] {
    if (term.node < 0) return term.args;
    const passed = this.passedOn(term);
    return passed ? [passed] : NO_TERMS;
  }

  column(term: PlannedTerm, scope: TermScope): Vector {
    const { context, count } = this;
    const { machine, plan } = context;
    const passed = this.passedOn(term);
    if (passed !== undefined)
      return passed === null ? nullVector(machine, count) : this.merged(term, passed, scope.get(passed));
    const node = plan.nodes[term.node];
    if (node.type !== 'join') return this.source.columns.get(term)!.read(this.stretch());
    const { length, columns } = context.stored[term.node];
    const rows = this.recall(plan.terms.length + term.node)!.data;
    const isThere = node.kind === 'inner' || node.kind === 'semi';
    return isThere
      ? columns.get(term)!.fetch(rows, count)
      : fetchOrNull(machine, columns.get(term)!, length, rows, count);
  }

  /** What a column is in the present branch, or `undefined` if it is a stored one. */
  private passedOn({ node, inputs }: PlannedTerm): PlannedTerm | null | undefined {
    const { type } = this.context.plan.nodes[node];
    if (type === 'concat') return inputs[this.branches[node]];
    return type !== 'join' || inputs[0] === null ? undefined : this.branches[node] === 1 ? null : inputs[0];
  }

  /** The results of `map` may turn out not to fit those of another branch. */
  private merged(column: PlannedTerm, input: PlannedTerm, vector: Vector): Vector {
    const seen = stateOf(this.context, column, () => ({ kind: column.nature.kind }));
    if (input.nature.kind === 'unknown') {
      const places = ['the first table', 'the second'] as const;
      seen.kind = commonKind('concat', { terms: [column, column], kinds: [seen.kind, vector.form.kind], places });
    }
    return asKind(this.context.machine, vector, column.nature.kind);
  }

  private note(id: number, vector: Vector): void {
    this.known[id] = { frame: this.frames[this.frames.length - 1], vector, earlier: this.latest(id) };
  }

  private latest(id: number): Known | undefined {
    let known = this.known[id];
    while (known !== undefined && this.frames[known.frame.depth] !== known.frame) known = known.earlier;
    return known;
  }

  private recall(id: number): Vector | undefined {
    const { frames, count } = this;
    const known = this.latest(id);
    const { depth, paths } = frames[frames.length - 1];
    if (known === undefined || known.frame.depth === depth) return known?.vector;
    const { machine } = this.context;
    const back = depth - known.frame.depth;
    const isFirst = known.frame.depth === 0;
    while (!isFirst && paths.length < back) {
      paths.push(gathered(machine, 4, frames[depth - paths.length].rows, paths[paths.length - 1], count));
    }
    const vector = rowsOf(machine, known.vector, isFirst ? this.positions() : paths[back - 1], count);
    this.note(id, vector);
    return vector;
  }
}
