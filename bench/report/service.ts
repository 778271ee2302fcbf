// Tables in a service: each figure beside that of its one rival.
import { CONTESTANTS, type Contestant } from '../harness/cell.js';
import { formatNumber } from '../harness/format.js';
import { type CellResult, figureOf } from '../harness/results.js';
import { shown } from './figures.js';
import { NOT_MEASURED, table } from './markdown.js';

const RIVALS = { hand: 'on a `Map`', once: CONTESTANTS.once, sync: CONTESTANTS.sync };

export function serviceFigures(cells: readonly CellResult[]): string {
  if (cells.length === 0) return NOT_MEASURED;
  const rows = cells.map((cell) => {
    const format = (figure: number): string =>
      `${formatNumber(figure)} ${cell.unit}${cell.id === 'service/http/rate' ? `, or ${formatNumber(1000 / figure)} a second` : ''}`;
    const figure = (name: Contestant): string => shown(figureOf(cell, name), format);
    const rivals = Object.entries(RIVALS).filter(([name]) => name in cell.outcomes);
    const beside = rivals.map(([name, label]) => `${label}: ${figure(name as Contestant)}`);
    return [cell.title ?? cell.id, figure('hashlinq'), beside.join(', ')];
  });
  return table(['Work', 'hashlinq', 'Beside it'], rows);
}
