import { formatNumber, formatRatio } from '../harness/format.js';
import { type CellResult, geometricMean } from '../harness/results.js';
import { ABSENT } from './markdown.js';

export const shown = (figure: number | undefined, format: (figure: number) => string): string =>
  figure === undefined ? ABSENT : format(figure);
export const inMs = (time: number): string => `${formatNumber(time)} ms`;

/** The geometric mean, which says so if it covers fewer than `expected` cells. */
export function meanOf(
  cells: readonly CellResult[],
  ratioOf: (cell: CellResult) => number | undefined,
  expected: number,
): string {
  const ratios = cells.flatMap((cell) => ratioOf(cell) ?? []);
  if (ratios.length === 0) return ABSENT;
  const share = ratios.length < expected ? ` (${ratios.length} of ${expected})` : '';
  return `${formatRatio(geometricMean(ratios))}${share}`;
}
