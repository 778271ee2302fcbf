import { describe } from '../../checks/describe.js';
import { CsvError } from '../error.js';
import type { Window } from '../window.js';
import { commonest, type Sample, type SampleRow, takeSample } from './sample.js';

const SEPARATORS = [',', ';', '\t', '|'];
/** Under a title, a separator counts if it splits this share of the rows. */
const MOST = 0.8;

const isSplit = ({ cells }: SampleRow): boolean => cells.length > 1;
const isEven = (rows: readonly SampleRow[]): boolean => rows.every((row) => row.cells.length === rows[0].cells.length);

/** How well a separator fits. */
class Fit {
  /** The rows from the first that it splits. */
  readonly table: readonly SampleRow[];
  readonly split: number;
  /** How many of those have the usual number of cells. */
  readonly usual: number;

  constructor(readonly sample: Sample) {
    const split = sample.rows.filter(isSplit);
    this.table = sample.rows.filter(({ start }) => start >= split[0]?.start);
    this.split = split.length;
    this.usual = commonest(split.map(({ cells }) => cells.length))[1];
  }

  /** One that only a few rows have is part of their text. */
  get counts(): boolean {
    const { table, split, sample } = this;
    return table.length === sample.rows.length ? split > 0 : split > 1 && split >= table.length * MOST;
  }

  /** Whether it is a comma that stands only between digits in these rows. */
  isDecimalIn(rows: readonly SampleRow[]): boolean {
    const isDecimal = ({ cells }: SampleRow): boolean =>
      cells.every((cell, i) => i === 0 || (/^\d/.test(cell) && /\d$/.test(cells[i - 1])));
    return this.sample.separator === ',' && rows.every(isDecimal);
  }
}

/** Between the separator that splits the most rows, and another that makes an even table of the last ones. */
function settle(best: Fit, rival: Fit): Fit | undefined {
  const shared = best.sample.rows.filter(({ start }) => start >= rival.table[0].start);
  const hasMostRows = rival.table.length * 2 >= rival.sample.rows.length;
  if (rival.isDecimalIn(rival.table) && rival.split < best.split) return best;
  // What splits the titles and the numbers, but not the header between them, is no separator.
  if (shared.length > 0 && !isSplit(shared[0])) return hasMostRows ? rival : undefined;
  if (!hasMostRows) return best;
  const isClear =
    isEven(shared) && rival.split < best.split && !(shared.length > 1 && best.isDecimalIn(shared.slice(1)));
  return isClear ? best : undefined;
}

/** The first rows, cut at the separator that fits them. A file of one column counts as one with commas. */
export function findSeparator(window: Window): Sample {
  const samples = SEPARATORS.map((separator) => takeSample(window, separator));
  const [best, ...others] = samples
    .map((sample) => new Fit(sample))
    .filter(({ counts }) => counts)
    .sort((a, b) => b.split - a.split || b.usual - a.usual);
  if (best === undefined) return samples.find(({ rows }) => rows.length === 0) ?? samples[0];
  const rival = others.find(({ table, split, usual, sample }) =>
    isEven(table) ? sample.fault === undefined : split === best.split && usual === best.usual,
  );
  const chosen = rival === undefined ? best : settle(best, rival);
  if (chosen !== undefined) return chosen.sample;
  const both = [best, rival!].map(({ sample }) => describe(sample.separator)).join(' or by ');
  throw new CsvError(`the cells could be separated by ${both}. Give the option separator`, {
    line: rival!.table[0].line,
    option: 'separator',
  });
}
