import { ALL, AND_NOT, OR } from '../machine/protocol.js';
import { both, combined, falseRows, negated, nullVector, trueRows, type Vector } from '../machine/vector.js';
import type { Chunk } from '../storage/chunk.js';
import { compute } from './compute.js';
import type { Context, TermScope } from './scope.js';
import type { PlannedTerm } from './term.js';

/** Computes terms on some rows, each when it is first asked for. Nothing here recurses, since a term may be of any depth. */
export abstract class Evaluator implements TermScope {
  count = 0;
  abstract readonly expected: number;
  readonly needed = ALL;

  constructor(readonly context: Context) {}

  abstract chunkOf(term: PlannedTerm): Chunk | null;
  /** What was kept of a term, for the present rows. */
  abstract find(term: PlannedTerm): Vector | undefined;
  abstract keep(term: PlannedTerm, vector: Vector): void;
  /** The terms that have to be computed before this one can be. */
  abstract operandsOf(term: PlannedTerm): readonly PlannedTerm[];
  abstract column(term: PlannedTerm, scope: TermScope): Vector;

  get(root: PlannedTerm): Vector {
    const found = this.find(root);
    if (found !== undefined) return found;
    if (root.mayFail) return new GuardedScope(this).resolve(root);
    const pending = [root];
    for (;;) {
      const term = pending[pending.length - 1];
      const missing = this.operandsOf(term).find(this.isMissing, this);
      if (missing !== undefined) {
        pending.push(missing);
        continue;
      }
      const vector = this.evaluate(term, this);
      this.keep(term, vector);
      if (pending.pop() === root) return vector;
    }
  }

  evaluate(term: PlannedTerm, scope: TermScope): Vector {
    return term.operation === 'column' ? this.column(term, scope) : compute(scope, term);
  }

  /** A stored column or a constant is left to the operation, which may not need it. */
  private isMissing(term: PlannedTerm): boolean {
    return this.operandsOf(term).length > 0 && this.find(term) === undefined;
  }
}

/** A term, and flags for the rows on which it is wanted. */
type Want = [term: PlannedTerm, rows: number];

const GUARDS: readonly string[] = ['and', 'or', 'orElse', 'choose'];

/**
 * Computes a term that may fail. As with `&&`, `||`, `??` and `? :`, a first operand guards the others, so each part is
 * computed only for the rows that need it. Parts are visited from the highest id down, so all who want one have said so
 * before its turn, and however often it is shared it is computed once.
 */
class GuardedScope implements TermScope {
  readonly context: Context;
  readonly count: number;
  readonly expected: number;
  needed = ALL;
  /** What was computed for some rows only. */
  private readonly partial = new Map<PlannedTerm, [vector: Vector, rows: number]>();

  constructor(private readonly outer: Evaluator) {
    ({ context: this.context, count: this.count, expected: this.expected } = outer);
  }

  get(term: PlannedTerm): Vector {
    return term.mayFail ? (this.outer.find(term) ?? this.partial.get(term)![0]) : this.outer.get(term);
  }

  chunkOf(term: PlannedTerm): Chunk | null {
    return this.outer.chunkOf(term);
  }

  resolve(root: PlannedTerm): Vector {
    const tasks = [this.visit([root, ALL])];
    while (tasks.length > 0) {
      const step = tasks[tasks.length - 1].next();
      if (step.done) tasks.pop();
      else tasks.push(this.visit(step.value));
    }
    return this.get(root);
  }

  /** Yields each guard that has to be known before it can go on. */
  private *visit(first: Want): Generator<Want, void> {
    const { outer } = this;
    const wants = [first];
    const order: Want[] = [];
    while (wants.length > 0) {
      const [term, wanted] = wants.pop()!;
      const rows = this.rowsToCompute(term, wanted);
      if (rows === null) continue;
      order.push([term, rows]);
      const operands = outer.operandsOf(term);
      const isGuarded = GUARDS.includes(term.operation) && operands.some((operand, i) => i > 0 && operand.mayFail);
      if (isGuarded && operands[0].mayFail) yield [operands[0], rows];
      for (const [i, operand] of operands.entries()) {
        if (operand.mayFail) this.want(wants, operand, isGuarded && i > 0 ? this.guarded(term, i, rows) : rows);
      }
    }
    for (const [term, rows] of order.reverse()) {
      this.needed = rows;
      const vector = outer.evaluate(term, this);
      if (rows === ALL) outer.keep(term, vector);
      else this.partial.set(term, [vector, rows]);
    }
  }

  /** Keeps the list in order of id, with each term once. */
  private want(wants: Want[], term: PlannedTerm, rows: number): void {
    let place = wants.length;
    while (place > 0 && wants[place - 1][0].id > term.id) place--;
    if (wants[place - 1]?.[0] === term) wants[place - 1][1] = this.union(wants[place - 1][1], rows);
    else wants.splice(place, 0, [term, rows]);
  }

  /** Gives `null` if it has been computed for all the wanted rows, and otherwise those and the ones that it has. */
  private rowsToCompute(term: PlannedTerm, wanted: number): number | null {
    const {
      context: { machine },
      count,
    } = this;
    if (this.outer.find(term) !== undefined) return null;
    if (wanted === ALL) return ALL;
    if (!this.partial.has(term)) this.partial.set(term, [nullVector(machine, count), machine.zeros(count)]);
    const [, done] = this.partial.get(term)!;
    return machine.steps.countFlags(combined(machine, AND_NOT, wanted, done, count), count) === 0
      ? null
      : this.union(wanted, done);
  }

  private union(a: number, b: number): number {
    return a && b && combined(this.context.machine, OR, a, b, this.count);
  }

  /** The rows that the first operand leaves to the one in some place. */
  private guarded({ operation, args }: PlannedTerm, place: number, rows: number): number {
    const {
      context: { machine },
      count,
    } = this;
    const first = this.get(args[0]);
    if (operation === 'orElse') return both(machine, negated(machine, first.valid, count), rows, count);
    // One of another kind is refused when the operation is computed.
    if (first.form.kind !== 'boolean' && first.form.kind !== 'null') return machine.zeros(count);
    const settled = (operation === 'and' ? falseRows : trueRows)(machine, first);
    return both(
      machine,
      operation === 'choose' && place === 1 ? settled : negated(machine, settled, count),
      rows,
      count,
    );
  }
}
