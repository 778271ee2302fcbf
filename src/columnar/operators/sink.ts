import type { PlannedTerm } from '../expressions/term.js';
import { HeldReader, PositionReader, type Reader } from '../machine/readers.js';
import type { Vector } from '../machine/vector.js';
import { VectorBuffer } from '../machine/vector-buffer.js';
import type { ColumnBlock, Workspace } from './block.js';

/** Where a pipeline ends. */
export interface Sink {
  /** How many rows it has taken. */
  readonly rows: number;
  /** The memory that it spends on each. */
  readonly rowBytes: number;
  /** Set once it wants no more. */
  readonly isDone?: boolean;
  take(block: ColumnBlock): void;
  /** Set if it only counts rows, so that they need not be made. */
  addCount?(rows: number): void;
  /** Comes between two ranges of the source. */
  endRange?(): void;
}

/** One that does something with some terms of every row, in order. */
export abstract class RowSink implements Sink {
  rows = 0;
  rowBytes: number;

  constructor(
    protected readonly workspace: Workspace,
    readonly terms: readonly PlannedTerm[],
    extraBytes = 0,
  ) {
    this.rowBytes = terms.length * 8 + extraBytes;
  }

  /** `rows` does not count these yet. `expected` is a guess at the rows in all. */
  protected abstract add(vectors: readonly Vector[], count: number, expected: number): void;

  take(block: ColumnBlock): void {
    if (this.terms.length > 0) block.settle();
    this.append(
      this.terms.map((term) => block.get(term)),
      block.kept,
      block.growth,
    );
  }

  append(vectors: readonly Vector[], count: number, growth: number): void {
    this.add(vectors, count, (this.rows + count) * growth);
    this.rows += count;
  }
}

/** Keeps terms in the machine. */
export class HoldSink extends RowSink {
  readonly buffers: VectorBuffer[] = this.terms.map(() => new VectorBuffer(this.workspace.machine));

  protected add(vectors: readonly Vector[], _count: number, expected: number): void {
    for (const [i, buffer] of this.buffers.entries()) buffer.append(vectors[i], expected);
  }

  readers(): Reader[] {
    return this.buffers.map(({ vector }) => new HeldReader(this.workspace.machine, vector));
  }
}

/** Counts rows, until it has more than a limit. */
export class CountSink extends HoldSink {
  constructor(
    workspace: Workspace,
    private readonly limit: number,
  ) {
    super(workspace, []);
  }

  get isDone(): boolean {
    return this.rows > this.limit;
  }

  addCount(rows: number): void {
    this.rows += rows;
  }
}

/** Writes some rows of each term, from the row `at` on. */
export type Receiver = (vectors: readonly Vector[], at: number, count: number) => void;

/** Keeps nothing itself. */
export class ReceivingSink extends RowSink {
  override rowBytes = 0;
  isDone = false;

  constructor(
    workspace: Workspace,
    terms: readonly PlannedTerm[],
    private readonly receive: Receiver,
  ) {
    super(workspace, terms);
  }

  protected add(vectors: readonly Vector[], count: number): void {
    this.receive(vectors, this.rows, count);
  }
}

/** Lists the rows of a source that reach it. */
export class PositionSink extends HoldSink {
  override readonly buffers: VectorBuffer[] = [new VectorBuffer(this.workspace.machine)];

  constructor(workspace: Workspace) {
    super(workspace, []);
  }

  get positions(): Vector {
    return this.buffers[0].vector;
  }

  override take(block: ColumnBlock): void {
    block.settle();
    this.append([new PositionReader(this.workspace.machine).read(block.stretch())], block.count, block.growth);
  }
}
