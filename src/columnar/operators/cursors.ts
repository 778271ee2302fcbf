import type { Positions } from '../../engine/sort/level.js';
import { trueRows } from '../expressions/logic.js';
import { Scope } from '../expressions/scope.js';
import { load, loadFew, type StoredColumn } from '../machine/load.js';
import { Registers } from '../machine/machine.js';
import { BLOCK_ROWS } from '../machine/protocol.js';
import { Resident } from '../machine/resident.js';
import { gathered, nullVector, rowsOf, type Vector } from '../machine/vector.js';
import { BOOLEAN, checkKind, commonKind } from '../plan/kinds.js';
import type { Filter, Leaf, Relation, Slice, Term, TermKind } from '../plan/plan.js';
import type { Run } from '../run/run.js';

/** Gives the rows of a relation a block at a time. No column of a block is read or moved until a term asks for it. */
export abstract class Cursor extends Scope {
  /** How many rows it has given. */
  given = 0;
  private readonly residents = new Map<Term, Resident>();

  constructor(run: Run) {
    super(run, new Registers(run.space.machine, 0));
    run.parts.push(this);
  }

  /** A guess at how many rows it will have given in the end, rather too many than too few. */
  abstract expected(): number;

  /** Moves to the next block, and gives its length: 0 if it is empty, and -1 at the end and ever after. */
  protected abstract advance(): number;

  next(): boolean {
    this.vectors.clear();
    do {
      this.registers.used = 0;
      this.count = this.advance();
    } while (this.count === 0);
    this.given += Math.max(this.count, 0);
    this.registers.rows = this.expected();
    return this.count > 0;
  }

  /** A term for some rows of the block, in the registers of the cursor that asks. */
  getRows(registers: Registers, term: Term, rows: number, count: number): Vector {
    const isUnread = term.operation === 'column' && !this.vectors.has(this.run.idOf(term));
    return (
      (isUnread && this.readRows(registers, term as Leaf, rows, count)) ||
      rowsOf(registers, this.get(term), rows, count)
    );
  }

  /** The same for a column, if that can spare the block's other rows. */
  protected readRows(_registers: Registers, _leaf: Leaf, _rows: number, _count: number): Vector | null {
    return null;
  }

  /** A column of the block, from the stored rows that a register lists. */
  protected takeStored({ columns }: StoredRows, term: Term, rows: number, mayMiss: boolean): Vector {
    if (!this.residents.has(term)) this.residents.set(term, new Resident());
    return this.residents.get(term)!.take(this.registers, columns.get(term)!, rows, this.count, mayMiss);
  }
}

/** Opens a relation, of which these terms will be read, and no more than `limit` rows. */
export type Open = (run: Run, relation: Relation, terms: readonly Term[], limit?: number) => Cursor;

/** Rows that lie on the JS heap. */
export interface StoredRows {
  readonly length: number;
  readonly columns: ReadonlyMap<Term, StoredColumn>;
}

/** To copy a whole block costs as much as to pick one in this many of its rows. */
const FEW = 16;

export class ScanCursor extends Cursor {
  private start = 0;

  constructor(
    run: Run,
    private readonly rows: StoredRows,
  ) {
    super(run);
  }

  expected(): number {
    return this.rows.length;
  }

  protected advance(): number {
    this.start = this.given;
    let end = Math.min(this.start + BLOCK_ROWS, this.rows.length);
    if (end === this.start) return -1;
    for (const { data } of this.rows.columns.values()) end = Math.min(end, data.endOf(this.start));
    return end - this.start;
  }

  protected column(leaf: Leaf): Vector {
    return load(this.registers, this.rows.columns.get(leaf)!, this.start, this.count);
  }

  protected override readRows(registers: Registers, leaf: Leaf, rows: number, count: number): Vector | null {
    return count * FEW > this.count ? null : loadFew(registers, this.rows.columns.get(leaf)!, this.start, rows, count);
  }
}

/** Some of the rows that a builder has stored, in another order. */
export class PositionsCursor extends Cursor {
  private rows: StoredRows = { length: 0, columns: new Map() };
  private positions: Positions = [];
  private places = 0;

  /** Starts again, in the memory that it has. */
  over(rows: StoredRows, positions: Positions): this {
    this.rows = rows;
    this.positions = positions;
    this.given = 0;
    return this;
  }

  expected(): number {
    return this.positions.length;
  }

  protected advance(): number {
    const block = this.positions.slice(this.given, this.given + BLOCK_ROWS);
    this.places = this.registers.take();
    this.registers.machine.words.set(block, this.places >>> 2);
    return block.length || -1;
  }

  take(term: Term): Vector {
    return this.takeStored(this.rows, term, this.places, false);
  }

  protected column(leaf: Leaf): Vector {
    return this.take(leaf.inputs[0]!);
  }
}

/** Its block is some rows of its input's, which a register lists: the selection. */
export abstract class SelectingCursor extends Cursor {
  /** 0 for all of them. */
  protected selection = 0;

  constructor(
    run: Run,
    protected readonly input: Cursor,
  ) {
    super(run);
  }

  /** At a little above the rate so far. */
  expected(): number {
    const { input } = this;
    const left = input.expected() - input.given;
    const rate = input.given === 0 ? 1 : this.given / input.given;
    return this.given + Math.ceil(left * Math.min(rate * 1.05, Math.max(rate, 1)));
  }

  protected column(leaf: Leaf): Vector {
    const { input, selection } = this;
    return selection === 0
      ? input.get(leaf.inputs[0]!)
      : input.getRows(this.registers, leaf.inputs[0]!, selection, this.count);
  }

  protected override readRows(registers: Registers, leaf: Leaf, rows: number, count: number): Vector | null {
    const { selection } = this;
    return this.input.getRows(
      registers,
      leaf.inputs[0]!,
      selection === 0 ? rows : gathered(registers, 4, selection, rows, count),
      count,
    );
  }

  /** Notes the rows of the block, which are in order, and each there once. */
  protected select(rows: number, count: number): number {
    this.selection = count === this.input.count ? 0 : rows;
    return count;
  }
}

export class FilterCursor extends SelectingCursor {
  constructor(
    run: Run,
    input: Cursor,
    private readonly filter: Filter,
  ) {
    super(run, input);
  }

  protected advance(): number {
    const { input, registers } = this;
    if (!input.next()) return -1;
    const { condition, operator } = this.filter;
    const verdicts = input.get(condition);
    checkKind(operator, condition, verdicts.kind, BOOLEAN);
    const [flags, rows] = [trueRows(registers, verdicts), registers.take()];
    return this.select(rows, registers.machine.steps.rowsWhere(rows, flags, 0, 1, 0, input.count));
  }
}

export class SliceCursor extends SelectingCursor {
  constructor(
    run: Run,
    input: Cursor,
    private readonly slice: Slice,
  ) {
    super(run, input);
  }

  override expected(): number {
    return Math.max(Math.min(this.input.expected(), this.slice.end) - this.slice.start, 0);
  }

  protected advance(): number {
    const { input, registers, slice } = this;
    const before = input.given;
    if (Math.max(before, slice.start) >= slice.end || !input.next()) return -1;
    const first = Math.max(slice.start - before, 0);
    const count = Math.max(Math.min(slice.end - before, input.count) - first, 0);
    const rows = registers.take();
    registers.machine.steps.sequence(rows, first, count);
    return this.select(rows, count);
  }
}

export class ConcatCursor extends Cursor {
  private side = 0;
  private total: number | undefined;
  /** What each column has held so far. */
  private readonly kinds = new Map<Leaf, TermKind>();

  constructor(
    run: Run,
    private readonly inputs: readonly Cursor[],
  ) {
    super(run);
  }

  expected(): number {
    // Asking each input for every block would make a long chain of these quadratic.
    this.total ??= this.inputs[0].expected() + this.inputs[1].expected();
    return Math.max(this.total, this.given);
  }

  protected advance(): number {
    const { inputs } = this;
    while (this.side < inputs.length && !inputs[this.side].next()) this.side++;
    return inputs[this.side]?.count ?? -1;
  }

  protected column(leaf: Leaf): Vector {
    const [first, second] = leaf.inputs;
    const term = leaf.inputs[this.side];
    if (term === null) return nullVector(this.registers.machine, this.count);
    const vector = this.inputs[this.side].get(term);
    this.kinds.set(
      leaf,
      commonKind('concat', first ?? term, this.kinds.get(leaf) ?? leaf.kind, second ?? term, vector.kind, false, [
        'the first table',
        'the second',
      ]),
    );
    return vector;
  }
}
