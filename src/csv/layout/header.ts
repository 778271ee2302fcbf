import { describe } from '../../checks/describe.js';
import { CsvError } from '../error.js';
import { kindOfText } from '../values/readings.js';
import { commonest, type SampleRow } from './sample.js';

/** So many rows under a cell say what its column holds. */
const WITNESSES = 8;
/** Years are often the names of columns of other numbers. */
const YEAR = /^(1[6-9]|2[01])\d\d$/;

const sortOf = (cell: string): string => (YEAR.test(cell) ? 'year' : kindOfText(cell));
const filled = ({ cells }: SampleRow): number => cells.filter(Boolean).length;
const firstFilled = ({ cells }: SampleRow): number => cells.findIndex(Boolean);
const extent = ({ cells }: SampleRow): number => cells.map(Boolean).lastIndexOf(true) + 1;

function cellsUnder(rows: readonly SampleRow[], row: number, column: number): string[] {
  return rows.slice(row + 1, row + 1 + WITNESSES).flatMap(({ cells }) => cells[column] || []);
}

/** A number or a date in a row, which is like the cells under it. */
function dataIn(rows: readonly SampleRow[], row: number): string | undefined {
  return rows[row].cells.find((cell, column) => {
    const sort = sortOf(cell);
    if (sort === 'string') return false;
    const under = cellsUnder(rows, row, column);
    return under.length === 0
      ? sort !== 'year'
      : under.filter((other) => sortOf(other) === sort).length * 2 >= under.length;
  });
}

/** Whether a row has no data, and text above a column of numbers or dates. */
function namesValues(rows: readonly SampleRow[], row: number): boolean {
  const isAboveValues = (cell: string, column: number): boolean => {
    const under = cellsUnder(rows, row, column);
    return cell !== '' && under.length > 0 && under.every((other) => sortOf(other) !== 'string');
  };
  return dataIn(rows, row) === undefined && rows[row].cells.some(isAboveValues);
}

function unclear(problem: string, { line }: SampleRow): CsvError {
  const advice = 'Give the option header: its line, or the names for a file that has none';
  return new CsvError(`${problem}. ${advice}`, { line, option: 'header' });
}

/** The row of names, under any titles. */
export function findHeader(rows: readonly SampleRow[]): SampleRow {
  const [width] = commonest(rows.map(extent));
  const isFull = (row: SampleRow): boolean => extent(row) >= width && filled(row) * 2 > width;
  const first = Math.max(rows.findIndex(isFull), 0);
  const [full, above] = [rows[first], rows.slice(0, first)];
  const last = above.at(-1);

  const data = dataIn(rows, first);
  if (data !== undefined) {
    // A header may leave columns without a name.
    if (last !== undefined && (filled(last) > 1 || firstFilled(last) > firstFilled(full))) {
      if (dataIn(rows, first - 1) === undefined) return last;
    }
    throw unclear(`the row has the value ${describe(data)}, so it may be no header`, full);
  }

  const either = (a: SampleRow, b: SampleRow): CsvError => unclear(`this or line ${b.line} could be the header`, a);
  // Notes above a narrow table are as wide as it is, and only a blank row sets them off.
  const next = rows.findIndex((row, i) => i >= first && row.isApart) + 1;
  if (next > 0 && next < rows.length && isFull(rows[next]) && namesValues(rows, next)) {
    if (!namesValues(rows.slice(0, next), first)) throw either(full, rows[next]);
  }

  if (last === undefined || last.isApart) return full;
  if (filled(last) * 2 <= width && namesValues(rows, first)) return full;
  if (last.cells.length >= width && firstFilled(last) > firstFilled(full) && first === 1) return last;
  // One name right above two columns of text may head a single column, whose cells hold commas.
  const isTitle =
    filled(last) === 1 ? width > 2 || (last.cells.length === 1 && first > 1) : last.cells.length * 2 <= width;
  if (isTitle && first < rows.length - 1) return full;
  throw either(last, full);
}
