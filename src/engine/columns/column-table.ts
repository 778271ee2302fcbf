import { engineChoice } from '../configuration.js';
import { meanLength, SHORT_TEXT } from '../keys/policy.js';
import { ArenaTable, kernelTakes } from './arena-table.js';
import { ArrayChunk, type Chunk } from './chunk.js';
import { type ChunkTable, DecodingTable, type TableUse } from './chunk-table.js';
import { type ChunkedColumn, CodedChunk, type Entries } from './column.js';
import { BLOCK_ROWS, IDS, NUMBERS, WORDS } from './protocol.js';
import type { Space } from './space.js';

/** What an entry of a dictionary has in the place of `id + KNOWN`, until a row refers to it. */
const UNSEEN = 0;
const WANTED = 1;
const KNOWN = 3;

/** Gives dense ids to the rows of columns of any form, in order of first appearance. */
export class ColumnTable {
  /** The first rows choose it. */
  private table: ChunkTable | null = null;
  /** For each dictionary: what is known of its entries, and in one more cell, of null. */
  private readonly entryIds = new WeakMap<Entries, Int32Array>();
  private codes: Int32Array | undefined;

  constructor(
    private readonly space: Space,
    private readonly use: TableUse,
  ) {}

  get count(): number {
    return this.table?.count ?? 0;
  }

  /** Writes the ids of the rows `start … end - 1` from `ids[0]` on. No key may be added after one was looked up. */
  write(column: ChunkedColumn, start: number, end: number, adding: boolean, ids: Int32Array): void {
    column.forEachBlock(start, end, (chunk, firstRow) => {
      if (chunk instanceof CodedChunk) this.writeCoded(chunk, adding, ids, firstRow - start);
      else this.writeAll(chunk, adding, ids, firstRow - start);
    });
  }

  private writeAll(chunk: Chunk, adding: boolean, ids: Int32Array, at: number): void {
    this.table ??= this.tableFor(chunk);
    let done = this.table.write(chunk, adding, ids, at);
    while (done < chunk.length) done += this.table.write(chunk.slice(done, chunk.length), adding, ids, at + done);
  }

  private tableFor(chunk: Chunk): ChunkTable {
    const { space, use } = this;
    // A key index knows when longer strings had better stay where they are.
    const isLong =
      engineChoice() === 'auto' &&
      chunk instanceof ArrayChunk &&
      meanLength(chunk.read('values'), chunk.length) > SHORT_TEXT;
    return space.instance !== null && kernelTakes(use.plan) && !isLong
      ? new ArenaTable(space, space.instance, use)
      : new DecodingTable(space, use);
  }

  /** An entry is hashed once, when the first row refers to it. */
  private writeCoded(
    { codes: source, entries, length, valid }: CodedChunk,
    adding: boolean,
    ids: Int32Array,
    at: number,
  ): void {
    const nullCode = entries.column.length;
    const known = this.entryIds.get(entries) ?? new Int32Array(nullCode + 1);
    this.entryIds.set(entries, known);
    this.codes ??= new Int32Array(BLOCK_ROWS);
    const codes = this.codes.subarray(0, length);
    codes.set(source);
    valid?.mark(codes, nullCode);
    if (this.translate(codes, known, ids, at)) return;

    const wanted = new Int32Array(length);
    let count = 0;
    for (let row = 0; row < length; row++) {
      if (known[codes[row]] > UNSEEN) continue;
      wanted[count++] = valid?.bitAt(row) === 0 ? -1 : entries.check(codes[row]);
      known[codes[row]] = WANTED;
    }
    const form = this.use.plan.kind === 'default' ? 'keys' : 'values';
    this.writeAll(entries.take(wanted.subarray(0, count), form), adding, ids, at);
    for (let i = 0; i < count; i++) known[wanted[i] < 0 ? nullCode : wanted[i]] = ids[at + i] + KNOWN;
    this.translate(codes, known, ids, at);
  }

  /** Says whether every code was known. One outside the dictionary is not. */
  private translate(codes: Int32Array, known: Int32Array, ids: Int32Array, at: number): boolean {
    const { instance } = this.space;
    if (instance !== null && known.length < codes.length * 2) {
      instance.memory.words.set(codes, WORDS >> 2);
      instance.memory.words.set(known, NUMBERS >> 2);
      const complete = instance.exports.translate(codes.length, known.length, KNOWN);
      instance.take(IDS, codes.length, ids, at);
      return complete === 1;
    }
    let all = 0;
    for (let row = 0; row < codes.length; row++) {
      const id = (known[codes[row]] | 0) - KNOWN;
      ids[at + row] = id;
      all |= id + 1;
    }
    return all >= 0;
  }
}
