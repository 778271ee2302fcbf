import { wrongType } from '../checks/arguments.js';
import { checkSynchronous } from '../checks/promises.js';
import { byValuePlan } from './by-value.js';
import { byPlan, recordPlan, sequencePlan, tuplePlan } from './composite.js';
import { defaultEqualityComparer, toPlan } from './equality.js';
import { hashShallow, sameValueZero } from './hashing.js';
import { comparerOf, Plan } from './plan.js';
import { dictionaryPlan, setPlan } from './unordered.js';

/**
 * Says which keys are the same. Equal keys must have equal hash codes; any number serves as a hash code.
 *
 * @example
 * ```ts
 * const sameParity: EqualityComparer<number> = { equals: (a, b) => (a - b) % 2 === 0, hashCode: (n) => n & 1 };
 * from([1, 2, 3]).distinct(sameParity).toArray(); // => [1, 2]
 * ```
 */
export interface EqualityComparer<T> {
  equals: (a: T, b: T) => boolean;
  hashCode: (value: T) => number;
}

type Nullable<T> = T | null | undefined;

type EqualityComparers = {
  /**
   * The rule that holds when no comparer is given: primitives as in `Map`; dates, arrays, plain objects and typed
   * arrays by content; objects with `equals` and `hashCode` by those; everything else by reference.
   *
   * @example
   * ```ts
   * EqualityComparer.default.equals({ a: 1, b: [2] }, { b: [2], a: 1 }); // => true
   * ```
   */
  readonly default: EqualityComparer<unknown>;

  /**
   * The rule of `Map` and `Set`: primitives by value, every object by reference.
   *
   * @example
   * ```ts
   * new HashSet([[1], [1]], EqualityComparer.reference).size; // => 2
   * ```
   */
  readonly reference: EqualityComparer<unknown>;

  /**
   * Default equality, except that at any depth a `Set` or `Map` compares by its contents, and any other object by its
   * class and its value: what `toJSON` gives, or else its own fields. An object that shows neither throws a
   * `TypeError`. The one for keys that hold an `ObjectId`, a decimal, a date library's object or a class instance.
   *
   * @example
   * ```ts
   * const visits = [{ page: new URL('file:///a') }, { page: new URL('file:///a') }];
   * from(visits).distinct().count(); // => 2
   * from(visits).distinct(EqualityComparer.byValue).count(); // => 1
   * ```
   */
  readonly byValue: EqualityComparer<unknown>;

  /**
   * A comparer from two functions. It runs on the TypeScript engine; prefer `by` where that can say the same.
   *
   * @example
   * ```ts
   * const sameLength = EqualityComparer.create<string>((a, b) => a.length === b.length, (s) => s.length);
   * from(['a', 'b', 'cc']).distinct(sameLength).toArray(); // => ['a', 'cc']
   * ```
   */
  create<T>(equals: (a: T, b: T) => boolean, hashCode: (value: T) => number): EqualityComparer<T>;

  /**
   * Compares what a selector gives for each value. The selector may run more than once for a value, and never
   * runs for `null` or `undefined`.
   *
   * @example
   * ```ts
   * const sameUrl = EqualityComparer.by((url: URL) => url.href);
   * sameUrl.equals(new URL('file:///a'), new URL('file:///a')); // => true
   * ```
   */
  by<T, K>(keySelector: (value: T) => K, keyComparer?: EqualityComparer<K>): EqualityComparer<Nullable<T>>;

  /**
   * Compares arrays of a fixed length, with a comparer for each position.
   *
   * @example
   * ```ts
   * const place = EqualityComparer.tuple(StringComparer.ordinalIgnoreCase, EqualityComparer.default);
   * place.equals(['Oslo', 47], ['OSLO', 47]); // => true
   * ```
   */
  tuple<T extends readonly unknown[]>(
    ...comparers: { [I in keyof T]: EqualityComparer<T[I]> }
  ): EqualityComparer<Nullable<Readonly<T> | readonly T[number][]>>;

  /**
   * Compares the named fields of objects, and no others.
   *
   * @example
   * ```ts
   * const sameCity = EqualityComparer.record({ city: StringComparer.ordinalIgnoreCase });
   * from([{ city: 'Oslo', id: 1 }, { city: 'OSLO', id: 2 }]).distinct(sameCity).count(); // => 1
   * ```
   */
  record<T extends object>(comparers: { [F in keyof T]: EqualityComparer<T[F]> }): EqualityComparer<Nullable<T>>;

  /**
   * Compares iterables element by element, in order.
   *
   * @example
   * ```ts
   * EqualityComparer.sequence(StringComparer.ordinalIgnoreCase).equals(['a', 'b'], new Set(['A', 'B'])); // => true
   * ```
   */
  sequence<T = unknown>(element?: EqualityComparer<T>): EqualityComparer<Nullable<Iterable<T>>>;

  /**
   * Compares iterables as sets: order and repeats do not count.
   *
   * @example
   * ```ts
   * EqualityComparer.set().equals([1, 2, 2], new Set([2, 1])); // => true
   * ```
   */
  set<T = unknown>(element?: EqualityComparer<T>): EqualityComparer<Nullable<Iterable<T>>>;

  /**
   * Compares maps in any order: their keys by default equality, and their values by `value`.
   *
   * @example
   * ```ts
   * EqualityComparer.dictionary().equals(new Map([['a', [1]]]), new Dictionary([['a', [1]]])); // => true
   * ```
   */
  dictionary<V = unknown>(value?: EqualityComparer<V>): EqualityComparer<Nullable<Iterable<readonly [unknown, V]>>>;
};

function createEqualityComparers(): EqualityComparers {
  return Object.freeze<EqualityComparers>({
    default: defaultEqualityComparer,
    reference: comparerOf(new Plan('reference', hashShallow, sameValueZero)),
    byValue: comparerOf(byValuePlan()),
    create(equals, hashCode) {
      checkSynchronous('EqualityComparer.create', 'equals', equals);
      checkSynchronous('EqualityComparer.create', 'hashCode', hashCode);
      return Object.freeze({ equals, hashCode });
    },
    by(keySelector, keyComparer) {
      checkSynchronous('EqualityComparer.by', 'keySelector', keySelector);
      const part = toPlan('EqualityComparer.by', keyComparer, 'keyComparer');
      return comparerOf(byPlan(keySelector as (key: unknown) => unknown, part));
    },
    tuple(...comparers) {
      const parts = comparers.map((comparer, i) => toPlan('EqualityComparer.tuple', comparer, `comparer ${i}`));
      return comparerOf(tuplePlan(parts));
    },
    record(comparers) {
      const operation = 'EqualityComparer.record';
      if (typeof comparers !== 'object' || comparers === null) {
        throw wrongType(operation, 'comparers', 'an object with a comparer for each field', comparers);
      }
      const parts = Object.entries(comparers).map(([field, comparer]) => toPlan(operation, comparer, field));
      return comparerOf(recordPlan(Object.keys(comparers), parts));
    },
    sequence: (element) => comparerOf(sequencePlan(toPlan('EqualityComparer.sequence', element, 'element'))),
    set: (element) => comparerOf(setPlan(toPlan('EqualityComparer.set', element, 'element'))),
    dictionary: (value) => comparerOf(dictionaryPlan(toPlan('EqualityComparer.dictionary', value, 'value'))),
  });
}

/**
 * Ready-made equality comparers, and ways to build one from others.
 *
 * @example
 * ```ts
 * const byId = EqualityComparer.by((user: { id: number }) => user.id);
 * new HashSet([{ id: 1 }, { id: 1 }], byId).size; // => 1
 * ```
 */
export const EqualityComparer: EqualityComparers = /* @__PURE__ */ createEqualityComparers();
