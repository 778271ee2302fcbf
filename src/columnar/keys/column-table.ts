import { defaultPlan } from '../../comparers/equality.js';
import { engineChoice } from '../../engine/configuration.js';
import { meanLength, SHORT_TEXT } from '../../engine/keys/policy.js';
import { loadCodes } from '../machine/load.js';
import type { Registers } from '../machine/machine.js';
import { AT_MOST, BLOCK_ROWS, KNOWN } from '../machine/protocol.js';
import type { Space } from '../machine/space.js';
import { codesOf, rowsOf, Vector, valuesOf } from '../machine/vector.js';
import { ArrayChunk, type Chunk } from '../storage/chunk.js';
import { CodedChunk, type Entries } from '../storage/entries.js';
import { TextChunk } from '../storage/text-chunk.js';
import { ArenaTable, kernelTakes } from './arena-table.js';
import { type ChunkTable, DecodingTable, type TableUse } from './chunk-table.js';

/** Gives dense ids to the rows of vectors of any form, in order of first appearance. */
export class ColumnTable {
  /** The first rows choose it. */
  private table: ChunkTable | null = null;
  /** The cells of `translate` for the entries with this serial: their address, how many are in use, and their room. */
  private serial = 0;
  private known = 0;
  private cells = 0;
  private room = 0;
  /** Set if the table has taken entries that no row had yet. It numbers the table's ids as the rows come to them. */
  private order: ColumnTable | null = null;

  constructor(
    private readonly space: Space,
    private readonly use: TableUse,
  ) {}

  get count(): number {
    return (this.order ?? this.table)?.count ?? 0;
  }

  /** Returns the register of the ids. No key may be added after one was looked up. */
  write(registers: Registers, vector: Vector, adding: boolean): number {
    const { first, count, entries } = vector;
    const ids = registers.take();
    const { used } = registers;
    if (first < 0) this.writeVector(registers, vector, adding, ids);
    else {
      entries!.column.forEachBlock(first, first + count, (chunk, row) => {
        const at = ids + (row - first) * 4;
        if (chunk instanceof CodedChunk) this.writeVector(registers, loadCodes(registers, chunk), adding, at);
        else this.writeChunk(registers, chunk, adding, at);
        registers.used = used;
      });
    }
    registers.used = used;
    if (this.order === null) return ids;
    const found = registers.take();
    const { steps, zeros } = registers.machine;
    steps.compareInts(AT_MOST, found, zeros, ids, count);
    return this.order.write(registers, new Vector('number', 'ints', count, ids, found), adding);
  }

  private writeVector(registers: Registers, vector: Vector, adding: boolean, ids: number): void {
    const { entries } = vector;
    if (entries === null) {
      this.table ??= this.newTable(true);
      if (this.table.writeNumbers?.(vector, adding, ids)) return;
      this.writeChunk(registers, new ArrayChunk(valuesOf(registers.machine, vector)), adding, ids);
    } else if (entries.length <= (entries.isDictionary ? registers.rows * 8 + BLOCK_ROWS : registers.rows / 4)) {
      this.translate(registers, vector, adding, ids);
    } else this.writeEntries(registers, entries, codesOf(registers.machine, vector), adding, ids);
  }

  private writeEntries(registers: Registers, entries: Entries, codes: Int32Array, adding: boolean, ids: number): void {
    this.writeChunk(registers, entries.take(codes, this.use.plan.kind === 'default' ? 'keys' : 'values'), adding, ids);
  }

  private writeChunk(registers: Registers, chunk: Chunk, adding: boolean, ids: number): void {
    this.table ??= this.newTable(!hasLongText(chunk));
    const { used } = registers;
    for (let done = 0; done < chunk.length; registers.used = used) {
      done += this.table.write(registers, done === 0 ? chunk : chunk.slice(done, chunk.length), adding, ids + done * 4);
    }
  }

  private newTable(suitsKernel: boolean): ChunkTable {
    const { space, use } = this;
    return space.instance !== null && kernelTakes(use.plan) && suitsKernel
      ? new ArenaTable(space, space.instance, use)
      : new DecodingTable(space, use);
  }

  /** An entry is hashed once, when the first row refers to it. */
  private translate(registers: Registers, vector: Vector, adding: boolean, ids: number): void {
    const { machine } = registers;
    const { data, valid, count } = vector;
    const entries = vector.entries!;
    const isNew = entries.serial !== this.serial;
    const known = this.cellsFor(entries);
    if (isNew && this.takesWhole(entries, registers.rows, adding)) this.writeWhole(registers, entries, adding, known);
    const wanted = machine.steps.translate(ids, data, valid, count, known, entries.length);
    if (wanted === 0) return;
    // If a comparer throws, the cells are of no more use.
    this.serial = 0;
    const codes = codesOf(machine, rowsOf(registers, vector, ids, wanted));
    this.writeEntries(registers, entries, codes, adding, ids);
    const { words } = machine;
    for (let i = 0; i < wanted; i++) words[(known >>> 2) + codes[i] + 1] = words[(ids >>> 2) + i] + KNOWN;
    this.serial = entries.serial;
    machine.steps.translate(ids, data, valid, count, known, entries.length);
  }

  /** Whether rows will refer to most entries, but to each only a few times. To read them in that order is slow. */
  private takesWhole({ column, length, isDictionary }: Entries, rows: number, adding: boolean): boolean {
    const isText = isDictionary && column.segments.every((segment) => segment instanceof TextChunk);
    const canAdd = this.table === null || this.order !== null;
    return (
      isText &&
      length > BLOCK_ROWS &&
      length <= rows * 1.25 &&
      length * 8 >= rows &&
      kernelTakes(this.use.plan) &&
      (canAdd || !adding)
    );
  }

  private writeWhole(registers: Registers, { column, length }: Entries, adding: boolean, known: number): void {
    const { space, use } = this;
    if (adding)
      this.order ??= new ColumnTable(space, { plan: defaultPlan, nullsMatch: false, keys: length, rows: use.rows });
    const ids = registers.take();
    column.forEachBlock(0, length, (chunk, first) => {
      this.writeChunk(registers, chunk, adding, ids);
      const { words } = space.machine;
      for (let i = 0; i < chunk.length; i++) words[(known >>> 2) + first + i + 1] = words[(ids >>> 2) + i] + KNOWN;
    });
  }

  private cellsFor({ serial, length }: Entries): number {
    const { machine } = this.space;
    if (serial !== this.serial) {
      machine.bytes.fill(0, this.known, this.known + this.cells * 4);
      this.cells = 0;
    }
    if (length + 2 > this.room) {
      this.room = Math.max(length + 2, this.room * 2);
      this.known = machine.lengthen(this.known, this.cells * 4, this.room * 4);
    }
    this.serial = serial;
    this.cells = length + 2;
    return this.known;
  }
}

/** A key index knows when longer strings had better stay where they are. */
function hasLongText(chunk: Chunk): boolean {
  if (engineChoice() !== 'auto' || !(chunk instanceof ArrayChunk)) return false;
  return meanLength(chunk.first === 0 ? chunk.items : chunk.read('values'), chunk.length) > SHORT_TEXT;
}
