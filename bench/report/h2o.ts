// The H2O db-benchmark, against the faster of DuckDB and Polars.
import { CONTESTANTS, H2O_RIVALS } from '../harness/cell.js';
import { formatRatio } from '../harness/format.js';
import { advantageOverBest, type CellResult, figureOf } from '../harness/results.js';
import { inMs, meanOf, shown } from './figures.js';
import { table } from './markdown.js';

const FAMILIES = [
  { name: 'group', title: 'group-bys', size: 10 },
  { name: 'join', title: 'joins', size: 5 },
];
const TIMED = ['hashlinq', ...H2O_RIVALS] as const;

const speedUpOf = (cell: CellResult): number | undefined => advantageOverBest(cell, H2O_RIVALS);

/** A row for each query, and under each family its geometric mean. */
export function h2oQueries(cells: readonly CellResult[]): string {
  if (cells.length === 0) return '';
  const rows = FAMILIES.flatMap(({ name, title, size }) => {
    const members = cells.filter(({ id }) => id.startsWith(`h2o/${name}/`));
    return [
      ...members.map((cell) => [
        `${cell.id.split('/')[2].toUpperCase()}: ${cell.title}`,
        ...TIMED.map((contestant) => shown(figureOf(cell, contestant), inMs)),
        shown(speedUpOf(cell), formatRatio),
      ]),
      [`**Geometric mean of the ${title}**`, ...TIMED.map(() => ''), meanOf(members, speedUpOf, size)],
    ];
  });
  return table(['H2O, 10M rows', ...TIMED.map((name) => CONTESTANTS[name]), 'vs the faster'], rows);
}
