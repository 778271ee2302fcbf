import type { Registers } from '../machine/machine.js';
import { ALL_VALID } from '../machine/protocol.js';
import { bothValid, flagVector, type Kind, type Vector } from '../machine/vector.js';
import { resultKind } from '../plan/kinds.js';
import type { Comparison, Leaf, Operation, Term } from '../plan/plan.js';
import { textOf } from '../plan/text.js';
import type { Run } from '../run/run.js';
import { calculate, datePart, toNumbers } from './calculate.js';
import { compare, holds, ValueSet } from './compare.js';
import { Constant } from './constant.js';
import { DistinctValues, Mapping } from './distinct-values.js';
import { choose, connect, falseRows, negated, nullRows, trueRows } from './logic.js';
import { within } from './range.js';

/** Computes terms on one block of rows, each when it is first asked for. */
export abstract class Scope {
  count = 0;
  protected readonly vectors = new Map<number, Vector>();
  /** Flags for the rows whose results will be used. What may fail is not computed on the others. */
  protected needed = ALL_VALID;

  constructor(
    readonly run: Run,
    readonly registers: Registers,
  ) {}

  protected abstract column(leaf: Leaf): Vector;

  get(term: Term): Vector {
    const id = this.run.idOf(term);
    let vector = this.vectors.get(id);
    if (vector === undefined) {
      vector = this.compute(term);
      this.vectors.set(id, vector);
    }
    return vector;
  }

  private compute(term: Term): Vector {
    const { run, registers, count } = this;
    const { space } = run;
    const { operation, args, value } = term;
    if (operation === 'column') return this.column(term as Leaf);
    if (operation === 'constant') {
      return run.stateOf(term, () => new Constant(space.machine)).vector(value, term.kind as Kind, count);
    }
    const range = run.rangeOf(term);
    const flags = range && within(registers, this.get(range.subject), range);
    if (flags !== null) return flags;
    const operands = this.operandsOf(operation, args);
    // The other kinds were checked when the query was written.
    if (args.some(({ kind }) => kind === 'unknown'))
      resultKind(
        operation,
        args,
        operands.map(({ kind }) => kind),
      );
    const [a, b, c] = operands;
    const shared = (): DistinctValues => run.stateOf(term, () => new DistinctValues(space, registers.rows));
    switch (operation) {
      case 'and':
      case 'or':
        return connect(registers, operation === 'and', a, b);
      case 'not':
        return flagVector(count, negated(registers, a.data, count), a.valid);
      case 'isNull':
        return flagVector(count, nullRows(registers, a), ALL_VALID);
      case 'orElse':
        return a.valid === ALL_VALID ? a : orElse(choose(registers, a.valid, a, b, shared), b);
      case 'choose':
        return choose(registers, trueRows(registers, a), b, c, shared);
      case 'eq':
      case 'ne':
      case 'lt':
      case 'le':
      case 'gt':
      case 'ge':
        return this.compare(term, operation, a, b);
      case 'isIn':
        return this.valueSet(term, value as unknown[]).test(registers, a, true);
      case 'map':
        return this.mapping(term, value as (value: unknown) => unknown).apply(registers, this.whereNeeded(a));
      case 'toNumber':
        return toNumbers(registers, term, this.whereNeeded(a));
      case 'year':
      case 'month':
      case 'day':
      case 'startOf':
        return datePart(registers, term, a);
      default:
        return calculate(
          registers,
          term,
          a.kind === 'bigint' ? operands.map((operand) => this.whereNeeded(operand)) : operands,
        );
    }
  }

  /** As with `&&`, `||`, `??` and `? :`, the first operand guards the others. */
  private operandsOf(operation: Operation, args: readonly Term[]): Vector[] {
    const { registers, count } = this;
    const first = this.get(args[0]);
    const guards =
      operation === 'orElse' ||
      ((first.kind === 'boolean' || first.kind === 'null') && ['and', 'or', 'choose'].includes(operation));
    return args.map((arg, i) => {
      if (i === 0 || !arg.mayFail || !guards) return this.get(arg);
      let rows: number;
      if (operation === 'orElse') rows = nullRows(registers, first);
      else if (operation === 'choose' && i === 1) rows = trueRows(registers, first);
      else rows = negated(registers, (operation === 'and' ? falseRows : trueRows)(registers, first), count);
      return new Guarded(this, bothValid(registers, rows, this.needed, count)).get(arg);
    });
  }

  private whereNeeded(vector: Vector): Vector {
    const { registers, needed, count } = this;
    return needed === ALL_VALID
      ? vector
      : vector.like(count, vector.data, bothValid(registers, vector.valid, needed, count));
  }

  /** Strings are compared with a constant once for each entry of their dictionary, or where their bytes lie. */
  private compare(term: Term, comparison: Comparison, a: Vector, b: Vector): Vector {
    const { registers } = this;
    const { operation, value } = term.args[1];
    if (a.kind !== 'string' || b.kind !== 'string' || operation !== 'constant')
      return compare(registers, comparison, a, b);
    if (comparison === 'eq' || comparison === 'ne')
      return this.valueSet(term, [value]).test(registers, a, comparison === 'eq');
    if (!a.entries!.isDictionary) return compare(registers, comparison, a, b);
    return this.mapping(term, (text) => holds(comparison, text, value)).apply(registers, a);
  }

  private valueSet(term: Term, values: readonly unknown[]): ValueSet {
    return this.run.stateOf(term, () => new ValueSet(this.run.space, this.registers, values));
  }

  private mapping(term: Term, convert: (value: unknown) => unknown): Mapping {
    return this.run.stateOf(term, () => new Mapping(this.run.space, this.registers.rows, textOf(term), convert));
  }
}

/** With a fallback that is never null, no row is. */
function orElse(chosen: Vector, fallback: Vector): Vector {
  return fallback.valid === ALL_VALID ? chosen.like(chosen.count, chosen.data, ALL_VALID) : chosen;
}

/** The same rows, of which only some are needed. */
class Guarded extends Scope {
  constructor(
    private readonly outer: Scope,
    needed: number,
  ) {
    super(outer.run, outer.registers);
    this.count = outer.count;
    this.needed = needed;
  }

  override get(term: Term): Vector {
    return term.mayFail ? super.get(term) : this.column(term);
  }

  protected column(term: Term): Vector {
    return this.outer.get(term);
  }
}
