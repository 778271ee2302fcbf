import { defaultPlan } from '../../comparers/equality.js';
import { ABSENT } from '../../engine/kernel/protocol.js';
import type { Instance } from '../machine/instances.js';
import type { Registers } from '../machine/machine.js';
import { ALL_VALID, WORDS } from '../machine/protocol.js';
import type { Space } from '../machine/space.js';
import { ArrayChunk } from '../storage/chunk.js';
import { DecodingTable } from './chunk-table.js';

/** A register of ids. One may be `ABSENT` only in a block that is not added. */
export interface TuplePart {
  readonly ids: number;
  /** Above every id that this part has had. */
  readonly limit: number;
}

/** Gives dense ids to tuples of ids, in order of first appearance. */
export interface TupleTable {
  readonly count: number;
  /** Returns the register of the ids. */
  write(registers: Registers, parts: readonly TuplePart[], count: number, adding: boolean): number;
}

/** The most parts that a tuple may have in a space. */
export function maxParts(space: Space): number {
  return space.instance === null ? 2 : 3;
}

export function tupleTable(space: Space, keys: number, rows: number): TupleTable {
  return space.instance === null ? new PairTable(space, keys, rows) : new PackingTable(space.instance, keys, rows);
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
  private readonly widths = [0, 0, 0];
  private usedBits = 0;
  private overflows = false;

  constructor(
    private readonly instance: Instance,
    keys: number,
    rows: number,
  ) {
    this.table = instance.steps.newTable(keys, rows, 0);
  }

  get count(): number {
    return this.instance.steps.countOf(this.table);
  }

  private makeRoom(part: number, limit: number): void {
    const width = this.widths[part];
    const lacking = 32 - Math.clz32(Math.max(limit - 1, 1)) - width;
    const granted = Math.min(lacking, WORD_BITS - this.usedBits);
    this.overflows ||= granted < lacking;
    // A part with no bits still needs a field, to say that its ids do not fit.
    if (granted <= 0 && this.fields.some((field) => field.part === part)) return;
    // Bits that follow the part's last ones need no field of their own.
    const mask = ((2 ** granted - 1) << width) | (this.fields.at(-1)?.part === part ? this.fields.pop()!.mask : 0);
    this.fields.push({ part, mask, shift: this.usedBits - width });
    this.widths[part] += granted;
    this.usedBits += granted;
  }

  write(registers: Registers, parts: readonly TuplePart[], count: number, adding: boolean): number {
    const ids = registers.take();
    const { steps, words } = this.instance;
    for (const [part, { limit }] of parts.entries()) this.makeRoom(part, limit);
    words.fill(0, WORDS >> 2, (WORDS >> 2) + count);
    for (const { part, mask, shift } of this.fields) {
      steps.deposit(parts[part].ids, count, mask, shift, 2 ** this.widths[part] - 1);
    }
    if (this.overflows) {
      steps.tupleCells(parts[0].ids, parts[1].ids, parts.at(-1)!.ids, count);
      steps.cellIds(this.table, ids, ALL_VALID, count, Number(adding));
    } else steps.intIds(this.table, ids, WORDS, ALL_VALID, count, Number(adding));
    return ids;
  }
}

/** The square of a smaller id is a safe integer, with room to spare. */
const MAX_SQUARED = 2 ** 26;

/** Makes one number of each pair, a small one for small ids, by counting pairs in ever larger squares. */
class PairTable implements TupleTable {
  private readonly table: DecodingTable;

  constructor(space: Space, keys: number, rows: number) {
    this.table = new DecodingTable(space, { plan: defaultPlan, nullsMatch: true, keys, rows });
  }

  get count(): number {
    return this.table.count;
  }

  write(registers: Registers, [first, second]: readonly TuplePart[], count: number, adding: boolean): number {
    const ids = registers.take();
    const { words } = registers.machine;
    const keys = new Array<unknown>(count);
    for (let row = 0; row < count; row++) {
      const a = words[(first.ids >>> 2) + row];
      const b = words[(second.ids >>> 2) + row];
      if ((a | b) >>> 0 < MAX_SQUARED) keys[row] = a < b ? b * b + a : a * a + a + b;
      else keys[row] = (a | b) < 0 ? ABSENT : [a, b];
    }
    this.table.write(registers, new ArrayChunk(keys), adding, ids);
    return ids;
  }
}
