import { type Cell, type MeanTarget, type Rival, speedUp, type Target } from './cell.js';
import { formatNumber, formatRatio } from './format.js';
import { advantageOverBest, type CellResult, geometricMean, measurementOf } from './results.js';

export interface Verdict {
  readonly met: boolean;
  readonly text: string;
}

/** No cell may be slower than on the other build. The last tenth is left to noise. */
const NO_SLOWER = speedUp(0.9, 'against');

const verdictOf = (figure: string, bound: string, met: boolean): Verdict => ({
  met,
  text: `${figure} (${bound} ${met ? 'met' : 'MISSED'})`,
});

const nameOf = (rival: Rival): string => (typeof rival === 'string' ? rival : `the faster of ${rival.join(' and ')}`);

function judge(
  { measure, bound, rival, rivalCell, of }: Target,
  cell: CellResult,
  all: readonly CellResult[],
): Verdict[] {
  const own = measurementOf(cell.outcomes, of ?? 'hashlinq')?.median;
  const outcomes = rivalCell ? all.find(({ id }) => id === rivalCell)?.outcomes : cell.outcomes;
  const other = rival ? Math.min(...[rival].flat().map((name) => measurementOf(outcomes, name)?.median ?? NaN)) : 1;
  if (own === undefined || Number.isNaN(other)) return [];
  const name = rivalCell ?? nameOf(rival ?? []);
  if (measure === 'speedUp') {
    return [
      verdictOf(`${of ? `${of} ` : ''}${formatRatio(other / own)} vs ${name}`, `≥ ${bound}×`, other / own >= bound),
    ];
  }
  const figure = `${formatNumber(own / other)}${measure === 'cost' ? `× the cost of ${name}` : ` ${cell.unit}`}`;
  return [verdictOf(figure, `≤ ${bound}`, own / other <= bound)];
}

/** A verdict on each target of the cell whose figures were measured. */
export function judgeCell({ targets }: Pick<Cell, 'targets'>, cell: CellResult, all: readonly CellResult[]): Verdict[] {
  return [...targets, NO_SLOWER].flatMap((target) => judge(target, cell, all));
}

/** A verdict on the mean of those cells that were measured, out of the cells with these ids. */
export function judgeMean(target: MeanTarget, cells: readonly CellResult[], ids: readonly string[]): Verdict[] {
  const ratios = cells
    .filter(({ id }) => target.ids.test(id))
    .flatMap((cell) => advantageOverBest(cell, [target.rival].flat(), target.of) ?? []);
  if (ratios.length === 0) return [];
  const mean = geometricMean(ratios);
  const share = `${ratios.length} of ${ids.filter((id) => target.ids.test(id)).length} ${target.title}`;
  const figure = `Geometric mean of ${share}: ${formatRatio(mean)} vs ${nameOf(target.rival)}`;
  return [verdictOf(figure, `≥ ${target.bound}×`, mean >= target.bound)];
}
