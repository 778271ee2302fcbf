import { NULLS } from '../storage/form.js';
import { inOneLane, widened } from './convert.js';
import { EntryJoiner } from './entry-joiner.js';
import type { Machine } from './machine.js';
import { ALL } from './protocol.js';
import { blank, spelledOut, Vector } from './vector.js';

/** The row `ABSENT` lies in this much room before the others. */
const MARGIN = 64;

/** How much room to make for `count` things, of which there may be `expected` in the end. Untouched room costs nothing. */
export function roomFor(count: number, expected: number): number {
  return Math.ceil(expected <= count ? count : Math.min(Math.max(expected * 1.05, count * 2), count * 2 ** 12));
}

/** Collects vectors of one kind into one, which stays in the machine. Its form widens as far as their values need. */
export class VectorBuffer {
  /** What it holds. */
  vector: Vector = new Vector(NULLS, 0, 0);
  private capacity = 0;
  private dataBytes = 0;
  /** Where its flags lie, once it has needed any. */
  private flags = 0;
  private joiner: EntryJoiner | null = null;

  constructor(private readonly machine: Machine) {}

  /** @param expected A guess at the rows in all. */
  append(given: Vector, expected: number): void {
    const { machine } = this;
    const { count } = given;
    if (count === 0) return;
    const start = this.vector.count;
    if (start + count > this.capacity)
      this.grow(Math.max(roomFor(start + count, expected), Math.ceil(this.capacity * 1.5)));
    const added = this.conform(given);
    const { form, data, valid, low, high } = this.vector;
    machine.copy(data + start * form.width, added.data, count * form.width);
    if (valid !== ALL) machine.copy(valid + start, spelledOut(machine, added.valid, count), count);
    // The row before the first is read for `ABSENT`, so it has to be a real code within the bounds.
    if (start === 0) machine.copy(data - form.width, data, form.width);
    const bounds = start === 0 ? [added.low, added.high] : [Math.min(low, added.low), Math.max(high, added.high)];
    this.vector = new Vector(form, start + count, data, valid, bounds[0], bounds[1]);
  }

  /** Replaces the rows that a register lists. */
  put(given: Vector, rows: number): void {
    const { machine } = this;
    const added = this.conform(given);
    const { form, count, data, valid, low, high } = this.vector;
    machine.steps.scatter(form.width, data, added.data, rows, added.count);
    if (valid !== ALL)
      machine.steps.scatter(1, valid, spelledOut(machine, added.valid, added.count), rows, added.count);
    this.vector = new Vector(form, count, data, valid, Math.min(low, added.low), Math.max(high, added.high));
  }

  /** Starts again, in the memory that it has. */
  clear(): void {
    this.vector = new Vector(NULLS, 0, this.vector.data);
    this.joiner = null;
  }

  /** Changes its own form until that suits a vector, and gives the vector in it. */
  private conform(vector: Vector): Vector {
    const { machine } = this;
    let [own, added] = [this.vector, vector];
    if (own.count === 0) own = added.like(0, own.data, own.valid);
    else if (added.form.kind === 'null') added = blank(machine, own, added);
    else if (own.form.kind === 'null') own = blank(machine, added, own);
    else if (!own.form.equals(added.form)) [own, added] = this.unify(own, added);
    const bytes = this.capacity * own.form.width;
    let { data } = this.vector;
    if (bytes > this.dataBytes) [data, this.dataBytes] = [machine.allocate(bytes + MARGIN, false) + MARGIN, bytes];
    if (own.data !== data && own.count > 0) {
      machine.copy(data, own.data, own.count * own.form.width);
      machine.copy(data - own.form.width, data, own.form.width);
    }
    let { valid } = own;
    if (valid === ALL && added.valid !== ALL) {
      this.flags ||= machine.allocate(this.capacity + MARGIN, true) + MARGIN;
      valid = this.flags;
      machine.fill(valid, 1, own.count);
    }
    this.vector = own.like(own.count, data, valid);
    return added;
  }

  private unify(own: Vector, added: Vector): [Vector, Vector] {
    const { machine } = this;
    const pair = inOneLane(machine, own, added);
    if (pair !== null) return pair;
    if (own.form.entries !== null && own.form.entries === added.form.entries)
      return [widened(machine, own), widened(machine, added)];
    this.joiner ??= new EntryJoiner();
    return [this.joiner.recode(machine, own), this.joiner.recode(machine, added)];
  }

  private grow(capacity: number): void {
    const { machine, vector } = this;
    const valid =
      vector.valid && machine.lengthen(vector.valid - MARGIN, vector.count + MARGIN, capacity + MARGIN, false) + MARGIN;
    this.vector = vector.like(vector.count, vector.data, valid);
    [this.capacity, this.flags] = [capacity, valid];
  }
}
