import { formatNumber, formatRatio } from './format.js';
import { type CellResult, measurementsOf, standings } from './results.js';
import type { Verdict } from './targets.js';

/** One line: each contestant's median, then how hashlinq stands. */
export function describeCell(cell: CellResult, verdicts: readonly Verdict[]): string {
  const measured = measurementsOf(cell.outcomes);
  if (measured.length === 0) return 'none of the chosen contestants';
  const figures = measured.map(
    ([name, { median, first, engine }]) =>
      `${name}${engine && name === 'hashlinq' ? `[${engine}]` : ''} ${formatNumber(median)}${first ? ` (first ${formatNumber(first)})` : ''}`,
  );
  const judged = verdicts.map(({ text }) => text);
  const others = standings(cell)
    .filter(({ rival, ratio }, place) => place === 0 || ratio < 1 || rival === 'hand')
    .map(({ rival, ratio }) => `${formatRatio(ratio)} vs ${rival}`)
    .filter((standing) => !judged.some((text) => text.startsWith(standing)));
  return [
    `${figures.join('  ')} ${cell.unit}`,
    ...judged,
    ...others,
    ...Object.entries(cell.outcomes).flatMap(([name, outcome]) => ('skipped' in outcome ? `${name} skipped` : [])),
    ...(measured.length === 1 ? ['result not compared'] : []),
  ].join(' | ');
}
