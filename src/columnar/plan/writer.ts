import { Plan as Equality } from '../../comparers/plan.js';
import type { Nature, PlannedTerm, Term } from '../expressions/term.js';
import { type KeyPass, type Measure, type Node, POSITION, type QueryPlan } from './plan.js';
import type { WrittenMeasure } from './query.js';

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

  /** Gives the slot for a column of a summary or a window. */
  measure({ name, q = 0, comparer, frame }: WrittenMeasure): number {
    const slot = comparer === undefined ? -1 : this.external(comparer);
    const spelling = `${name} ${q} ${slot} ${frame && Object.values(frame)}`;
    if (!this.spellings.has(spelling))
      this.spellings.set(spelling, this.measures.push({ name, q, comparer: slot, frame }) - 1);
    return this.spellings.get(spelling)!;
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
    const id = this.idOf(`${node} ${slot}`, inputs);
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
    const id = this.idOf(`${operation} ${nature.kind} ${slot} ${spelt}`, args);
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

  /** That of the term with this spelling and these parts, or the next. */
  private idOf(head: string, parts: readonly (PlannedTerm | null)[]): number {
    let spelling = `:${head}`;
    for (const part of parts) spelling = `${part === null ? '' : part.id},${spelling}`;
    const known = this.spellings.get(spelling);
    if (known === undefined) this.spellings.set(spelling, this.terms.length);
    return known ?? this.terms.length;
  }
}

function failsItself(operation: Term['operation'], { kind }: Nature): boolean {
  if (operation === 'constant' || operation === 'choose' || operation === 'orElse') return false;
  return operation === 'toNumber' || operation === 'toDecimal' || kind === 'bigint' || kind === 'unknown';
}
