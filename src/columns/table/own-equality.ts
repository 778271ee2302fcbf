import { flatPlanOf } from '../../columnar/keys/flat-equality.js';
import { ValueIndex } from '../../columnar/keys/value-index.js';
import { isEqualityComparer } from '../../comparers/equality.js';
import { isDefaultOrder } from '../../comparers/order.js';
import type { Comparer } from '../../comparers/types.js';

/** A search of what a collection holds now, by the collection's own comparer. `undefined` if the default equality will do. */
export function lookupOf(values: Iterable<unknown>): ((value: unknown) => boolean) | undefined {
  const { comparer } = values as { comparer?: Partial<Comparer<unknown>> };
  // A comparer of strings both hashes and orders, and the two agree.
  if (isEqualityComparer(comparer)) {
    const plan = flatPlanOf('isIn', comparer);
    if (plan.kind === 'default') return undefined;
    const index = new ValueIndex(plan);
    for (const value of values) index.idOf(value, true);
    return (value) => index.idOf(value, false) >= 0;
  }
  if (typeof comparer?.compare !== 'function' || isDefaultOrder(comparer.compare)) return undefined;
  const compare = (a: unknown, b: unknown): number => comparer.compare!(a, b);
  const sorted = [...values].sort(compare);
  return (value) => {
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      const order = compare(sorted[middle], value);
      if (order === 0) return true;
      if (order < 0) low = middle + 1;
      else high = middle;
    }
    return false;
  };
}
