export { Enumerable, from, type Grouping, type OrderedEnumerable } from './enumerable.js';
export { Lookup } from './lookup.js';
