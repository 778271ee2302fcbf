import { LIBRARY_PEERS } from './cell.js';
import { formatBound, formatFigure, formatNumber, formatRatio } from './format.js';
import { advantage, type CellResult, judge, measurementsOf, type Results } from './results.js';

function verdicts(cell: CellResult, results: Results): string[] {
  const judged = cell.targets.flatMap((target) => {
    const verdict = judge(target, cell, results);
    if (!verdict) return [];
    const rival = target.rivalCell ?? target.rival;
    const against = rival ? ` ${target.measure === 'cost' ? 'the cost of' : 'vs'} ${rival}` : '';
    const figure = `${formatFigure(target, verdict.figure, cell.unit)}${against}`;
    return [{ figure, bound: `${formatBound(target, cell.unit)} ${verdict.met ? 'ok' : 'MISS'}` }];
  });
  // The targets of one cell bound the same figure.
  if (judged.length > 0) return [`${judged[0].figure} (target ${judged.map(({ bound }) => bound).join(', ')})`];
  const overHand = advantage(cell, 'hashlinq', 'hand');
  return overHand === undefined ? [] : [`${formatRatio(overHand)} vs hand`];
}

/** One line: each contestant's median, then how hashlinq stands. */
export function describeCell(cell: CellResult, results: Results): string {
  const measured = measurementsOf(cell.outcomes);
  const figures = measured.map(
    ([name, { median, engine }]) =>
      `${name}${engine && name === 'hashlinq' ? `[${engine}]` : ''} ${formatNumber(median)}`,
  );
  const remarks = [
    ...verdicts(cell, results),
    ...LIBRARY_PEERS.filter((peer) => (advantage(cell, 'hashlinq', peer) ?? 1) < 1).map((peer) => `BEHIND ${peer}`),
    ...Object.entries(cell.outcomes).flatMap(([name, outcome]) => ('skipped' in outcome ? `${name} skipped` : [])),
    ...(measured.length === 1 ? ['result not compared'] : []),
  ];
  if (measured.length === 0) return 'none of the chosen contestants';
  return [`${figures.join('  ')} ${cell.unit}`, ...remarks].join(' | ');
}
