// Every figure, for docs/benchmarks-all.md.
import { CONTESTANTS, type Contestant, VARIANTS } from '../harness/cell.js';
import { formatNumber } from '../harness/format.js';
import { advantage, type CellResult, type Results } from '../harness/results.js';
import { ABSENT, code, table } from './markdown.js';
import type { Section } from './sections.js';

/** The docs describe this build alone. */
const SHOWN = (Object.keys(CONTESTANTS) as Contestant[]).filter((name) => name !== 'against');

function figureOf(cell: CellResult, name: Contestant): string {
  const outcome = cell.outcomes[name];
  if (outcome === undefined) return cell.failed ? 'failed' : ABSENT;
  if ('skipped' in outcome) return 'skipped';
  const once = outcome.samples === 1 && cell.unit !== 'MB' ? '¹' : '';
  const text = `${formatNumber(outcome.median)}${once}${outcome.engine === 'js' && name === 'hashlinq' ? ' (js)' : ''}`;
  return !VARIANTS.includes(name) && (advantage(cell, 'hashlinq', name) ?? 1) < 1 ? `**${text}**` : text;
}

function reasonsToSkip(cells: readonly CellResult[]): string {
  const reasons = cells.flatMap(({ outcomes }) =>
    SHOWN.flatMap((name) => {
      const outcome = outcomes[name];
      return outcome && 'skipped' in outcome ? [`- ${CONTESTANTS[name]} was skipped: ${outcome.skipped}.`] : [];
    }),
  );
  return [...new Set(reasons)].join('\n');
}

export function allFigures(sections: readonly Section[]): string {
  const blocks = sections.flatMap(({ title, cells }) => {
    if (cells.length === 0) return [];
    const names = SHOWN.filter((name) => name === 'hashlinq' || cells.some(({ outcomes }) => name in outcomes));
    const rows = cells.map((cell) => [
      [code(cell.id), cell.title].filter(Boolean).join('<br>'),
      cell.unit,
      ...names.map((name) => figureOf(cell, name)),
    ]);
    return [
      `## ${title}`,
      table(['Cell', 'Unit', ...names.map((name) => CONTESTANTS[name])], rows, 2),
      reasonsToSkip(cells),
    ];
  });
  return blocks.filter(Boolean).join('\n\n');
}

export function peerVersions({ versions }: Results): string {
  const peers = Object.entries(versions).map(([name, version]) => `${name} ${version}`);
  return peers.length > 0 ? `Peers: ${peers.join(', ')}.` : '';
}
