import { planOfGiven } from '../../comparers/equality.js';
import { hashNumber, hashString } from '../../comparers/hashing.js';
import { Plan } from '../../comparers/plan.js';
import { type Exact, orderValues, toNumber } from '../storage/exact.js';
import { asLatin1 } from '../storage/text.js';

/** Numbers, decimals and bigints that are equal have the same nearest number. */
function hashOf(value: unknown): number {
  if (typeof value === 'string') return hashString(value);
  if (typeof value === 'number') return hashNumber(value);
  return ArrayBuffer.isView(value) ? hashString(asLatin1(value as Uint8Array)) : hashNumber(toNumber(value as Exact));
}

/** The default equality, for decoded values of one kind. The keys of tables are no others, so they need no more of it. */
export const flatPlan: Plan = /* @__PURE__ */ new Plan('default', hashOf, (a, b) => orderValues(a, b) === 0);

/** A user's comparer has one plan, by which a join knows an index that serves it. */
const plans = /* @__PURE__ */ new WeakMap<object, Plan>();

/** Checks the comparer of a table's key. */
export function flatPlanOf(operator: string, comparer: unknown): Plan {
  if (comparer === undefined || comparer === null) return flatPlan;
  const plan = plans.get(comparer) ?? planOfGiven(operator, comparer);
  plans.set(comparer, plan);
  return plan;
}
