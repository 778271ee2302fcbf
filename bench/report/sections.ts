import type { CellResult } from '../harness/results.js';

/** A cell belongs to the first section that matches its id. `name` is also that of its region, where it has one. */
const SECTIONS = [
  { name: 'queries', title: 'Whole queries', ids: /^queries\// },
  { name: 'tables', title: 'Whole queries on tables', ids: /^tables\/flights\// },
  { name: 'tpch', title: 'TPC-H on tables', ids: /^tpch\// },
  { name: 'h2o', title: 'The H2O db-benchmark on tables', ids: /^h2o\// },
  { name: 'ticks', title: 'Windows, as-of joins and zones on tables', ids: /^ticks\// },
  { name: 'table-costs', title: 'Tables: conversion and scale', ids: /^tables\// },
  { name: 'service', title: 'Tables in a service', ids: /^service\// },
  { name: 'csv', title: 'From a CSV file to a summary', ids: /^csv\// },
  { name: 'small', title: 'Tiny queries and pipelines', ids: /^pipeline\/|^(join|\w+By|sort)\/\d+(-\d+)?\// },
  { name: 'joins', title: 'Joins', ids: /^join\// },
  { name: 'groups', title: 'Groups', ids: /^(distinctBy|countBy|groupBy)\// },
  { name: 'get', title: 'Lookups of one key at a time', ids: /^get\// },
  { name: 'comparers', title: 'String comparers', ids: /^comparer\// },
  { name: 'text', title: 'Long text', ids: /^text\// },
  { name: 'sorts', title: 'Sorts', ids: /^sort\// },
  {
    name: 'time',
    title: 'As-of joins, windows, decimals and explained joins',
    ids: /^(asofJoin|over|sumDecimal|explainJoin)\//,
  },
  { name: 'columns', title: 'Columns', ids: /^columns\// },
  { name: 'threads', title: 'Threads', ids: /^(concurrent|threads)\// },
  { name: 'collections', title: 'Collections', ids: /^collections\// },
  { name: 'memory', title: 'Memory', ids: /^memory\// },
  { name: 'costs', title: 'Streams and start-up', ids: /^(async|startup)\// },
  { name: 'others', title: 'Other work', ids: /^/ },
] as const;

export type SectionName = (typeof SECTIONS)[number]['name'];

export interface Section {
  readonly name: SectionName;
  readonly title: string;
  readonly cells: CellResult[];
}

export function sectionsOf(cells: readonly CellResult[]): Section[] {
  return SECTIONS.map((section) => ({
    ...section,
    cells: cells.filter(({ id }) => SECTIONS.find(({ ids }) => ids.test(id)) === section),
  }));
}

/** The cells under each label, in order of first appearance. */
export function groupCells(
  cells: readonly CellResult[],
  labelOf: (cell: CellResult) => string,
): [string, CellResult[]][] {
  const labels = [...new Set(cells.map(labelOf))];
  return labels.map((label) => [label, cells.filter((cell) => labelOf(cell) === label)]);
}
