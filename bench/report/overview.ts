// The short forms of the results, for docs/benchmarks.md and the README.
import { CONTESTANTS, type Contestant } from '../harness/cell.js';
import { formatNumber, formatRatio, formatSpread } from '../harness/format.js';
import { advantage, advantages, type CellResult, figureOf, type Results, standings } from '../harness/results.js';
import { ABSENT, code, NOT_MEASURED, table } from './markdown.js';
import { groupCells } from './sections.js';

const labelOf = ({ id, title }: CellResult): string => title ?? code(id);
const familyOf = ({ id }: CellResult): string => id.split('/').slice(0, 2).join('/');

/** The least and the greatest of the figures that there are. */
function range(figures: readonly (number | undefined)[], format: (figure: number) => string): string {
  const known = figures.filter((figure) => figure !== undefined);
  if (known.length === 0) return ABSENT;
  return [...new Set([format(Math.min(...known)), format(Math.max(...known))])].join(' to ');
}

function speedUps(cells: readonly CellResult[], rival: Contestant, own: Contestant = 'hashlinq'): string {
  const ratios = cells.map((cell) => advantage(cell, own, rival));
  if (cells.length === 1 && ratios[0] !== undefined) return formatSpread(ratios[0], advantages(cells[0], own, rival));
  return range(ratios, formatRatio);
}

function rivalsIn(cells: readonly CellResult[]): Contestant[] {
  const rivals = cells.flatMap(standings).map(({ rival }) => rival);
  return (Object.keys(CONTESTANTS) as Contestant[]).filter((name) => rivals.includes(name));
}

export function setUp({ node, cpu, cores, date, smoke }: Results): string {
  const warning = smoke ? ' **This was a smoke run on shrunken tables: the figures mean nothing.**' : '';
  return `Last measured on ${date} with Node ${node}, on ${cores} cores of ${cpu}.${warning}`;
}

/** hashlinq's own figure, and its speed-up over each alternative that entered. Cells of one title share a row. */
export function overview(cells: readonly CellResult[], heading = 'Work', rivals = rivalsIn(cells)): string {
  if (cells.length === 0) return NOT_MEASURED;
  const hasPage = cells.some(({ outcomes }) => 'page' in outcomes);
  const rows = groupCells(cells, labelOf).map(([label, members]) => {
    const [first] = members;
    const own = range(
      members.map((cell) => figureOf(cell, 'hashlinq')),
      first.earlier ? (figure) => String(Number(figure.toPrecision(2))) : formatNumber,
    );
    return [
      label,
      own === ABSENT ? own : `${own} ${first.unit}`,
      ...rivals.map((rival) => speedUps(members, rival)),
      ...(hasPage ? [speedUps(members, 'hand', 'page')] : []),
    ];
  });
  const headings = [
    ...rivals.map((rival) => `vs ${CONTESTANTS[rival]}`),
    ...(hasPage ? [`${CONTESTANTS.page}, vs ${CONTESTANTS.hand}`] : []),
  ];
  return table([heading, 'hashlinq', ...headings], rows);
}

/** A sentence with the speed-ups under each label: over `rival`, or else over each cell's strongest alternative. */
export function sentence(cells: readonly CellResult[], label = labelOf, rival?: Contestant): string {
  const ratioOf = (cell: CellResult) => (rival ? advantage(cell, 'hashlinq', rival) : standings(cell)[0]?.ratio);
  const parts = groupCells(cells, label).map(
    ([name, members]) => `${name} ${range(members.map(ratioOf), formatRatio)}`,
  );
  return parts.length === 0 ? NOT_MEASURED : `${parts.join('; ')}.`;
}

/** After how many of each query on the flights a table has saved the time of making it. */
export function payBack(cells: readonly CellResult[]): string {
  const timeOf = (cell: CellResult | undefined, name: Contestant) => (cell && figureOf(cell, name)) ?? Number.NaN;
  const load = timeOf(
    cells.find(({ id }) => id === 'tables/load/flights'),
    'hashlinq',
  );
  const counts = cells
    .filter(({ id }) => id.startsWith('tables/flights/'))
    .map((cell) => Math.ceil(load / (timeOf(cell, 'hand') - timeOf(cell, 'hashlinq'))));
  if (counts.length === 0 || !counts.every((count) => count > 0)) return '';
  return `Against the hand-written loops, \`table(rows)\` has paid for itself after ${range(counts, String)} of the flight queries.`;
}

const KEY_HEADINGS = {
  int: 'integer',
  'string-fresh': 'fresh string',
  'string-hashed': 'hashed string',
  'nocase-hashed': 'ignoring case',
  tuple: '`[a, b]`',
};

function describeFamily(family: string): string {
  const [job, keys, rows] = family.split(/[/-]/);
  if (job === 'get') return `\`Dictionary.get\`, ${keys} keys`;
  return `${code(job)}, ${rows} rows ${job === 'join' ? `to a table of ${keys}` : `of ${keys} keys`}`;
}

/** Jobs down, kinds of key across: the speed-ups over hand-written code, where a job meets more than one kind. */
export function byKindOfKey(cells: readonly CellResult[]): string {
  const rows = groupCells(cells, familyOf).flatMap(([family, members]) => {
    const figures = Object.keys(KEY_HEADINGS).map((key) =>
      speedUps(
        members.filter(({ id }) => id === `${family}/${key}`),
        'hand',
      ),
    );
    return figures.filter((figure) => figure !== ABSENT).length > 1 ? [[describeFamily(family), ...figures]] : [];
  });
  return rows.length === 0 ? NOT_MEASURED : table(['vs hand-written', ...Object.values(KEY_HEADINGS)], rows);
}

/** The range of speed-ups over each library and engine, and what is left of them without Wasm. */
export function againstOthers(cells: readonly CellResult[]): string {
  const peers = rivalsIn(cells).filter((rival) => rival !== 'hand');
  const parts = peers.map((rival) => `${CONTESTANTS[rival]} ${speedUps(cells, rival)}`);
  const withoutWasm = speedUps(cells, 'hand', 'ts');
  return [
    ...(parts.length > 0 ? [`Against others, where they entered: ${parts.join('; ')}.`] : []),
    ...(withoutWasm === ABSENT
      ? []
      : [`Without Wasm, where that was measured, the speed-up over hand-written code is ${withoutWasm}.`]),
  ].join('\n');
}
