import type { Inquiry } from '../../../checks/branching/describing.js';
import { type Step, Trace } from '../../../checks/branching/trace.js';
import { Expression } from '../expression.js';
import { ANY_COLUMN, type Test, testsIn } from './tests-in-text.js';

// Expressions have methods, which no stand-in has. So replays alone miss a test of a variable that a method is called on,
// and they never hit on the `'x'` of `r.s === 'x'`. Nor can they tell `r.a.gt(0) ?? constant(true)`, which is a mistake,
// from the same on a condition that may be undefined. The callback's text settles all three.

/** The expression that a callback branches on, if there is one. */
export function review({ text, first, replays, branches }: Inquiry): Step | undefined {
  const { steps } = first;
  const excused = new Set<Step>();
  for (const replay of replays.filter(branches)) {
    const step = steps[replay.replaced];
    if (!(step.operands[0] instanceof Expression) || branches(withoutDefault(replay, first))) return step;
    excused.add(step);
  }

  const receivers = new Set(steps.map(({ operands }) => operands[0]));
  const fatal = new Set(replays.filter(diedOfNull).map(({ replaced }) => steps[replaced]));
  const culprit = ({ step: wanted, isVariable, isComparison }: Test): Step | undefined => {
    const named = steps.filter(({ name }) => (wanted === ANY_COLUMN ? name.includes('.') : name === wanted));
    if (isComparison) return named.find(({ made }) => !receivers.has(made)) ?? named[0];
    // A replay that got past the calls has seen the test too, and found it a harmless guard.
    const called = isVariable ? named.filter(({ made }) => receivers.has(made)) : [];
    return named.find((step) => excused.has(step)) ?? (called.every((step) => fatal.has(step)) ? called[0] : undefined);
  };
  return testsIn(text).map(culprit).find(Boolean);
}

function diedOfNull({ failure }: Trace): boolean {
  return failure?.error instanceof TypeError && failure.error.message.includes('null');
}

/** A replay as if the `constant(true)` or `constant(false)` that it has gained were the stand-in itself. */
function withoutDefault(replay: Trace, first: Trace): Trace {
  const gained = replay.steps.findIndex(({ name }, i) => name !== first.steps[i]?.name);
  const { name, operands } = replay.steps[gained] ?? {};
  if (name !== 'constant' || typeof operands?.[0] !== 'boolean') return replay;
  const steps = replay.steps.map((step, i) => (i === gained ? { ...step, operands: [null] } : step));
  return Object.assign(new Trace(), replay, { steps });
}
