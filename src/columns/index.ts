export type { QueryOptions } from '../columnar/run/slices.js';
export { gather } from './gather.js';
export { type ColumnIndex, createIndex } from './join/column-index.js';
export { type JoinIndices, type JoinOptions, joinIndices } from './join/join-indices.js';
export { type SortOptions, sortIndices } from './sort-indices.js';
export { groupCount, groupMax, groupMean, groupMin, groupSum } from './summary/aggregates.js';
export { type GroupOptions, type Groups, groupIds } from './summary/group-ids.js';
export {
  type ColumnAggregate,
  type ColumnAggregates,
  type ColumnSummary,
  summarizeBy,
} from './summary/summarize-by.js';
export type { TableAggregates } from './table/aggregates.js';
export { column, constant, type Expression } from './table/expression.js';
export { type OrderedTable, type Table, table } from './table/table.js';
export type { ArrowTable, SchemaColumn, TableRow } from './table/types.js';
export type { TableWindow } from './table/windows.js';
export type { ArrowVector, Column, KeyColumns } from './types.js';
