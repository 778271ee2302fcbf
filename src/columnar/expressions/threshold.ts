import type { Machine } from '../machine/machine.js';
import { ALL } from '../machine/protocol.js';
import type { EntryCache } from '../machine/text.js';
import { flagVector, negated, spelledOut, type Vector } from '../machine/vector.js';
import { type Exact, inUnit, toDecimal } from '../storage/exact.js';
import type { Form, Kind } from '../storage/form.js';
import { compare, holds, textSet } from './compare.js';
import { Constant } from './constant.js';
import { textTest } from './search.js';
import type { Comparison } from './term.js';

/** A comparison with a constant. It is made with ints as they lie, and with each entry of a dictionary once. */
export class Threshold {
  private texts: EntryCache | undefined;
  private constant: Constant | undefined;
  /** The ints of this form that pass, both included. For `ne`, they are those of `eq`. */
  private form: Form | null = null;
  private low = 0;
  private high = 0;

  constructor(
    private readonly machine: Machine,
    private readonly comparison: Comparison,
    private readonly value: unknown,
    private readonly kind: Kind,
  ) {}

  test(vector: Vector): Vector {
    const { machine, comparison, value } = this;
    const { form, count, data, valid } = vector;
    const { base, width } = form;
    if (form.kind === 'null') return vector;
    let flags: number;
    if (form.kind === 'string') {
      const isEquality = comparison === 'eq' || comparison === 'ne';
      this.texts ??= isEquality
        ? textSet(machine, [value as string])
        : textTest(machine, (text) => holds(comparison, text, value));
      flags = this.texts.of(vector);
    } else if (form.lane === 'ints' && form.entries === null) {
      const [least, greatest] = width === 4 ? [-(2 ** 31), 2 ** 31 - 1] : [base, base + 2 ** (width * 8) - 1];
      const verdict = this.verdictOn(form, least, greatest, count);
      if (verdict !== undefined) return flagVector(count, verdict, valid);
      flags = machine.take(count);
      machine.steps.between(
        flags,
        data,
        width,
        Math.max(this.low, least) - base,
        Math.min(this.high, greatest) - base,
        count,
      );
    } else {
      this.constant ??= new Constant(machine, value, this.kind);
      return compare(machine, comparison, vector, this.constant.vector(count));
    }
    return flagVector(count, comparison === 'ne' ? negated(machine, flags, count) : flags, valid);
  }

  /** The flags of ints within some bounds, if all pass or none does. */
  verdictOn(form: Form, least: number, greatest: number, count: number): number | undefined {
    if (this.form === null || !form.hasUnit(this.form)) this.convert(form);
    const { machine, low, high } = this;
    const isOutside = low > high || greatest < low || least > high;
    if (!isOutside && (least < low || greatest > high)) return undefined;
    return isOutside === (this.comparison === 'ne') ? spelledOut(machine, ALL, count) : machine.zeros(count);
  }

  private convert(form: Form): void {
    const { comparison } = this;
    const value = typeof this.value === 'boolean' ? Number(this.value) : (this.value as Exact);
    const isPlain = typeof value === 'number' && (!Number.isFinite(value) || form.hasUnit({ step: 1, scale: 0 }));
    const [floor, isExact] = isPlain ? [Math.floor(value), value % 1 === 0] : inUnit(toDecimal(value)!, form);
    const [below, above] = [Number(floor), Number(floor) + Number(!isExact)];
    this.low = comparison === 'lt' || comparison === 'le' ? -Infinity : comparison === 'gt' ? below + 1 : above;
    this.high = comparison === 'gt' || comparison === 'ge' ? Infinity : comparison === 'lt' ? above - 1 : below;
    if (Number.isNaN(below)) [this.low, this.high] = [1, 0];
    this.form = form;
  }
}
