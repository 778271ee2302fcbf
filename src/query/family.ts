import type { Query } from './pipeline.js';

// An operator is written once, signatures included, for `Enumerable` and `AsyncEnumerable`: as a method of its
// family's class. Where their types differ, a signature asks its mode `M`. The compiler resolves that before anyone
// sees it, so hovers and errors say `Enumerable<T>` or `Promise<T>`.

/** A table of types. Its entries are written in terms of `this['of']`, which the aliases below fill in. */
export interface Mode {
  of: unknown;
  sequence: unknown;
  ordered: unknown;
  answer: unknown;
  source: unknown;
  receiver: unknown;
  children: unknown;
  resolved: unknown;
  unawaited: unknown;
  /** What a predicate that is never awaited may return. */
  verdict: unknown;
  /** What the action of `forEach` may return. */
  effect: unknown;
}

/** The query that an operator gives. */
export type Sequence<M extends Mode, T> = (M & { of: T })['sequence'];
/** The query that a sort gives. */
export type Ordered<M extends Mode, T> = (M & { of: T })['ordered'];
/** What a terminal gives. */
export type Answer<M extends Mode, T> = (M & { of: T })['answer'];
/** A second sequence. */
export type Source<M extends Mode, T> = (M & { of: T })['source'];
/** The type of `this`, for an operator that asks something of the elements. */
export type Receiver<M extends Mode, T> = (M & { of: T })['receiver'];
/** What the selector of `selectMany` may return. */
export type Children<M extends Mode, T> = (M & { of: T })['children'];
/** What becomes of the result of a callback that an asynchronous query awaits. */
export type Resolved<M extends Mode, T> = (M & { of: T })['resolved'];
/** What a callback that is never awaited may return. */
export type Unawaited<M extends Mode, T> = (M & { of: T })['unawaited'];

/** The base of each family of operators: all that they may ask of the query on which they are called. */
export abstract class Family<T, M extends Mode> {
  /** @internal */
  abstract readonly query: Query<T>;

  /** @internal The result of an operator. */
  abstract derive<R>(query: Query<R>): Sequence<M, R>;

  /** @internal The result of a sort. */
  abstract deriveOrdered(query: Query<T>): Ordered<M, T>;

  /** @internal The result of a terminal: the only element of a query. */
  abstract answer<R>(terminal: Query<R>): Answer<M, R>;

  /** @internal Checks an argument that is a sequence, and gives the query that reads it. */
  abstract adopt<U>(source: unknown, operation: string, argument: string): Query<U>;

  /**
   * @internal Checks an optional callback whose result is data. Only an asynchronous query refuses an `async` one,
   * since it might be expected to await it. One whose result decides something takes `checkSynchronous` instead.
   */
  abstract checkCallback(operation: string, argument: string, callback: unknown): void;

  /** @internal An `Enumerable` in either mode, for elements that are in memory. It needs no `this`. */
  abstract makeEnumerable(query: Query<unknown>): unknown;

  /** @internal A `Grouping` in either mode. It needs no `this`. */
  abstract makeGrouping(key: unknown, query: Query<unknown>): unknown;
}

interface Class {
  readonly prototype: object;
}

/** @internal */
export type Operator = (...values: unknown[]) => unknown;

/** @internal Gives a class each operator of some families that it lacks, as a method of its own. */
export function takeIn(target: Class, families: readonly Class[], adapt = (operator: Operator) => operator): void {
  for (const { prototype } of families) {
    for (const name of Object.getOwnPropertyNames(prototype)) {
      if (name in target.prototype) continue;
      const value = adapt(Reflect.get(prototype, name));
      Object.defineProperty(target.prototype, name, { value, writable: true, configurable: true });
    }
  }
}
