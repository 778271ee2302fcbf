import { defaultPlan } from '../../comparers/equality.js';
import { ABSENT } from '../kernel/protocol.js';
import { ArrayChunk } from './chunk.js';
import { DecodingTable } from './chunk-table.js';
import type { Instance } from './instances.js';
import { BLOCK_ROWS, IDS, MAX_PARTS, NO_NULLS, PART_BYTES, PARTS, WORDS } from './protocol.js';
import type { Space } from './space.js';

/** Gives dense ids to tuples of ids, in order of first appearance. It takes a block part by part. */
export interface TupleTable {
  readonly count: number;
  /** `limit` is above every id that this part has had. An id may be `ABSENT` only if the block is not added. */
  setPart(part: number, ids: Int32Array, count: number, limit: number): void;
  /** Writes the ids of the block's tuples from `ids[0]` on. */
  write(count: number, adding: boolean, ids: Int32Array): void;
}

/** The most parts that a tuple may have in a space. */
export function maxParts(space: Space): number {
  return space.instance === null ? 2 : MAX_PARTS;
}

/** The tuple tables of a space share their parts, so none may be used while another has only some set. */
export function tupleTable(space: Space, parts: number, keys: number, rows: number): TupleTable {
  return space.instance === null
    ? new PairTable(space, keys, rows)
    : new PackingTable(space.instance, parts, keys, rows);
}

const WORD_BITS = 31;

/** The bits `mask` of a part's id lie `shift` places higher in the word. */
interface Field {
  readonly part: number;
  readonly mask: number;
  readonly shift: number;
}

/**
 * Packs a tuple into one word, so that columns of few values index a window together. A part that outgrows its bits
 * gets the lowest that are still free. Its older ids have zeros there, so no word ever changes. Once the bits run out,
 * tuples with an id that does not fit are kept whole.
 */
class PackingTable implements TupleTable {
  private readonly table: number;
  private readonly fields: Field[] = [];
  private readonly widths: number[];
  private usedBits = 0;
  private overflows = false;

  constructor(
    private readonly instance: Instance,
    parts: number,
    keys: number,
    rows: number,
  ) {
    this.table = instance.exports.newTable(keys, rows, 0);
    this.widths = new Array<number>(parts).fill(0);
  }

  get count(): number {
    return this.instance.exports.countOf(this.table);
  }

  setPart(part: number, ids: Int32Array, count: number, limit: number): void {
    this.instance.memory.words.set(ids.subarray(0, count), (PARTS + part * PART_BYTES) >> 2);
    const width = this.widths[part];
    const lacking = 32 - Math.clz32(Math.max(limit - 1, 1)) - width;
    const granted = Math.min(lacking, WORD_BITS - this.usedBits);
    this.overflows ||= granted < lacking;
    // A part with no bits still needs a field, to say that its ids do not fit.
    if (granted <= 0 && this.fields.some((field) => field.part === part)) return;
    this.fields.push({ part, mask: (2 ** granted - 1) << width, shift: this.usedBits - width });
    this.widths[part] += granted;
    this.usedBits += granted;
  }

  write(count: number, adding: boolean, ids: Int32Array): void {
    const { exports, memory } = this.instance;
    memory.words.fill(0, WORDS >> 2, (WORDS >> 2) + count);
    for (const { part, mask, shift } of this.fields)
      exports.deposit(count, part, mask, shift, 2 ** this.widths[part] - 1);
    if (this.overflows) exports.tupleCells(count, this.widths.length);
    (this.overflows ? exports.cellIds : exports.intIds)(this.table, count, NO_NULLS, Number(adding));
    this.instance.take(IDS, count, ids, 0);
  }
}

/** The square of a smaller id is a safe integer, with room to spare. */
const MAX_SQUARED = 2 ** 26;

/** Makes one number of each pair, a small one for small ids, by counting pairs in ever larger squares. */
class PairTable implements TupleTable {
  private readonly table: DecodingTable;
  private readonly parts: Int32Array[] = [];

  constructor(space: Space, keys: number, rows: number) {
    this.table = new DecodingTable(space, { plan: defaultPlan, nullsMatch: true, keys, rows });
  }

  get count(): number {
    return this.table.count;
  }

  setPart(part: number, ids: Int32Array, count: number): void {
    if (!(this.parts[part]?.length >= count)) this.parts[part] = new Int32Array(Math.min(count * 2, BLOCK_ROWS));
    this.parts[part].set(ids.subarray(0, count));
  }

  write(count: number, adding: boolean, ids: Int32Array): void {
    const [firsts, seconds] = this.parts;
    const keys = new Array<unknown>(count);
    for (let row = 0; row < count; row++) {
      const a = firsts[row];
      const b = seconds[row];
      if ((a | b) >>> 0 < MAX_SQUARED) keys[row] = a < b ? b * b + a : a * a + a + b;
      else keys[row] = (a | b) < 0 ? ABSENT : [a, b];
    }
    for (let done = 0; done < count; )
      done += this.table.write(new ArrayChunk(keys, done, count - done), adding, ids, done);
  }
}
