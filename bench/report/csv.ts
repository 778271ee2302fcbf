// From a CSV file to a first summary, against the faster of DuckDB and Polars.
import { CONTESTANTS, H2O_RIVALS } from '../harness/cell.js';
import { formatRatio } from '../harness/format.js';
import { advantageOverBest, type CellResult, figureOf } from '../harness/results.js';
import { inMs, meanOf, shown } from './figures.js';
import { table } from './markdown.js';

const FILES = 4;
const TIMED = ['hashlinq', ...H2O_RIVALS, 'udsv', 'papa'] as const;

const speedUpOf = (cell: CellResult): number | undefined => advantageOverBest(cell, H2O_RIVALS);

export function csvFiles(cells: readonly CellResult[]): string {
  if (cells.length === 0) return '';
  const rows = cells.map((cell) => [
    cell.title ?? cell.id,
    ...TIMED.map((contestant) => shown(figureOf(cell, contestant), inMs)),
    shown(speedUpOf(cell), formatRatio),
  ]);
  return table(
    ['File', ...TIMED.map((name) => CONTESTANTS[name]), 'vs the faster of DuckDB and Polars'],
    [...rows, ['**Geometric mean**', ...TIMED.map(() => ''), meanOf(cells, speedUpOf, FILES)]],
  );
}
