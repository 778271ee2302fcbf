import type { Nature, PlannedTerm } from '../expressions/term.js';
import { tightlyBounded } from '../machine/convert.js';
import type { Machine } from '../machine/machine.js';
import { load, viewAsChunk } from '../machine/transfer.js';
import type { Vector } from '../machine/vector.js';
import { VectorBuffer } from '../machine/vector-buffer.js';
import { CHUNK_ROWS, Chunk, type NumberArray, nullChunk } from '../storage/chunk.js';
import { StoredColumn } from '../storage/column.js';
import { writeColumn } from '../storage/column-writer.js';
import { chunkOf, encodeFloats, narrowed } from '../storage/encode.js';
import type { Kind } from '../storage/form.js';
import type { ColumnBlock, Workspace } from './block.js';
import { RowSink } from './sink.js';

/** A stretch of its source's rows is shared if it is this long. Shorter ones are copied together, or chunks would crumble. */
const MIN_SHARED_ROWS = 2 ** 12;
/** Rows keep the entries that they came with while those are no more than this many for each, and lie in few pages. */
const MAX_ENTRIES_PER_ROW = 4;
const MIN_PAGE_LENGTH = 256;

/** Collects one term into a column on the JS heap. */
class ColumnBuilder {
  private kind: Kind = 'null';
  private readonly chunks: Chunk[] = [];
  private readonly buffer: VectorBuffer;
  /** The latest rows, while they are still just some of a chunk of the source. */
  private shared: { readonly chunk: Chunk; readonly start: number; end: number } | null = null;
  private expected = 0;

  constructor(
    private readonly machine: Machine,
    private readonly nature: Nature,
  ) {
    this.buffer = new VectorBuffer(machine);
  }

  share(chunk: Chunk, start: number, count: number): void {
    if (this.shared?.chunk === chunk && this.shared.end === start) this.shared.end += count;
    else {
      this.closeShared();
      this.shared = { chunk, start, end: start + count };
    }
  }

  append(vector: Vector, expected: number): void {
    this.closeShared();
    this.expected = Math.max(this.expected, expected);
    this.buffer.append(vector, Math.min(expected, CHUNK_ROWS));
    if (this.buffer.vector.count >= CHUNK_ROWS) this.closeBuffer();
  }

  finish(): StoredColumn {
    this.closeShared();
    this.closeBuffer();
    return new StoredColumn(this.kind, this.chunks, this.nature);
  }

  private closeShared(): void {
    if (this.shared === null) return;
    const { chunk, start, end } = this.shared;
    this.shared = null;
    if (end - start < MIN_SHARED_ROWS) this.append(load(this.machine, chunk, start, end - start), 0);
    else {
      this.closeBuffer();
      this.push(chunk.slice(start, end));
    }
  }

  private closeBuffer(): void {
    const { machine, buffer } = this;
    if (buffer.vector.count === 0) return;
    const { vector } = buffer;
    const view = viewAsChunk(machine, vector.form.width === 4 ? tightlyBounded(machine, vector) : vector);
    for (const chunk of this.copied(view)) this.push(chunk);
    buffer.clear();
  }

  private push(chunk: Chunk): void {
    if (chunk.form.kind !== 'null') this.kind = chunk.form.kind;
    this.chunks.push(chunk);
  }

  private copied(view: Chunk): Chunk[] {
    const { form, length, items, low, high } = view;
    const { kind, entries } = form;
    if (kind === 'null') return [nullChunk(length)];
    const isWasteful =
      entries !== null &&
      (entries.length > Math.max(length, this.expected) * MAX_ENTRIES_PER_ROW ||
        (entries.pages.length - 1) * MIN_PAGE_LENGTH > entries.length);
    if (isWasteful)
      return kind === 'string' ? (writeColumn('', view.read())[0].parts as Chunk[]) : [chunkOf(view.read(), kind)];
    const valid = view.valid?.includes(0) ? view.valid.slice() : null;
    // To find the unit of fractions costs more than it saves.
    if (form.lane === 'floats' && (kind === 'date' || (kind === 'number' && this.nature.isWhole)))
      return [encodeFloats(items as Float64Array, length, valid, kind)];
    if (form.width === 4) return [narrowed(new Chunk(form, length, items, valid, low, high))];
    return [new Chunk(form, length, (items as NumberArray).slice(), valid, low, high)];
  }
}

/** Makes columns that outlive the query. Rows that stay in place share the memory of their source. */
export class StoreSink extends RowSink {
  readonly builders: ColumnBuilder[];

  constructor(workspace: Workspace, terms: readonly PlannedTerm[], extraBytes: number) {
    super(workspace, terms, extraBytes);
    this.builders = terms.map(({ nature }) => new ColumnBuilder(workspace.machine, nature));
  }

  override take(block: ColumnBlock): void {
    block.settle();
    const { count, start } = block;
    this.rows += count;
    for (const [i, term] of this.terms.entries()) {
      const reader = block.isWhole ? block.readerOf(block.origin(term)) : null;
      if (reader === null || reader.column.traits.isBorrowed)
        this.builders[i].append(block.get(term), this.rows * block.growth);
      else this.builders[i].share(reader.chunkAt(start), start - reader.first, count);
    }
  }

  protected add(vectors: readonly Vector[], _count: number, expected: number): void {
    for (const [i, builder] of this.builders.entries()) builder.append(vectors[i], expected);
  }

  columns(): StoredColumn[] {
    return this.builders.map((builder) => builder.finish());
  }
}
