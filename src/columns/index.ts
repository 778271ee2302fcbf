export { groupCount, groupMax, groupMean, groupMin, groupSum } from './aggregates.js';
export { gather } from './gather.js';
export { type GroupOptions, type Groups, groupIds } from './group-ids.js';
export { type JoinIndices, type JoinOptions, joinIndices } from './join-indices.js';
export { type SortOptions, sortIndices } from './sort-indices.js';
export type { ArrowVector, Column, KeyColumns } from './types.js';
