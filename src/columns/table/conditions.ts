import { partsOf, type Term } from '../../engine/tables/plan.js';
import { textOf } from '../../engine/tables/text.js';

// An expression is an object, so `a && b` is just `b`, and `a ? b : c` just `b`. What gives that away is a condition
// that a callback has got hold of, and that its result lacks.

/** Those of the callback that is running. */
let held: Set<Term> | null = null;

/** What `map` gives may be a condition too. */
export function noteCondition(term: Term): void {
  if ((term.kind === 'boolean' || term.kind === 'unknown') && term.relation !== null) held?.add(term);
}

/** Runs a callback, and refuses its result if that has lost a condition. */
export function withConditions<R>(operator: string, call: () => R, termsOf: (result: R) => Iterable<Term>): R {
  const outer = held;
  const own = new Set<Term>();
  held = own;
  let result: R;
  try {
    result = call();
  } finally {
    held = outer;
  }
  const used = own.size === 0 ? own : partsOf(termsOf(result));
  const lost = [...own].reverse().find((term) => !used.has(term));
  if (lost === undefined) return result;
  throw new TypeError(
    `${operator}: the callback does not use ${textOf(lost)}. JavaScript's &&, ||, ! and ? : cannot work on ` +
      'expressions: use and, or, not and choose',
  );
}
