// The types that the signatures of `AsyncEnumerable` are made of.

/** The part of a web `ReadableStream` that a query uses. Not every browser makes one async iterable. */
export interface WebStream<T> {
  getReader(): {
    read(): Promise<{ done: boolean; value?: T | undefined }>;
    cancel(reason?: unknown): Promise<void>;
    releaseLock(): void;
  };
}

/**
 * What an asynchronous query can read: an async iterable (a Node stream is one), a web `ReadableStream` or a plain
 * iterable.
 *
 * @example
 * ```ts
 * const total = (source: AsyncSource<number>) => fromAsync(source).sum();
 * await total([1, 2]); // => 3
 * ```
 */
export type AsyncSource<T> = AsyncIterable<T> | Iterable<T> | WebStream<T>;

/**
 * The options of `fromAsync` and `fromBatches`.
 *
 * @example
 * ```ts
 * const options: AsyncOptions = { signal: AbortSignal.timeout(5000) };
 * await fromAsync([1, 2], options).count(); // => 2
 * ```
 */
export interface AsyncOptions {
  /** Cancels the query: it closes its sources and rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
}

/**
 * The options of an asynchronous `select` and `forEach`.
 *
 * @example
 * ```ts
 * const options: ConcurrencyOptions = { concurrency: 8 };
 * await fromAsync([1, 2]).select(async (n) => n * 2, options).toArray(); // => [2, 4]
 * ```
 */
export interface ConcurrencyOptions {
  /** How many calls may be running, or in a `select` waiting to be read: 1 unless given, and at most `Infinity`. */
  readonly concurrency?: number | undefined;
}

/**
 * The result of a callback that is not awaited: `T`, unless that is a promise. Generic code needs it to hand on a
 * callback.
 *
 * @example
 * ```ts
 * const tally = <T, K>(rows: AsyncEnumerable<T>, key: (row: T) => NotPromise<K>) => rows.countBy(key).toArray();
 * await tally(fromAsync(['a', 'b']), (s) => s.length); // => [[1, 2]]
 * ```
 */
export type NotPromise<T> = T & (T extends PromiseLike<unknown> ? never : unknown);

export type Awaitable<T> = T | PromiseLike<T>;

/** What a predicate that is not awaited may return: anything but a promise, which would always count as true. */
export type Verdict = boolean | number | bigint | string | symbol | null | undefined | (object & { then?: undefined });
