import type { Plan } from '../../comparers/plan.js';
import { widened } from '../machine/convert.js';
import type { Machine } from '../machine/machine.js';
import { both, type Vector } from '../machine/vector.js';
import { KeyPart } from './key-part.js';

/** It has this many bits for each key while that stays in the cache, and never fewer than the last. */
const BITS_PER_KEY = 256;
const CACHED_BITS = 2 ** 23;
const MIN_BITS_PER_KEY = 16;
const MAX_BITS = 2 ** 30;

/** Tells most values that are not among some keys. It is exact for ints that lie close together, and a Bloom filter for others. */
export class KeyFilter {
  private readonly part: KeyPart;
  private readonly bits: number;
  private readonly marks: number;

  /** @param rows How many keys it will be given. */
  constructor(
    private readonly machine: Machine,
    plan: Plan,
    private readonly rows: number,
  ) {
    const wanted = Math.max(Math.min((rows + 64) * BITS_PER_KEY, CACHED_BITS), rows * MIN_BITS_PER_KEY);
    this.part = new KeyPart(machine, plan);
    this.bits = Math.ceil(Math.log2(Math.min(wanted, MAX_BITS)));
    this.marks = machine.allocate(2 ** this.bits / 8, true);
  }

  add(vector: Vector): void {
    const { machine, rows } = this;
    const [low] = this.part.fieldsOf(vector, false, { rows, areDistinct: false });
    if (low !== null) machine.steps.mark(this.marks, this.bits, widened(machine, low).data, vector.count);
  }

  /** Flags for the rows that may be among the keys. A null is not. */
  test([vector]: readonly Vector[]): number {
    const { machine } = this;
    const { count, valid } = vector;
    const [low] = this.part.fieldsOf(vector, false, null);
    if (low === null) return machine.zeros(count);
    const flags = machine.take(count);
    machine.steps.findMarks(flags, this.marks, this.bits, low.data, low.form.width, low.form.base, count);
    return both(machine, flags, valid, count);
  }
}
