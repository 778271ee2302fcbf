import { bounded, widened } from '../machine/convert.js';
import type { Machine } from '../machine/machine.js';
import { ABSENT, ALL, OR } from '../machine/protocol.js';
import { idsWhere, intVector, numbered } from '../machine/vector.js';
import { cut } from '../storage/column.js';
import type { Outlook } from './buckets.js';
import { FieldIndex } from './field-index.js';
import { type KeyField, loneOf } from './packing.js';

/**
 * A `FieldIndex` that needs no memory for as long as each new key is one more than the last. That goes for most primary
 * keys, and for the codes of text.
 */
export class OrderedIndex {
  count = 0;
  fresh = 0;
  private first = 0;
  private index: FieldIndex | null = null;

  constructor(private readonly machine: Machine) {}

  get room(): number {
    return this.index?.room ?? 0;
  }

  add(fields: readonly KeyField[], count: number, live: number, outlook: Outlook): number {
    const ordered = this.index === null ? this.addInOrder(fields, count, live) : 0;
    if (ordered !== 0) return ordered;
    const index = this.index ?? this.spellOut(fields, outlook);
    const ids = index.add(fields, count, live, outlook);
    [this.count, this.fresh] = [index.count, index.fresh];
    return ids;
  }

  find(fields: readonly KeyField[], count: number): number {
    const { machine, index } = this;
    if (index !== null) return index.find(fields, count);
    const lone = loneOf(fields);
    const areIds = lone !== null && this.first === 0 && lone.low >= ABSENT && lone.high < this.count;
    if (areIds) return widened(machine, lone).data;
    const [ids, misses] = [machine.take(count * 4), machine.take(count * 4)];
    machine.fill(misses, 0, count * 4);
    for (const [i, field] of fields.entries()) {
      if (field === null && i > 0) continue;
      const { data, form } = field ?? intVector(count, machine.zeros(count * 4));
      const [offset, limit] = i === 0 ? [(form.base - this.first) | 0, this.count - 1] : [form.base, 0];
      machine.steps.deposit(ids, misses, data, form.width, count, offset, limit, 0, Number(i === 0));
    }
    machine.steps.combine(OR, ids, ids, misses, count * 4);
    return ids;
  }

  /** Gives 0 if it cannot. */
  private addInOrder(fields: readonly KeyField[], count: number, live: number): number {
    const { machine } = this;
    const field = loneOf(fields);
    if (field === null) return 0;
    const keys = bounded(machine, field);
    if (this.count === 0) this.first = machine.intsAt(widened(machine, keys).data, 1)[0];
    const { data, low, high } = widened(machine, keys, -this.first);
    if (low >= 0 && high < this.count) return idsWhere(machine, data, live, count);
    this.fresh = machine.take(count * 4);
    const total = live === ALL ? machine.steps.addInOrder(data, count, this.count, this.fresh) : -1;
    if (total >= 0) this.count = total;
    return total < 0 ? 0 : data;
  }

  private spellOut(fields: readonly KeyField[], outlook: Outlook): FieldIndex {
    const { machine, first } = this;
    const [index, mark] = [new FieldIndex(machine), machine.mark()];
    const add = (start: number, end: number): void => {
      const keys = intVector(end - start, numbered(machine, (first + start) | 0, end - start));
      index.add([keys, ...fields.slice(1).map(() => null)], end - start, ALL, outlook);
      machine.release(mark);
    };
    cut(this.count, add, 2 ** 13);
    this.index = index;
    return index;
  }
}
