export type { AsyncEnumerable, OrderedAsyncEnumerable } from './enumerable.js';
export { fromAsync, fromBatches } from './from.js';
export type { AsyncOptions, AsyncSource, ConcurrencyOptions, NotPromise } from './types.js';
