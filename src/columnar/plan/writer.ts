import { Plan as Equality } from '../../comparers/plan.js';
import type { Nature, PlannedTerm, Term } from '../expressions/term.js';
import { type KeyPass, type Measure, type MeasureName, type Node, POSITION, type QueryPlan } from './plan.js';

const NONE: readonly never[] = [];

/** A plan, and what lies beside it. */
export interface Planned {
  readonly plan: QueryPlan;
  readonly externals: readonly unknown[];
}

/** Puts a plan together. Terms that are written alike become one, so that they are computed once. */
export class PlanWriter {
  readonly nodes: Node[] = [];
  readonly terms: PlannedTerm[] = [];
  readonly conditions: PlannedTerm[][] = [];
  readonly passes: KeyPass[] = [];
  readonly externals: unknown[] = [];
  readonly measures: Measure[] = [];
  private readonly slots = new Map<unknown, number>();
  private readonly spellings = new Map<string, number>();

  /** Gives its id. */
  node(node: Node): number {
    this.conditions.push([]);
    return this.nodes.push(node) - 1;
  }

  /** Lays something beside the plan, and gives its slot. */
  external(value: unknown): number {
    if (!this.slots.has(value)) this.slots.set(value, this.externals.push(value) - 1);
    return this.slots.get(value)!;
  }

  /** Gives the slot for a column of a summary. */
  measure(name: MeasureName, q = 0, comparer?: object): number {
    const slot = comparer === undefined ? -1 : this.external(comparer);
    return this.once(`${name} ${q} ${slot}`, () => this.measures.push({ name, q, comparer: slot }) - 1);
  }

  column(
    node: number,
    name: string,
    nature: Nature,
    inputs: readonly (PlannedTerm | null)[],
    slot = POSITION,
  ): PlannedTerm {
    const { type } = this.nodes[node];
    // These two give the values of their inputs as those come. All others give stored ones.
    const mayFail =
      type === 'concat' ? inputs.some((input) => input?.mayFail) : type === 'join' && inputs[0]?.mayFail === true;
    const id = this.once(`${node} ${slot} ${inputs.map((input) => input?.id)}`, () => this.terms.length);
    this.terms[id] ??= {
      operation: 'column',
      args: NONE,
      value: name,
      nature,
      mayFail,
      id,
      node,
      inputs,
      lowest: node,
      highest: node,
      slot,
    };
    return this.terms[id];
  }

  /** Like a term that is no column, but on other operands. `place` is its slot, if it has one already. */
  applied({ operation, value: given, nature }: Term, args: readonly PlannedTerm[], place = -1): PlannedTerm {
    const isBeside = typeof given === 'function' || given instanceof Equality;
    const slot = isBeside ? this.external(given) : place;
    const value = isBeside ? undefined : given;
    const isShortList = Array.isArray(value) && operation !== 'isIn';
    const spelt =
      typeof value === 'object' && !isShortList
        ? `#${this.external(value)}`
        : `${typeof value} ${Object.is(value, -0) ? '-0' : value}`;
    const id = this.once(
      `${operation} ${nature.kind} ${args.map((arg) => arg.id)} ${slot} ${spelt}`,
      () => this.terms.length,
    );
    let [mayFail, lowest, highest] = [failsItself(operation, nature), Infinity, -1];
    for (const arg of args) {
      // The kind of a `map`'s results is checked where they are used.
      mayFail ||= arg.mayFail || arg.nature.kind === 'unknown';
      lowest = Math.min(lowest, arg.lowest);
      highest = Math.max(highest, arg.highest);
    }
    this.terms[id] ??= { operation, args, value, nature, mayFail, id, node: -1, inputs: NONE, lowest, highest, slot };
    return this.terms[id];
  }

  finish(outputs: readonly PlannedTerm[]): Planned {
    const { terms, nodes, conditions, passes, measures, externals } = this;
    return { plan: { terms, nodes, conditions, passes, measures, outputs }, externals };
  }

  private once(spelling: string, make: () => number): number {
    if (!this.spellings.has(spelling)) this.spellings.set(spelling, make());
    return this.spellings.get(spelling)!;
  }
}

function failsItself(operation: Term['operation'], { kind }: Nature): boolean {
  if (operation === 'constant' || operation === 'choose' || operation === 'orElse') return false;
  return operation === 'toNumber' || operation === 'toDecimal' || kind === 'bigint' || kind === 'unknown';
}
