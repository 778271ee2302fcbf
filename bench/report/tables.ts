import { CONTESTANTS, type Contestant, LIBRARY_PEERS, type Target } from '../harness/cell.js';
import { formatBound, formatFigure, formatNumber, formatRatio } from '../harness/format.js';
import { advantage, type CellResult, judge, measurementOf, type Results } from '../harness/results.js';
import { table } from './markdown.js';

const ABSENT = '–';
const code = (id: string): string => `\`${id}\``;
const ratioOrAbsent = (ratio: number | undefined): string => (ratio === undefined ? ABSENT : formatRatio(ratio));
const partsOf = ({ id }: CellResult): string[] => id.split('/');

export function setUp({ node, cpu, cores, date, versions, smoke }: Results): string {
  const peers = Object.entries(versions).map(([name, version]) => `${name} ${version}`);
  return [
    `Measured on ${date} with Node ${node}, on ${cores} cores of ${cpu}.`,
    ...(peers.length > 0 ? [`Peers: ${peers.join(', ')}.`] : []),
    ...(smoke ? ['**This was a smoke run on shrunken tables: the figures mean nothing.**'] : []),
  ].join('\n');
}

/** The cells of `job/size` rows against key columns, each as its speed-up over the hand-written code and its target. */
export function targetGrid(results: Results): string {
  const keys = ['int', 'string-fresh', 'string-hashed', 'nocase-fresh', 'nocase-hashed', 'tuple'];
  const rows = new Map<string, string[]>();
  for (const cell of results.cells.filter(isInGrid)) {
    const [job, size, key] = partsOf(cell);
    const row = rows.get(`${job}/${size}`) ?? keys.map(() => ABSENT);
    const [target] = cell.targets;
    const verdict = judge(target, cell, results);
    if (verdict) {
      const text = `${formatRatio(verdict.figure)} (${target.bound})`;
      row[keys.indexOf(key)] = verdict.met ? text : `**${text} ✗**`;
    }
    rows.set(`${job}/${size}`, row);
  }
  return table(
    ['job', ...keys],
    [...rows].map(([name, row]) => [code(name), ...row]),
  );
}

function isInGrid({ id, targets }: CellResult): boolean {
  const isGridCell = /^(join|distinctBy|countBy|groupBy|get)\/.*\/(int|string-\w+|nocase-\w+|tuple)$/.test(id);
  return isGridCell && targets[0]?.measure === 'speedUp';
}

function describeTarget({ measure, rival, rivalCell }: Target, { unit }: CellResult): string {
  const quantity = unit === 'ms' ? 'time' : 'memory';
  if (rival === undefined) return quantity;
  const other = rivalCell ? code(rivalCell) : CONTESTANTS[rival];
  return measure === 'speedUp' ? `speed against ${other}` : `${quantity} against ${other}`;
}

/** Every target that the grid does not show. */
export function otherTargets(results: Results): string {
  const rows = results.cells.flatMap((cell) =>
    cell.targets.slice(isInGrid(cell) ? 1 : 0).map((target) => {
      const verdict = judge(target, cell, results);
      const figure = verdict ? formatFigure(target, verdict.figure, cell.unit) : 'not measured';
      const what = `${describeTarget(target, cell)}${isInGrid(cell) ? ', the floor' : ''}`;
      return [code(cell.id), what, formatBound(target, cell.unit), verdict?.met === false ? `**${figure} ✗**` : figure];
    }),
  );
  return table(['cell', 'measure', 'target', 'figure'], rows, 2);
}

/** The target of being ahead of each library in every cell. */
export function peerStandings({ cells }: Results): string {
  const rows = LIBRARY_PEERS.map((peer) => {
    const ratios = cells
      .flatMap((cell) => {
        const ratio = advantage(cell, 'hashlinq', peer);
        return ratio === undefined ? [] : [{ id: cell.id, ratio }];
      })
      .sort((a, b) => a.ratio - b.ratio);
    const behind = ratios.filter(({ ratio }) => ratio < 1);
    return [
      CONTESTANTS[peer],
      behind.map(({ id, ratio }) => `${code(id)} **${formatRatio(ratio)} ✗**`).join(', ') || 'none',
      `${ratios.length - behind.length} of ${ratios.length}`,
      ratioOrAbsent(ratios[0]?.ratio),
      ratioOrAbsent(ratios[ratios.length >> 1]?.ratio),
    ];
  });
  return table(['library', 'cells lost', 'cells won', 'least speed-up', 'median speed-up'], rows, 2);
}

function figureOf(cell: CellResult, name: Contestant, skips: Map<string, Set<string>>): string {
  const outcome = cell.outcomes[name];
  if (outcome === undefined) return ABSENT;
  if ('skipped' in outcome) {
    skips.set(outcome.skipped, (skips.get(outcome.skipped) ?? new Set<string>()).add(CONTESTANTS[name]));
    return 'skipped';
  }
  const notes = [
    outcome.samples === 1 && cell.unit === 'ms' ? '¹' : '',
    outcome.engine === 'js' && name === 'hashlinq' ? ' (js)' : '',
  ];
  const text = `${formatNumber(outcome.median)}${notes.join('')}`;
  return (advantage(cell, 'hashlinq', name) ?? 1) < 1 ? `**${text}**` : text;
}

const SECTIONS: readonly (readonly [title: string, ids: RegExp])[] = [
  ['Small queries and pipelines (ms per query)', /^pipeline\/|^(?!startup)\w+\/\d+(-\d+)?\//],
  ['Joins (ms)', /^join\//],
  ['Grouping (ms)', /^(distinctBy|countBy|groupBy)\//],
  ['`get`, one key at a time (ms per 200,000 lookups)', /^get\//],
  ['Sorting (ms)', /^sort\//],
  ['String comparers, in a join (ms)', /^comparer\//],
  ['Columns, 100k keys and 1M rows (ms)', /^columns\//],
  ['Memory (MB)', /^memory\//],
  ['Pages and start-up (ms)', /./],
];

/** Every figure, a table per kind of job. A cell goes to the first section that matches it. */
export function allFigures({ cells }: Results): string {
  const sections = SECTIONS.flatMap((section) => {
    const members = cells.filter(({ id }) => SECTIONS.find(([, ids]) => ids.test(id)) === section);
    if (members.length === 0) return [];
    const names = (Object.keys(CONTESTANTS) as Contestant[]).filter((name) =>
      members.some(({ outcomes }) => name in outcomes),
    );
    const skips = new Map<string, Set<string>>();
    const rows = members.map((cell) => [code(cell.id), ...names.map((name) => figureOf(cell, name, skips))]);
    const figures = table(['cell', ...names.map((name) => CONTESTANTS[name])], rows);
    const reasons = [...skips].map(([reason, who]) => `- Skipped (${[...who].join(', ')}): ${reason}.`);
    return [`### ${section[0]}`, figures, reasons.join('\n')];
  });
  return sections.filter(Boolean).join('\n\n');
}

/** Splits each gain in two factors: the TypeScript engine over the hand-written code, and the kernel over that. */
export function wasmVersusAlgorithm({ cells }: Results): string {
  const shown = /^(join\/(1M|100k|1k)-1M|groupBy\/100k-1M|sort\/1M)\/(int|float|string(-\w+)?|nocase(-hashed)?|tuple)$/;
  const rows = cells
    .filter((cell) => shown.test(cell.id) && measurementOf(cell.outcomes, 'ts'))
    .map((cell) => {
      const ratios = [
        advantage(cell, 'ts', 'hand'),
        advantage(cell, 'hashlinq', 'ts'),
        advantage(cell, 'hashlinq', 'hand'),
      ];
      return [code(cell.id), ...ratios.map(ratioOrAbsent)];
    });
  return table(['cell', 'algorithm: TS engine over hand-written', 'Wasm: hashlinq over TS engine', 'together'], rows);
}

/** The cells that the hand-written code wins, worst first. */
export function losses({ cells }: Results): string {
  const rows = cells
    .map((cell) => ({ cell, ratio: advantage(cell, 'hand', 'hashlinq') ?? 0 }))
    .filter(({ ratio }) => ratio > 1)
    .sort((a, b) => b.ratio - a.ratio)
    .map(({ cell, ratio }) => [code(cell.id), formatRatio(ratio)]);
  return rows.length === 0 ? 'None in this run.' : table(['cell', 'hand-written code is ahead by'], rows);
}
