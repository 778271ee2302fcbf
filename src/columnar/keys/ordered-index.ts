import { bounded, widened } from '../machine/convert.js';
import type { Machine } from '../machine/machine.js';
import { ABSENT, ALL, OR } from '../machine/protocol.js';
import { gathered, idsWhere, intVector, numbered, type Vector } from '../machine/vector.js';
import { VectorBuffer } from '../machine/vector-buffer.js';
import { cut } from '../storage/column.js';
import type { Outlook } from './buckets.js';
import { FieldIndex } from './field-index.js';
import { type KeyField, loneOf } from './packing.js';

const MIN_INT = -(2 ** 31);
const SPELLED_KEYS = 2 ** 13;

/**
 * A `FieldIndex` that is put off for as long as keys come in order. While each new one is one more than the last, as with most
 * primary keys and the codes of text, it needs no memory. While they ascend, it only lists them, until one is looked up.
 */
export class OrderedIndex {
  count = 0;
  fresh = 0;
  private first = 0;
  private listed: VectorBuffer | null = null;
  private index: FieldIndex | null = null;
  private fields = 0;

  constructor(private readonly machine: Machine) {}

  get room(): number {
    return this.index?.room ?? this.listed?.capacity ?? 0;
  }

  add(fields: readonly KeyField[], count: number, live: number, outlook: Outlook): number {
    this.fields = fields.length;
    const lone = this.index === null ? loneOf(fields) : null;
    const ordered = lone === null ? 0 : this.addInOrder(lone, live) || this.addAscending(lone, live, outlook);
    if (ordered !== 0) return ordered;
    const index = this.index ?? this.spellOut(outlook);
    const ids = index.add(fields, count, live, outlook);
    this.count = index.count;
    this.fresh = index.fresh;
    return ids;
  }

  /** Makes all that `find` needs. */
  settle(): void {
    if (this.listed !== null) this.spellOut({ rows: this.count, areDistinct: true });
  }

  find(fields: readonly KeyField[], count: number): number {
    this.settle();
    const { machine, index } = this;
    if (index !== null) return index.find(fields, count);
    const lone = loneOf(fields);
    const areIds = lone !== null && this.first === 0 && lone.low >= ABSENT && lone.high < this.count;
    if (areIds) return widened(machine, lone).data;
    if (lone !== null && lone.low >= this.first && lone.high < this.first + this.count)
      return widened(machine, lone, -this.first).data;
    const [ids, misses] = [machine.take(count * 4), machine.take(count * 4)];
    machine.bytes.fill(0, misses, misses + count * 4);
    for (const [i, field] of fields.entries()) {
      if (field === null && i > 0) continue;
      const { data, form } = field ?? intVector(count, machine.zeros(count * 4));
      const [offset, limit] = i === 0 ? [(form.base - this.first) | 0, this.count - 1] : [form.base, 0];
      machine.steps.deposit(ids, misses, data, form.width, count, offset, limit, 0, Number(i === 0));
    }
    machine.steps.combine(OR, ids, ids, misses, count * 4);
    return ids;
  }

  /** Each of these two gives 0 if it cannot. */
  private addInOrder(field: Vector, live: number): number {
    const { machine } = this;
    const { count } = field;
    if (this.listed !== null) return 0;
    const keys = bounded(machine, field);
    if (this.count === 0) this.first = machine.words[widened(machine, keys).data >>> 2];
    const { data, low, high } = widened(machine, keys, -this.first);
    if (low >= 0 && high < this.count) return idsWhere(machine, data, live, count);
    this.fresh = machine.take(count * 4);
    const total = live === ALL ? machine.steps.addInOrder(data, count, this.count, this.fresh) : -1;
    if (total >= 0) this.count = total;
    return total < 0 ? 0 : data;
  }

  private addAscending(field: Vector, live: number, outlook: Outlook): number {
    const { machine, count: known, listed } = this;
    const { data, count, low } = widened(machine, bounded(machine, field));
    const last = listed === null ? this.first + known - 1 : machine.words[(listed.vector.data >>> 2) + known - 1];
    // Before the first key it needs a smaller int. Keys that have counted up may have wrapped around.
    if (known === 0 ? low === MIN_INT : last !== (last | 0)) return 0;
    const [ids, fresh] = [machine.take(count * 4), machine.take(count * 4)];
    const total = machine.steps.addAscending(ids, data, live, count, known === 0 ? MIN_INT : last, known, fresh);
    if (total <= 0) return 0;
    const expected = total + ((total - known) / count) * Math.max(outlook.rows - total, 0);
    if (listed === null) {
      const earlier = this.keys(0, known);
      this.listed = new VectorBuffer(machine);
      this.listed.append(earlier, expected);
    }
    this.listed!.append(intVector(total - known, gathered(machine, 4, data, fresh, total - known)), expected);
    this.count = total;
    this.fresh = fresh;
    return ids;
  }

  private keys(start: number, end: number): Vector {
    const { machine, listed, first, count } = this;
    if (listed === null) return intVector(end - start, numbered(machine, (first + start) | 0, end - start));
    const at = listed.vector.data >>> 2;
    return intVector(end - start, listed.vector.data + start * 4, machine.words[at], machine.words[at + count - 1]);
  }

  private spellOut(outlook: Outlook): FieldIndex {
    const { machine } = this;
    const [index, mark] = [new FieldIndex(machine), machine.mark()];
    const others = new Array<KeyField>(this.fields - 1).fill(null);
    const add = (start: number, end: number): void => {
      index.add([this.keys(start, end), ...others], end - start, ALL, outlook);
      machine.release(mark);
    };
    cut(this.count, add, SPELLED_KEYS);
    this.index = index;
    this.listed = null;
    return index;
  }
}
