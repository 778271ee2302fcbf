import { settled } from '../promises.js';

// Guards the predicates and key selectors of the operators whose loops do not look for a promise themselves.

type Callback = (item: unknown, index?: number) => unknown;

const PREDICATE = /^(any|count|longCount|(first|last|single)(OrDefault)?|sum|average|min|max)$/;
const KEY = /^((group|count|aggregate|distinct|distinctLast|order|then)By(Descending)?|toLookup)$/;
const SECOND_KEY = /^(union|intersect|except)By$/;
const JOIN = /^(join|(left|right|full|group|semi|anti|explain)Join)$/;

/** `unionBy` merges a chain of calls that have one selector, so it has to get one guard for it too. */
const KEY_GUARDS = /* @__PURE__ */ new WeakMap<Callback, Callback>();

/** The arguments for an operator that awaits nothing. An `async` function is left for the operator to refuse. */
export function refusePromises(operator: string, values: readonly unknown[]): unknown[] {
  const keys = KEY.test(operator) ? [0] : SECOND_KEY.test(operator) ? [1] : JOIN.test(operator) ? [1, 2] : [];
  return values.map((value, position) => {
    if (typeof value !== 'function' || Symbol.toStringTag in value) return value;
    const callback = value as Callback;
    if (position === 0 && PREDICATE.test(operator)) {
      const name = `${operator}: the callback`;
      const guard: Callback = (item, index) => settled(name, callback(item, index), item);
      // `last` looks at the length of its predicate.
      return Object.defineProperty(guard, 'length', { value: callback.length });
    }
    if (!keys.includes(position)) return value;
    if (!KEY_GUARDS.has(callback)) KEY_GUARDS.set(callback, (item) => settled('A key selector', callback(item), item));
    return KEY_GUARDS.get(callback);
  });
}
