// Every figure, for docs/benchmarks-all.md.
import { CONTESTANTS, type Contestant, VARIANTS } from '../harness/cell.js';
import { formatNumber, formatSpread } from '../harness/format.js';
import { advantage, advantages, type CellResult, figureOf, type Results, standings } from '../harness/results.js';
import { ABSENT, code, table } from './markdown.js';
import type { Section } from './sections.js';

/** The docs describe this build alone. */
const SHOWN = (Object.keys(CONTESTANTS) as Contestant[]).filter((name) => name !== 'against');

function entryOf(cell: CellResult, name: Contestant): string {
  const outcome = cell.outcomes[name];
  if (outcome === undefined) return cell.failed ? 'failed' : ABSENT;
  if ('skipped' in outcome) return 'skipped';
  const once = outcome.samples === 1 && !cell.earlier && cell.unit !== 'MB' ? '¹' : '';
  const isTold = VARIANTS.includes(name)
    ? outcome.engine === 'js' && name === 'hashlinq'
    : outcome.engine !== undefined;
  const text = `${formatNumber(figureOf(cell, name)!)}${once}${isTold ? ` (${outcome.engine})` : ''}`;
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
      ...names.map((name) => entryOf(cell, name)),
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

/** Every cell in which an alternative did better than hashlinq, worst first, and every cell that failed. */
export function losses(sections: readonly Section[]): string {
  const rows = sections.flatMap(({ cells }) => {
    const lost = cells.flatMap((cell) => {
      if (cell.failed) return [{ cell, worst: 0, text: 'failed to run' }];
      const ahead = standings(cell).filter(({ ratio }) => ratio < 1);
      const text = ahead
        .map(({ rival, ratio }) => `${CONTESTANTS[rival]} ${formatSpread(ratio, advantages(cell, 'hashlinq', rival))}`)
        .join(', ');
      return ahead.length === 0 ? [] : [{ cell, worst: ahead[0].ratio, text }];
    });
    return lost.sort((a, b) => a.worst - b.worst).map(({ cell, text }) => [code(cell.id), text]);
  });
  return rows.length === 0
    ? 'None in this run.'
    : table(['Cell', "Who is ahead, and hashlinq's speed beside it"], rows, 2);
}
