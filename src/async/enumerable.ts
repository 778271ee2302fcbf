import type { Mode } from '../query/family.js';
import type { Operators } from '../query/operators/index.js';
import type { ThenByOperators } from '../query/operators/order.js';
import type { AsyncSource, Awaitable, ConcurrencyOptions, NotPromise, Verdict } from './types.js';

/** What the operators take and give in an asynchronous query. */
interface Async extends Mode {
  sequence: AsyncEnumerable<this['of']>;
  ordered: OrderedAsyncEnumerable<this['of']>;
  answer: Promise<this['of']>;
  source: AsyncSource<this['of']>;
  receiver: AsyncIterable<this['of']>;
  children: Awaitable<AsyncSource<this['of']>>;
  resolved: Awaited<this['of']>;
  unawaited: NotPromise<this['of']>;
  verdict: Verdict;
  effect: unknown;
}

/**
 * A query over an asynchronous source, with the operators of `Enumerable`. Terminals return promises, which reject
 * where a synchronous one would throw, and a second sequence may be synchronous or not. `select`, `where`, `selectMany`
 * and `forEach` await their callbacks; every other callback must be synchronous. Groups are in memory, and so are plain
 * `Enumerable`s.
 *
 * @example
 * ```ts
 * const lengths: AsyncEnumerable<number> = fromAsync(['a', 'bb']).select(async (s) => s.length);
 * await lengths.sum(); // => 3
 * ```
 */
export interface AsyncEnumerable<out T> extends AsyncIterable<T>, Operators<T, Async> {
  /**
   * Runs the query afresh. Leaving the loop early closes its sources, and waits for that. So does `await using`.
   *
   * @example
   * ```ts
   * const seen: number[] = [];
   * for await (const n of fromAsync([1, 2])) seen.push(n);
   * seen; // => [1, 2]
   * ```
   */
  [Symbol.asyncIterator](): AsyncIterableIterator<T> & Omit<AsyncGenerator<T>, keyof AsyncIterableIterator<unknown>>;

  /**
   * Turns each element into another, and awaits that. With a `concurrency`, calls overlap and results keep their order.
   * After a failure or an early end no call starts; those that are running are left to finish.
   *
   * @example
   * ```ts
   * await fromAsync([1, 2]).select(async (n) => n * 2, { concurrency: 2 }).toArray(); // => [2, 4]
   * ```
   */
  select<R>(selector: (item: T, index: number) => R, options?: ConcurrencyOptions): AsyncEnumerable<Awaited<R>>;

  /**
   * Calls `action` for each element, and awaits it. With a `concurrency`, a call starts as soon as any other has ended.
   *
   * @example
   * ```ts
   * const seen: number[] = [];
   * await fromAsync([1, 2]).forEach(async (n) => seen.push(n), { concurrency: 2 });
   * seen; // => [1, 2]
   * ```
   */
  forEach(action: (item: T, index: number) => unknown, options?: ConcurrencyOptions): Promise<void>;

  /**
   * The same query, cancelled by a signal, as is every query built on it. An abort closes the sources and rejects with
   * the signal's reason. Earlier signals still count.
   *
   * @example
   * ```ts
   * const signal = AbortSignal.abort('no longer needed');
   * await fromAsync([1]).withSignal(signal).count().catch((reason) => reason); // => 'no longer needed'
   * ```
   */
  withSignal(signal: AbortSignal | undefined): this;
}

/**
 * A sorted asynchronous query, to which `thenBy` can add further keys.
 *
 * @example
 * ```ts
 * const byLength: OrderedAsyncEnumerable<string> = fromAsync(['bb', 'c', 'aa']).orderBy((s) => s.length);
 * await byLength.thenBy((s) => s).toArray(); // => ['c', 'aa', 'bb']
 * ```
 */
export interface OrderedAsyncEnumerable<out T> extends AsyncEnumerable<T>, ThenByOperators<T, Async> {}
