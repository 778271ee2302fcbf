import { wrongType } from '../checks/arguments.js';
import { checkSignal } from '../checks/signals.js';
import type { AsyncEnumerable } from './enumerable.js';
import { rowsOf } from './pages.js';
import { AsyncQuery } from './query.js';
import { scopeOf } from './scope.js';
import { paced } from './sources.js';
import type { AsyncOptions, AsyncSource } from './types.js';

/**
 * Starts a query over an async iterable, a Node stream, a web `ReadableStream` or a plain iterable. Nothing is read
 * until the query is enumerated, and then only as fast as the results are taken.
 *
 * @example
 * ```ts
 * async function* readings() {
 *   yield* [3, 8, 5];
 * }
 * await fromAsync(readings()).where(async (n) => n > 4).toArray(); // => [8, 5]
 * ```
 */
export function fromAsync<T>(source: AsyncSource<T>, options?: AsyncOptions): AsyncEnumerable<T> {
  const { query, signals, streams } = scopeOf(source, 'fromAsync', 'source');
  return new AsyncQuery(query, [...signals, ...signalsIn('fromAsync', options)], streams) as never;
}

/**
 * Starts a query over the rows of a source that gives them in pages, as a database cursor does. It waits once a page
 * instead of once a row, and the hash operators take a page in blocks.
 *
 * @example
 * ```ts
 * async function* pages() {
 *   yield [1, 2];
 *   yield [2, 3];
 * }
 * await fromBatches(pages()).distinct().toArray(); // => [1, 2, 3]
 * ```
 */
export function fromBatches<T>(source: AsyncSource<Iterable<T>>, options?: AsyncOptions): AsyncEnumerable<T> {
  const { query, signals, streams } = scopeOf(source, 'fromBatches', 'source');
  return new AsyncQuery(paced(rowsOf(query)), [...signals, ...signalsIn('fromBatches', options)], streams) as never;
}

function signalsIn(operation: string, options: AsyncOptions | undefined): AbortSignal[] {
  if (options === undefined) return [];
  // A bare signal in this place would be a mistake that shows only when the abort does nothing.
  if (typeof options !== 'object' || options === null || 'aborted' in options) {
    throw wrongType(operation, 'options', 'an object such as { signal }', options);
  }
  if (options.signal === undefined) return [];
  checkSignal(operation, options.signal);
  return [options.signal];
}
