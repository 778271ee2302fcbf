// The two styles of each TPC-H query, against DuckDB on one thread.
import { CONTESTANTS, type Contestant } from '../harness/cell.js';
import { formatRatio } from '../harness/format.js';
import { advantage, type CellResult, figureOf } from '../harness/results.js';
import { idsOf, STYLE_TITLES, STYLES, type Style, type Suite } from '../tpch/cell-ids.js';
import { SQL } from '../tpch/sql.js';
import { inMs, meanOf, shown } from './figures.js';
import { ABSENT, NOT_MEASURED, table } from './markdown.js';
import { groupCells } from './sections.js';

const QUERIES = Object.keys(SQL).length;

const queryOf = ({ id }: CellResult): string => id.split('/')[1].toUpperCase();
const inStyle = (cells: readonly CellResult[], style: Style, suite: Suite = 'tpch'): CellResult[] =>
  cells.filter(({ id }) => idsOf(suite, style).test(id));

function firstRunSpeedUp(cell: CellResult): number | undefined {
  const [own, other] = [figureOf(cell, 'hashlinq', 'first'), figureOf(cell, 'native')];
  return own && other && other / own;
}

function worstOf(cells: readonly CellResult[]): string {
  const ratios = cells.map((cell) => advantage(cell, 'hashlinq', 'native') ?? Infinity);
  const least = Math.min(...ratios);
  return least === Infinity ? ABSENT : `${formatRatio(least)} (${queryOf(cells[ratios.indexOf(least)])})`;
}

/** A row for each style, with the geometric means of its speed-ups. */
export function tpchMeans(cells: readonly CellResult[]): string {
  if (cells.length === 0) return NOT_MEASURED;
  const over = (rival: Contestant) => (cell: CellResult) => advantage(cell, 'hashlinq', rival);
  const rows = STYLES.map((style) => {
    const own = inStyle(cells, style);
    return [
      STYLE_TITLES[style],
      meanOf(own, over('native'), QUERIES),
      worstOf(own),
      meanOf(own, firstRunSpeedUp, QUERIES),
      meanOf(inStyle(cells, style, 'tpch-shuffled'), over('native'), QUERIES),
    ];
  });
  const headings = ['Geometric mean', 'Worst query', 'Mean of first runs', 'Mean on shuffled rows'];
  return table([`TPC-H, vs ${CONTESTANTS.native}`, ...headings], rows);
}

/** A row for each query. Each style has its own race, and DuckDB's time is that of the first. */
export function tpchQueries(cells: readonly CellResult[]): string {
  const unshuffled = cells.filter(({ id }) => id.startsWith('tpch/'));
  if (unshuffled.length === 0) return '';
  const rows = groupCells(unshuffled, queryOf).map(([query, members]) => [
    query,
    shown(figureOf(members[0], 'native'), inMs),
    ...STYLES.flatMap((style) => {
      const [cell] = inStyle(members, style);
      return [
        shown(cell && figureOf(cell, 'hashlinq'), inMs),
        shown(cell && figureOf(cell, 'hashlinq', 'first'), inMs),
        shown(cell && advantage(cell, 'hashlinq', 'native'), formatRatio),
      ];
    }),
  ]);
  const headings = STYLES.flatMap((style) => [STYLE_TITLES[style], 'first run', 'speed-up']);
  return table(['Query', CONTESTANTS.native, ...headings], rows);
}
