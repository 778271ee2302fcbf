// What `useThreads` gains, and what that predicts for more cores.
import { CONTESTANTS } from '../harness/cell.js';
import { formatRatio } from '../harness/format.js';
import { advantage, type CellResult, figureOf } from '../harness/results.js';
import { idsOf, STYLE_TITLES, STYLES } from '../tpch/cell-ids.js';
import { meanOf } from './figures.js';
import { NOT_MEASURED, table } from './markdown.js';

const PREDICTED_CORES = 8;
const SMALL_SHARE = 0.1;

const FAMILIES: [title: string, ids: RegExp, size: number][] = [
  ...STYLES.map((style): [string, RegExp, number] => [`TPC-H ${STYLE_TITLES[style]}`, idsOf('tpch', style), 22]),
  ['H2O group-bys', /^h2o\/group\//, 10],
  ['H2O joins', /^h2o\/join\//, 5],
];

const gainOf = (cell: CellResult): number | undefined => advantage(cell, 'threads', 'hashlinq');

export function coreFigures(cells: readonly CellResult[], cores: number): string {
  /** Of all the work, the share that was done while the other cores were idle. */
  const loneShareOf = (cell: CellResult): number => {
    const busy = Math.min(Math.max(figureOf(cell, 'threads', 'busyCores')!, 1), cores);
    return (cores - busy) / (cores - 1) / busy;
  };
  const predicted = (cell: CellResult): number => {
    const timeOn = (count: number): number => loneShareOf(cell) + (1 - loneShareOf(cell)) / count;
    return (gainOf(cell)! * timeOn(cores)) / timeOn(PREDICTED_CORES);
  };
  const rows = FAMILIES.flatMap(([title, ids, size]) => {
    const members = cells.filter((cell) => ids.test(cell.id) && gainOf(cell) !== undefined);
    if (members.length === 0) return [];
    const worst = members.reduce((a, b) => (gainOf(b)! < gainOf(a)! ? b : a));
    const shares = members.map(loneShareOf).sort((a, b) => a - b);
    return [
      [
        title,
        meanOf(members, gainOf, size),
        `${formatRatio(gainOf(worst)!)} (${/q\d+/.exec(worst.id)![0].toUpperCase()})`,
        meanOf(members, (cell) => advantage(cell, 'threads', 'nativeAll'), size),
        `${Math.round(shares[shares.length >> 1] * 100)}%`,
        `${shares.filter((share) => share < SMALL_SHARE).length} of ${members.length}`,
        meanOf(members, predicted, size),
      ],
    ];
  });
  const headings = ['vs one thread', 'Worst query', `vs ${CONTESTANTS.nativeAll}`, 'Median lone share', 'Under 10%'];
  return rows.length === 0
    ? NOT_MEASURED
    : table([`On ${cores} cores`, ...headings, `Predicted for ${PREDICTED_CORES}`], rows);
}
