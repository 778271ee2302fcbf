import { wrongType } from '../checks/arguments.js';
import { checkSynchronous, unpromised } from '../checks/promises.js';
import { checkedHash, defaultEquals, defaultHash } from './default-equality.js';
import { type AnyComparer, builtInPlan, comparerOf, type Equality, Plan } from './plan.js';

export const defaultPlan: Plan = /* @__PURE__ */ new Plan('default', defaultHash, defaultEquals);
export const defaultEqualityComparer: AnyComparer = /* @__PURE__ */ comparerOf(defaultPlan);

export function isEqualityComparer(value: unknown): value is AnyComparer {
  const candidate = value as Partial<AnyComparer> | null | undefined;
  return typeof candidate?.equals === 'function' && typeof candidate.hashCode === 'function';
}

/** Checks a comparer argument. As in .NET, leaving it out or passing `null` means the default. */
export function toEqualityComparer<T>(
  operation: string,
  comparer: Equality<T> | undefined,
  argument = 'comparer',
): Equality<T> {
  if (comparer === undefined || comparer === null) return defaultEqualityComparer;
  checkEqualityComparer(operation, argument, comparer);
  return comparer;
}

export function checkEqualityComparer(operation: string, argument: string, comparer: unknown): void {
  if (!isEqualityComparer(comparer)) {
    throw wrongType(operation, argument, 'an object with equals(a, b) and hashCode(value)', comparer);
  }
  checkSynchronous(operation, 'equals', comparer.equals);
  checkSynchronous(operation, 'hashCode', comparer.hashCode);
}

/** Calls a comparer that may be a user's. */
export function areEqual<T>(comparer: Equality<T>, a: T, b: T): boolean {
  return Boolean(unpromised('equals', comparer.equals(a, b)));
}

/** Checks a comparer argument, and gives what an engine needs of it. */
export function toPlan(operation: string, comparer: unknown, argument?: string): Plan {
  return isNullish(comparer) ? defaultPlan : planOfGiven(operation, comparer, argument);
}

/** The same for one that is there. */
export function planOfGiven(operation: string, comparer: unknown, argument = 'comparer'): Plan {
  const plan = builtInPlan(comparer as object);
  if (plan === undefined) checkEqualityComparer(operation, argument, comparer);
  return plan ?? customPlan(comparer as AnyComparer);
}

/** As in .NET, a user's `hashCode` never sees a null key: that hashes to 0. */
function customPlan(comparer: AnyComparer): Plan {
  return new Plan(
    'custom',
    (key) => (isNullish(key) ? 0 : checkedHash(comparer.hashCode(key))),
    (a, b) => (a === b && isNullish(a)) || areEqual(comparer, a, b),
  );
}

export function isNullish(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}
