import type { Nature, PlannedTerm, Term } from '../expressions/term.js';
import { type Measure, type MeasureName, type Node, POSITION, type QueryPlan } from './plan.js';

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
  readonly externals: unknown[] = [];
  private readonly measures: Measure[] = [];
  private readonly slots = new Map<unknown, number>();
  private readonly spellings = new Map<string, number>();

  /** Gives its id. */
  node(node: Node): number {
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
    this.terms[id] ??= { operation: 'column', args: NONE, value: name, nature, mayFail, id, node, inputs, slot };
    return this.terms[id];
  }

  /** Like a term that is no column, but on other operands. */
  applied({ operation, value: given, nature }: Term, args: readonly PlannedTerm[], place?: number): PlannedTerm {
    const slot = operation === 'map' ? (place ?? this.external(given)) : -1;
    const value = operation === 'map' ? undefined : given;
    const spelt =
      typeof value === 'object' ? `#${this.external(value)}` : `${typeof value} ${Object.is(value, -0) ? '-0' : value}`;
    const id = this.once(
      `${operation} ${nature.kind} ${args.map((arg) => arg.id)} ${slot} ${spelt}`,
      () => this.terms.length,
    );
    const mayFail = failsItself(operation, nature) || args.some((arg) => arg.mayFail);
    this.terms[id] ??= { operation, args, value, nature, mayFail, id, node: -1, inputs: NONE, slot };
    return this.terms[id];
  }

  finish(outputs: readonly PlannedTerm[]): Planned {
    const { terms, nodes, measures, externals } = this;
    return { plan: { terms, nodes, measures, outputs }, externals };
  }

  private once(spelling: string, make: () => number): number {
    if (!this.spellings.has(spelling)) this.spellings.set(spelling, make());
    return this.spellings.get(spelling)!;
  }
}

function failsItself(operation: Term['operation'], { kind }: Nature): boolean {
  if (operation === 'constant' || operation === 'choose' || operation === 'orElse') return false;
  return operation === 'toNumber' || kind === 'bigint' || kind === 'unknown';
}
