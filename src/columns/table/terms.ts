import { wrongType } from '../../checks/arguments.js';
import { kindOfValue, resultKind } from '../../columnar/plan/kinds.js';
import type { Leaf, Operation, Relation, Term } from '../../columnar/plan/plan.js';
import { textOf } from '../../columnar/plan/text.js';
import { instantOf } from '../../columnar/storage/exact-dates.js';

// Makes the terms of a plan, and checks them as it does.

export function constantTerm(operation: string, argument: string, value: unknown): Term {
  const kind = kindOfValue(value);
  if (kind === 'other' || value === undefined) {
    throw wrongType(operation, argument, 'an expression, or a number, bigint, string, boolean or date', value);
  }
  const plain = kind === 'date' ? instantOf(value as Date) : value;
  return { operation: 'constant', args: [], value: plain, kind, scale: -1, relation: null, mayFail: false };
}

export function applied(operation: Operation, args: readonly Term[], value?: unknown): Term {
  const relation = args.find((arg) => arg.relation !== null)?.relation ?? null;
  for (const arg of args) checkOwner(operation, arg, relation);
  const kind = resultKind(
    operation,
    args,
    args.map((arg) => arg.kind),
  );
  const picks = operation === 'choose' || operation === 'orElse';
  const scale = picks ? Math.max(...args.map((arg) => arg.scale)) : -1;
  const failsItself = operation === 'toNumber' || (!picks && (kind === 'bigint' || kind === 'unknown'));
  return { operation, args, value, kind, scale, relation, mayFail: failsItself || args.some((arg) => arg.mayFail) };
}

export function checkOwner(operation: string, term: Term, relation: Relation | null): void {
  if (term.relation === null || term.relation === relation) return;
  throw new TypeError(
    `${operation}: ${textOf(term)} belongs to another table, or to another step of this query. ` +
      "Use the columns of the callback's own row, and join to reach another table",
  );
}

/** A column of a relation, which is like the first of its `inputs` that there is, unless `more` says otherwise. */
export function leafOf(relation: Relation, name: string, inputs: readonly (Term | null)[], more?: Partial<Leaf>): Leaf {
  const { kind = 'null', scale = -1, oddity } = inputs.find((input) => input !== null) ?? {};
  return { operation: 'column', args: [], value: name, kind, scale, relation, mayFail: false, oddity, inputs, ...more };
}
