// biome-ignore-all lint/suspicious/noUnsafeDeclarationMerging: `takeIn` brings the methods of the merged interfaces
import { checkOptionalFunction, isIterable, wrongType } from '../checks/arguments.js';
import type { Inspect, InspectOptions } from '../collections/collection.js';
import type { CollectionIterator } from '../collections/host-iterator.js';
import { tagOf } from '../collections/matchers.js';
import { isHot } from '../engine/loops/inlining.js';
import { identity } from './blocks.js';
import { QueryIterator } from './cursors/iterate.js';
import { type Mode, takeIn } from './family.js';
import { EMPTY, infiniteSequence, range, repeat, sequence } from './operators/generate.js';
import { FAMILIES, type Operators } from './operators/index.js';
import { ThenByOperators } from './operators/order.js';
import { print, storedElements } from './operators/print.js';
import { evaluate, type Query } from './pipeline.js';
import { ArraySource, sourceOf } from './sources.js';
import { keepSpecimens } from './specimens.js';

/**
 * Starts a query over any iterable. Nothing is read until the query is enumerated.
 *
 * @example
 * ```ts
 * from([3, 1, 2]).where((n) => n > 1).order().toArray(); // => [2, 3]
 * ```
 */
export function from<T>(source: Iterable<T>): Enumerable<T> {
  return new Enumerable(queryOf(source, 'from', 'source'));
}

/** What the operators take and give in a synchronous query. */
interface Sync extends Mode {
  sequence: Enumerable<this['of']>;
  ordered: OrderedEnumerable<this['of']>;
  answer: this['of'];
  source: Iterable<this['of']>;
  receiver: Iterable<this['of']>;
  children: Iterable<this['of']>;
  resolved: this['of'];
  unawaited: this['of'];
  verdict: unknown;
  // biome-ignore lint/suspicious/noConfusingVoidType: the return type of a callback
  effect: void;
}

export interface Enumerable<out T> extends Operators<T, Sync> {}

/**
 * A query: a source and the operators to apply to it. Arguments are checked at each call; the work starts when the
 * query is enumerated, and starts afresh each time.
 *
 * @example
 * ```ts
 * const evens: Enumerable<number> = Enumerable.range(1, 6).where((n) => n % 2 === 0);
 * evens.toArray(); // => [2, 4, 6]
 * evens.sum(); // => 12
 * ```
 */
export class Enumerable<out T> implements Iterable<T> {
  /** @internal */
  readonly query: Query<T>;

  /** A query starts with `from`, or with a static method such as `range`. */
  constructor(useFrom: never);
  /** @internal */
  constructor(query: Query<T>);
  constructor(query: Query<T>) {
    if (typeof query?.open !== 'function') throw new TypeError('Enumerable: start a query with from(source)');
    this.query = query;
  }

  // What `Family` asks for.

  /** @internal */
  derive<R>(query: Query<R>): Enumerable<R> {
    return new Enumerable(query);
  }

  /** @internal */
  deriveOrdered(query: Query<T>): OrderedEnumerable<T> {
    return new OrderedEnumerable(query);
  }

  /** @internal */
  answer<R>(terminal: Query<R>): R {
    if (isHot) keepSpecimens(sampleQueries);
    return evaluate(terminal);
  }

  /** @internal */
  adopt<U>(source: unknown, operation: string, argument: string): Query<U> {
    return queryOf(source as Iterable<U>, operation, argument);
  }

  /** @internal */
  checkCallback(operation: string, argument: string, callback: unknown): void {
    checkOptionalFunction(operation, argument, callback);
  }

  /** @internal */
  makeEnumerable(query: Query<unknown>): unknown {
    return new Enumerable(query);
  }

  /** @internal */
  makeGrouping(key: unknown, query: Query<unknown>): unknown {
    return new Grouping(key, query);
  }

  // Sources

  /**
   * `count` consecutive integers, beginning with `start`.
   *
   * @example
   * ```ts
   * Enumerable.range(3, 4).toArray(); // => [3, 4, 5, 6]
   * ```
   */
  static range(start: number, count: number): Enumerable<number> {
    return new Enumerable(range(start, count));
  }

  /**
   * The same item, `count` times.
   *
   * @example
   * ```ts
   * Enumerable.repeat('a', 2).toArray(); // => ['a', 'a']
   * ```
   */
  static repeat<T>(item: T, count: number): Enumerable<T> {
    return new Enumerable(repeat(item, count));
  }

  /**
   * A sequence without elements.
   *
   * @example
   * ```ts
   * Enumerable.empty<number>().toArray(); // => []
   * ```
   */
  static empty<T = never>(): Enumerable<T> {
    return new Enumerable<T>(EMPTY);
  }

  /**
   * Numbers or bigints from `start` to `endInclusive`, each `step` more than the one before. Throws a `RangeError` if
   * the step leads away from the end.
   *
   * @example
   * ```ts
   * Enumerable.sequence(10, 0, -5).toArray(); // => [10, 5, 0]
   * ```
   */
  static sequence(start: number, endInclusive: number, step: number): Enumerable<number>;
  /** The same for bigints. */
  static sequence(start: bigint, endInclusive: bigint, step: bigint): Enumerable<bigint>;
  static sequence(start: unknown, endInclusive: unknown, step: unknown): Enumerable<unknown> {
    return new Enumerable(sequence(start as number, endInclusive as number, step as number));
  }

  /**
   * Numbers or bigints from `start` on, each `step` more than the one before, without end.
   *
   * @example
   * ```ts
   * Enumerable.infiniteSequence(1, 2).take(3).toArray(); // => [1, 3, 5]
   * ```
   */
  static infiniteSequence(start: number, step: number): Enumerable<number>;
  /** The same for bigints. */
  static infiniteSequence(start: bigint, step: bigint): Enumerable<bigint>;
  static infiniteSequence(start: unknown, step: unknown): Enumerable<unknown> {
    return new Enumerable(infiniteSequence(start as number, step as number));
  }

  /**
   * Runs the query afresh. Leaving the loop early closes its sources.
   *
   * @example
   * ```ts
   * [...from([1, 2]).select((n) => n * 2)]; // => [2, 4]
   * ```
   */
  [Symbol.iterator](): CollectionIterator<T> {
    return new QueryIterator(this.query);
  }

  /** @internal Test matchers compare stored elements, and not where they are stored: see matchers.ts. */
  get [Symbol.toStringTag](): string {
    return this.query instanceof ArraySource ? tagOf(this, 'Object', ['query'], elementsOf) : 'Object';
  }

  /** @internal */
  get asymmetricMatch(): undefined {
    return void this[Symbol.toStringTag];
  }

  /** @internal Without it, `JSON.stringify` would write out the inside of the query. */
  toJSON(): unknown {
    return storedElements(this.query);
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](depth: number | null, options: InspectOptions, inspect: Inspect): string {
    const name = this instanceof Grouping ? `Grouping(${inspect(this.key, options)})` : 'Enumerable';
    return print(name, this.query, depth, options, inspect);
  }
}

export interface OrderedEnumerable<out T> extends ThenByOperators<T, Sync> {}

/**
 * A sorted query, to which `thenBy` can add further keys.
 *
 * @example
 * ```ts
 * const byLength: OrderedEnumerable<string> = from(['bb', 'c', 'aa']).orderBy((s) => s.length);
 * byLength.thenBy((s) => s).toArray(); // => ['c', 'aa', 'bb']
 * ```
 */
export class OrderedEnumerable<out T> extends Enumerable<T> {}

takeIn(Enumerable, FAMILIES);
takeIn(OrderedEnumerable, [ThenByOperators]);

/**
 * The elements that share a key.
 *
 * @example
 * ```ts
 * const group: Grouping<number, string> = from(['a', 'bb', 'c']).groupBy((s) => s.length).first();
 * group.key; // => 1
 * group.toArray(); // => ['a', 'c']
 * ```
 */
export class Grouping<out K, out T> extends Enumerable<T> {
  /** The key, as the first element of the group gave it. */
  readonly key: K;

  /** @internal */
  constructor(key: K, query: Query<T>) {
    super(query);
    this.key = key;
  }

  /** @internal */
  override toJSON(): unknown {
    return { key: this.key, elements: super.toJSON() };
  }
}

function elementsOf(this: Enumerable<unknown>): unknown[] {
  return storedElements(this.query);
}

function queryOf<T>(iterable: Iterable<T>, operation: string, argument: string): Query<T> {
  if (iterable instanceof Enumerable) return iterable.query;
  if (!isIterable(iterable)) {
    const isAsync = (iterable as AsyncIterable<T> | undefined)?.[Symbol.asyncIterator] !== undefined;
    throw wrongType(
      operation,
      argument,
      isAsync ? "synchronous (use fromAsync of 'hashlinq/async')" : 'iterable',
      iterable,
    );
  }
  return sourceOf(iterable);
}

function sampleQueries(): Enumerable<unknown>[] {
  const one = from([1]);
  return [
    one.where(identity).join(one, identity, identity).distinct().order(),
    one
      .semiJoin(one, identity, identity)
      .groupBy(identity)
      .countBy((group) => group.key),
    one.summarizeBy(identity, (g) => ({
      n: g.count(),
      sum: g.sum(),
      mean: g.average(),
      max: g.max(),
      first: g.first(),
    })),
  ];
}
