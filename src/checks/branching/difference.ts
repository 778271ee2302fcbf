import { describe } from '../describe.js';
import type { Trace } from './trace.js';

// With a stand-in for one placeholder, straight code throws, or gives its result less some part. Code that branches gains
// a part, or changes a field that did not have the placeholder.

/** A placeholder or a plain value, as a run gave it. */
interface Part {
  /** Equal for parts that are written alike, in any run. */
  readonly id: number;
  readonly label: string;
  readonly operands: readonly Part[];
  weights?: Map<Part, number>;
}

/** Compares the replays of one callback with its first run. */
export class TraceComparison {
  private readonly ids = new Map<string, number>();
  /** The places of plain values that differ from call to call, as `new Date()` does. */
  private readonly unsteady = new Set<string>();
  private readonly holes = new Set<unknown>([null, undefined]);
  private readonly parts = new Map<unknown, Part>();
  /** Of the first run: its result, and each of its steps. */
  private readonly fields: Map<string, Part>;
  private readonly replaceable: Part[];
  /** Whether two calls with no stand-in agree. If not, nothing can be learnt from a difference. */
  readonly isPure: boolean;

  constructor(
    private readonly first: Trace,
    control: Trace,
  ) {
    const again = new Set(control.uses());
    // What was made outside the callback is known by its identity.
    for (const value of first.uses()) {
      if (typeof value === 'object' && again.has(value)) this.parts.set(value, this.part(`#${this.ids.size}`, []));
    }
    const own = new Set<unknown>(first.steps.map(({ made }) => made));
    for (const [i, { name, operands }] of first.steps.entries()) {
      for (const [place, operand] of operands.entries()) {
        const isSteady = own.has(operand) || describe(operand) === describe(control.steps[i]?.operands[place]);
        if (!isSteady) this.unsteady.add(`${name} ${place}`);
      }
    }
    this.fields = this.fieldsOf(first);
    this.replaceable = first.steps.map(({ made }) => this.parts.get(made)!);
    const fields = this.fieldsOf(control);
    this.isPure =
      control.failure === undefined && [...this.fields].every(([name, { id }]) => fields.get(name)?.id === id);
  }

  branches(replay: Trace): boolean {
    const { steps } = this.first;
    const { made } = steps[replay.replaced];
    // Any use of a stand-in throws, so that tells only of a placeholder that no other was made from.
    if (replay.failure !== undefined) {
      return replay.failure.error instanceof TypeError && !steps.some(({ operands }) => operands.includes(made));
    }
    const fields = this.fieldsOf(replay);
    for (const name of new Set([...this.fields.keys(), ...fields.keys()])) {
      const [before, after] = [this.fields.get(name), fields.get(name)];
      if (before?.id === after?.id) continue;
      if (before === undefined) return true;
      before.weights ??= weightsOf(before);
      const held = before.weights;
      if (!held.has(this.replaceable[replay.replaced]) || (after && !isLess(weightsOf(after), held))) return true;
    }
    return false;
  }

  private fieldsOf(trace: Trace): Map<string, Part> {
    for (const { name, operands, made } of trace.steps) {
      // A helper may take a stand-in for a plain value, and make a constant of it.
      if (operands.length === 1 && operands[0] === null) this.holes.add(made);
      else this.parts.set(made, this.part(name, operands));
    }
    const present = trace.fields().filter(([, value]) => !this.holes.has(value));
    return new Map(present.map(([name, value]) => [name, this.part('', Array.isArray(value) ? value : [value])]));
  }

  private part(label: string, values: readonly unknown[]): Part {
    const operands = values.flatMap((value, place) => {
      if (this.holes.has(value)) return [];
      return (
        this.parts.get(value) ?? this.part(this.unsteady.has(`${label} ${place}`) ? '=' : `=${describe(value)}`, [])
      );
    });
    const spelling = `${operands.map(({ id }) => id)} ${label}`;
    if (!this.ids.has(spelling)) this.ids.set(spelling, this.ids.size);
    return { id: this.ids.get(spelling)!, label, operands };
  }
}

/** How often each part would stand in a field that was written out. An operand has a lower id than its user. */
function weightsOf(field: Part): Map<Part, number> {
  const all = new Set([field]);
  for (const { operands } of all) for (const operand of operands) all.add(operand);
  const weights = new Map([[field, 1]]);
  for (const part of [...all].sort((a, b) => b.id - a.id)) {
    for (const operand of part.operands) weights.set(operand, (weights.get(operand) ?? 0) + weights.get(part)!);
  }
  return weights;
}

/** Whether it has fewer of some label, and more of none. */
function isLess(weights: ReadonlyMap<Part, number>, others: ReadonlyMap<Part, number>): boolean {
  const spare = new Map<string, number>();
  for (const [{ label }, weight] of others) spare.set(label, (spare.get(label) ?? 0) + weight);
  for (const [{ label }, weight] of weights) spare.set(label, (spare.get(label) ?? 0) - weight);
  return [...spare.values()].every((left) => !(left < 0)) && [...spare.values()].some((left) => left !== 0);
}
