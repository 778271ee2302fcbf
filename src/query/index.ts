export type { SummaryBuilder } from './aggregates/builder.js';
export { Enumerable, from, type Grouping, type OrderedEnumerable } from './enumerable.js';
export type { Field } from './fields.js';
export { keyOrNull } from './key-or-null.js';
export { Lookup } from './lookup.js';
export type { JoinExplanation } from './operators/explain-join.js';
export type { WindowBuilder } from './window-builder.js';
