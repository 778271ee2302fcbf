export { Enumerable, from, type Grouping, type OrderedEnumerable } from './enumerable.js';
export { Lookup } from './lookup.js';
export type { JoinExplanation } from './operators/explain-join.js';
