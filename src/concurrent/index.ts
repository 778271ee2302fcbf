export { ConcurrentBag } from './bag.js';
export { BlockingCollection, type BlockingCollectionOptions } from './blocking-collection.js';
export { ConcurrentDictionary } from './dictionary.js';
export type { ConcurrentHandle, ConcurrentOptions } from './handle.js';
export { ConcurrentQueue } from './queue.js';
export { ConcurrentStack } from './stack.js';
