import { checkFunction, wrongType } from '../../checks/arguments.js';
import { checkSynchronous } from '../../checks/promises.js';
import { filterStep, mapStep } from '../cursors/steps.js';
import { Family, type Mode, type Receiver, type Resolved, type Sequence } from '../family.js';
import type { Query } from '../pipeline.js';
import type { OfType, TypeOf, TypeToken } from './types.js';

export abstract class SelectOperators<T, M extends Mode> extends Family<T, M> {
  /**
   * Keeps the elements that satisfy a predicate. A type guard narrows the element type.
   * An asynchronous query awaits a promise from the predicate before it looks at the next element.
   *
   * @example
   * ```ts
   * from([1, 2, 3, 4]).where((n) => n % 2 === 0).toArray(); // => [2, 4]
   * await fromAsync([1, 2, 3]).where(async (n) => n > 1).toArray(); // => [2, 3]
   * ```
   */
  where<S extends T>(predicate: (item: T, index: number) => item is S): Sequence<M, S>;
  /** Keeps the elements that satisfy a predicate. An asynchronous query awaits a promise from it. */
  where(predicate: (item: T, index: number) => unknown): Sequence<M, T>;
  where(predicate: Predicate<T>): unknown {
    checkSynchronous('where', 'predicate', predicate);
    return this.derive(filterStep(this.query, predicate));
  }

  /**
   * Keeps the elements that have a `typeof` name or are instances of a class. `'object'` leaves out `null`.
   *
   * @example
   * ```ts
   * from([1, 'a', new Date(0)]).ofType('string').toArray(); // => ['a']
   * from([1, 'a', new Date(0)]).ofType(Date).count(); // => 1
   * ```
   */
  ofType<S, Type extends TypeToken>(this: Receiver<M, S>, type: Type): Sequence<M, OfType<S, Type>>;
  ofType(type: TypeToken): unknown {
    return this.derive(filterStep(this.query, typeTest('ofType', type)));
  }

  /**
   * Checks that each element has a `typeof` name or is an instance of a class. Enumeration throws a `TypeError` at one
   * that is not, `null` included.
   *
   * @example
   * ```ts
   * from<unknown>([1, 2]).cast('number').sum(); // => 3
   * from([1, 'a']).cast('number').toArray(); // throws TypeError
   * ```
   */
  cast<Type extends TypeToken>(type: Type): Sequence<M, TypeOf<Type>>;
  cast(type: TypeToken): unknown {
    const isOfType = typeTest('cast', type);
    // A filter rather than a selector, so that no shortcut passes over an element unchecked.
    const checked = filterStep(this.query, (item, position) => {
      if (isOfType(item)) return true;
      const name = typeof type === 'function' ? type.name : type;
      throw wrongType('cast', `element ${position}`, `of type ${name}`, item);
    });
    return this.derive(checked);
  }

  /**
   * Turns each element into another. As in .NET, the selector may not run for elements that a later `skip`, `last` or
   * `elementAt` passes over.
   * An asynchronous query awaits a promise from the selector before it looks at the next element.
   *
   * @example
   * ```ts
   * from(['a', 'b']).select((s, i) => s + i).toArray(); // => ['a0', 'b1']
   * await fromAsync([1, 2]).select(async (n) => n * 2).toArray(); // => [2, 4]
   * ```
   */
  select<R>(selector: (item: T, index: number) => R): Sequence<M, Resolved<M, R>> {
    checkFunction('select', 'selector', selector);
    return this.derive(mapStep(this.query, selector as Selector<T, Resolved<M, R>>));
  }

  /**
   * Pairs each element with its position, as `[index, item]`.
   *
   * @example
   * ```ts
   * from(['a', 'b']).index().toArray(); // => [[0, 'a'], [1, 'b']]
   * ```
   */
  index(): Sequence<M, [index: number, item: T]> {
    return this.derive(mapStep(this.query, (item, position): [number, T] => [position, item]));
  }

  /**
   * The same elements as a plain `Enumerable`, without the `key` of a grouping or the `thenBy` of an ordered query.
   *
   * @example
   * ```ts
   * from([2, 1]).order().asEnumerable().toArray(); // => [1, 2]
   * ```
   */
  asEnumerable(): Sequence<M, T> {
    return this.derive(this.query);
  }

  /**
   * Applies an operator of your own, and returns what it returns.
   *
   * @example
   * ```ts
   * const squares = (source: Enumerable<number>) => source.select((n) => n * n);
   * from([1, 2, 3]).pipe(squares).sum(); // => 14
   * ```
   */
  pipe<R>(operator: (source: this) => R): R {
    checkFunction('pipe', 'operator', operator);
    return operator(this);
  }
}

export type Selector<T, R> = (item: T, index: number) => R;
export type Predicate<T> = (item: T, index: number) => unknown;

/** The source behind the optional predicate of a terminal. */
export function matching<T>(operation: string, source: Query<T>, predicate: Predicate<T> | undefined): Query<T> {
  if (predicate === undefined) return source;
  checkSynchronous(operation, 'predicate', predicate);
  return filterStep(source, predicate);
}

/** The source behind the optional selector of a terminal. */
export function selected<T>(operation: string, source: Query<T>, selector: unknown): Query<unknown> {
  if (selector === undefined) return source;
  checkSynchronous(operation, 'selector', selector);
  return mapStep(source, selector as Selector<T, unknown>, operation);
}

/** Several sequences combine into tuples; an optional `result` takes the parts of each as its arguments. */
export function spreadInto(tuples: Query<unknown[]>, result: unknown): Query<unknown> {
  if (result === undefined) return tuples;
  return mapStep(tuples, (parts) => (result as (...parts: unknown[]) => unknown)(...parts));
}

const TYPE_NAMES = ['string', 'number', 'bigint', 'boolean', 'symbol', 'undefined', 'object', 'function'];

function typeTest(operation: string, type: unknown): (item: unknown) => boolean {
  // `instanceof` is false for every primitive, which nobody who writes `ofType(String)` can mean.
  const name = type === String || type === Number || type === Boolean ? (type as () => void).name.toLowerCase() : type;
  if (typeof name === 'string' && TYPE_NAMES.includes(name)) return (item) => typeof item === name && item !== null;
  if (typeof type === 'function' && type.prototype !== undefined) return (item) => item instanceof type;
  throw wrongType(operation, 'type', "a class or a typeof name such as 'string'", type);
}
