import { kindOf, timeOf } from '../../comparers/key-kind.js';
import type { Folding, Plan } from '../../comparers/plan.js';
import type { Instance } from '../machine/instances.js';
import { loadNumbers, loadValidity } from '../machine/load.js';
import type { Registers } from '../machine/machine.js';
import {
  ALL_VALID,
  BINARY,
  BOOLEAN,
  CELLS,
  DATE,
  FLOAT64,
  INT32,
  INT64,
  NULL,
  OFFSETS,
  OTHER,
  TAG_SHIFT,
  TEXT,
  WORDS,
} from '../machine/protocol.js';
import type { Space } from '../machine/space.js';
import type { Vector } from '../machine/vector.js';
import { ArrayChunk, byValue, type Chunk } from '../storage/chunk.js';
import { NumberChunk } from '../storage/number-chunk.js';
import { BytesChunk, TextChunk } from '../storage/text-chunk.js';
import { type ChunkTable, DecodingTable, type TableUse } from './chunk-table.js';

/** A block of long strings is cut short at about this much text, to stay in the cache. */
const MAX_TEXT = 2 ** 17;
/** What padding may add to the copy of a long key. */
const PADDING = 16;

const NAN_HIGH_WORD = 0x7ff80000;
const float = /* @__PURE__ */ new Float64Array(1);
const floatWords = /* @__PURE__ */ new Int32Array(float.buffer);

export function kernelTakes(plan: Plan): boolean {
  return plan.kind === 'default' || plan.kind === 'ordinal' || plan.kind === 'ignoreCase';
}

/** A table in the kernel. Numbers, text and binary values cross as they lie in their buffers. */
export class ArenaTable implements ChunkTable {
  private readonly table: number;
  private readonly isDefault: boolean;
  private readonly folding: Folding | undefined;
  private readonly folds: number;
  /** Numbers the keys that have no cell of their own, such as objects. */
  private others: DecodingTable | undefined;
  /** Where `bytesCell` may put its next copy. */
  private spare = 0;

  constructor(
    private readonly space: Space,
    private readonly instance: Instance,
    private readonly use: TableUse,
  ) {
    this.table = instance.steps.newTable(use.keys, use.rows, Number(use.nullsMatch));
    this.isDefault = use.plan.kind === 'default';
    this.folding = use.plan.folding;
    this.folds = Number(use.plan.kind === 'ignoreCase');
  }

  get count(): number {
    return this.instance.steps.countOf(this.table);
  }

  write(registers: Registers, block: Chunk, adding: boolean, ids: number): number {
    const chunk = block instanceof BytesChunk ? shortened(block) : block;
    const { instance, table } = this;
    let count = chunk.length;
    if (chunk instanceof NumberChunk && this.isDefault) {
      this.writeNumbers(loadNumbers(registers, chunk), adding, ids, chunk.width === 'uint64');
    } else if (chunk instanceof BytesChunk && this.sendBytes(chunk)) {
      instance.steps.cellIds(table, ids, loadValidity(registers, chunk), count, Number(adding));
    } else {
      const values =
        chunk instanceof ArrayChunk ? chunk : new ArrayChunk(chunk.read(this.isDefault ? 'keys' : 'values'));
      if (this.isDefault && this.sendInts(values)) {
        instance.steps.intIds(table, ids, WORDS, ALL_VALID, count, Number(adding));
      } else {
        count = this.sendValues(values, adding);
        instance.steps.cellIds(table, ids, ALL_VALID, count, Number(adding));
      }
    }
    return count;
  }

  writeNumbers({ lane, data, valid, count }: Vector, adding: boolean, ids: number, unsigned = false): boolean {
    const { steps } = this.instance;
    if (!this.isDefault) return false;
    const areCells =
      lane === 'floats' ? steps.floatCells(data, count) : lane === 'longs' && steps.longCells(data, count, +unsigned);
    if (areCells) steps.cellIds(this.table, ids, valid, count, Number(adding));
    else steps.intIds(this.table, ids, lane === 'ints' ? data : WORDS, valid, count, Number(adding));
    return true;
  }

  /** ASCII is copied as it lies. Other text is decoded once for the block. Returns false if that will not do. */
  private sendBytes(chunk: BytesChunk): boolean {
    const { instance } = this;
    const { span, length } = chunk;
    const isText = chunk instanceof TextChunk;
    if (!isText && !this.isDefault) return false;
    const address = instance.stage(span.length * 2 + (length + 1) * PADDING);
    const { bytes, words } = instance.memory;
    bytes.set(span, address);
    if (isText && !instance.steps.prepareAscii(address, span.length, this.folds)) {
      const text = chunk.decode(words.subarray((OFFSETS >> 2) + 1));
      if (text !== null) this.sendText(text, length, 0, false);
      return text !== null;
    }
    words.set(chunk.offsets, OFFSETS >> 2);
    instance.steps.textCells(length, address, isText ? TEXT : BINARY, address + span.length + PADDING);
    return true;
  }

  /** Makes a cell of each part of a text, given their ends in OFFSETS, and leaves `extra` bytes of room at `spare`. */
  private sendText(text: string, count: number, extra: number, mayBeAscii: boolean): void {
    const { instance, folds } = this;
    const units = text.length;
    // | as UTF-16: 2 bytes a unit | narrowed: up to 3 | copies of long keys: as many, padded | extra |
    const wide = instance.stage(units * 8 + (count + 2) * PADDING + extra);
    const narrowed = wide + units * 2;
    const { steps, memory } = instance;
    memory.words[OFFSETS >> 2] = 0;
    if (mayBeAscii && memory.writeAscii(text, narrowed)) {
      if (folds) steps.prepareAscii(narrowed, units, folds);
    } else {
      if (folds) memory.enableFolding(this.folding!);
      memory.writeUtf16(text, wide);
      steps.narrow(count, wide, narrowed, folds);
    }
    this.spare = steps.textCells(count, narrowed, TEXT, narrowed + units * 3 + PADDING);
  }

  private sendInts({ items, first, length }: ArrayChunk): boolean {
    const words = this.instance.memory.words;
    for (let row = 0; row < length; row++) {
      const item = items[first + row];
      if (typeof item !== 'number' || (item | 0) !== item) return false;
      words[(WORDS >> 2) + row] = item;
    }
    return true;
  }

  /** Makes the cells of the first rows, and says how many. All strings cross as one, and the rest then one by one. */
  private sendValues({ items, first, length }: ArrayChunk, adding: boolean): number {
    const words = this.instance.memory.words;
    let text = '';
    let units = 0;
    let binaryBytes = 0;
    let allText = true;
    let count = 0;
    for (; count < length && units + binaryBytes < MAX_TEXT; count++) {
      const item = items[first + count];
      if (typeof item === 'string') {
        if (item.length > MAX_TEXT && count > 0) break;
        text += item;
        units += item.length;
      } else {
        allText = false;
        if (isBinary(item)) binaryBytes += item.length + PADDING;
      }
      words[(OFFSETS >> 2) + 1 + count] = units;
    }
    this.sendText(text, count, binaryBytes * 2, true);
    if (allText) return count;

    const otherRows: number[] = [];
    for (let row = 0; row < count; row++) {
      const item = items[first + row];
      if (typeof item !== 'string' && !this.sendValue(row, item)) otherRows.push(row);
    }
    if (otherRows.length > 0)
      this.sendOthers(
        otherRows.map((row) => items[first + row]),
        otherRows,
        adding,
      );
    return count;
  }

  /** Returns false for a value that has no cell of its own, or that the comparer may refuse. */
  private sendValue(row: number, item: unknown): boolean {
    const value = typeof item === 'bigint' ? byValue(item) : item;
    if (value === null || (value === undefined && !this.use.nullsMatch)) this.setCell(row, NULL, 0, 0, 0);
    else if (!this.isDefault) return false;
    else if (typeof value === 'boolean') this.setCell(row, BOOLEAN, Number(value), 0, 0);
    else if (typeof value === 'number') {
      if ((value | 0) === value) this.setCell(row, INT32, value, 0, 0);
      else this.setFloat(row, FLOAT64, value);
    } else if (typeof value === 'object' && kindOf(value) === 'date') this.setFloat(row, DATE, timeOf(value as Date));
    else if (typeof value === 'bigint' && value >= -(2n ** 63n) && value < 2n ** 64n) {
      this.setCell(row, INT64, Number(value & 0xffffffffn), Number(value >> 32n), Number(value < 0n));
    } else if (isBinary(value)) {
      const { steps, memory } = this.instance;
      memory.bytes.set(value, this.spare);
      this.spare = steps.bytesCell(row, this.spare, value.length, BINARY, this.spare + value.length);
    } else return false;
    return true;
  }

  private sendOthers(keys: unknown[], rows: readonly number[], adding: boolean): void {
    this.others ??= new DecodingTable(this.space, this.use);
    const ids = this.others.idsOf(new ArrayChunk(keys), adding);
    for (let i = 0; i < rows.length; i++) this.setCell(rows[i], OTHER, ids[i], 0, 0);
  }

  private setFloat(row: number, tag: number, value: number): void {
    float[0] = value;
    if (Number.isNaN(value)) this.setCell(row, tag, 0, NAN_HIGH_WORD, 0);
    else this.setCell(row, tag, floatWords[0], floatWords[1], 0);
  }

  private setCell(row: number, tag: number, first: number, second: number, third: number): void {
    const words = this.instance.memory.words;
    const cell = (CELLS >> 2) + row * 4;
    words[cell] = first;
    words[cell + 1] = second;
    words[cell + 2] = third;
    words[cell + 3] = tag << TAG_SHIFT;
  }
}

function isBinary(value: unknown): value is Uint8Array {
  return (
    ArrayBuffer.isView(value) &&
    (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array' &&
    kindOf(value) === 'typedArray'
  );
}

function shortened(chunk: BytesChunk): Chunk {
  const offsets = chunk.offsets;
  let count = chunk.length;
  while (count > 1 && offsets[count] - offsets[0] > MAX_TEXT) count >>= 1;
  return count === chunk.length ? chunk : chunk.slice(0, count);
}
