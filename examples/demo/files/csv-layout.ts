// Finds the separator and the header of a CSV file from its first rows.
import { from } from 'hashlinq';
import Papa from 'papaparse';
import { quote, Unclear } from './table.js';

export const SEPARATORS: Readonly<Record<string, string>> = {
  ',': 'commas',
  ';': 'semicolons',
  '\t': 'tabs',
  '|': 'bars',
};

const SAMPLE_ROWS = 60;
const NUMBER_OR_DATE = /^[-+]?\d[\d.,:/ -]*$/;

export type Newline = '\n' | '\r';

const hasText = (cell: string): boolean => cell.trim() !== '';
const isValue = (cell = ''): boolean => NUMBER_OR_DATE.test(cell.trim());

export const filled = (cells: readonly string[]): number => cells.filter(hasText).length;
const lastFilled = (cells: readonly string[]): number => cells.map(hasText).lastIndexOf(true);

/** `'\n'` also serves CRLF, and files that mix the two. */
export function findNewline(text: string): Newline {
  return Papa.parse(text, { delimiter: ',', preview: 1, fastMode: false }).meta.linebreak === '\r' ? '\r' : '\n';
}

export function firstRows(text: string, delimiter: string, newline: Newline): string[][] {
  return Papa.parse<string[]>(text, { delimiter, newline, preview: SAMPLE_ROWS, fastMode: false }).data;
}

/** The commonest of some numbers, the greater on a tie. */
function commonest(values: readonly number[]): number {
  return from(values)
    .orderDescending()
    .countBy((n) => n)
    .maxBy(([, times]) => times)[0];
}

/** The separator that splits the most rows into as many cells as a row above them has. */
export function findSeparator(text: string, newline: Newline): string {
  const [best, second] = from(Object.keys(SEPARATORS))
    .select((separator) => {
      const widths = firstRows(text, separator, newline)
        .filter(filled)
        .map((cells) => cells.length);
      const split = widths.filter((width) => width > 1);
      const usual = split.length > 0 ? commonest(split) : 0;
      // A separator that few rows have is part of their text, unless the first row has it too.
      const counts = widths[0] > 1 || split.length * 2 >= widths.length;
      return { separator, rows: counts ? widths.filter((width) => width === usual).length : 0 };
    })
    .orderByDescending(({ rows }) => rows);
  if (best.rows > 0 && best.rows === second.rows) {
    const both = `${SEPARATORS[best.separator]} or by ${SEPARATORS[second.separator]}`;
    throw new Unclear('separator', `The cells could be separated by ${both}. Choose the separator.`);
  }
  return best.separator;
}

/** The number of the first row that is more than a title. */
export function findHeader(rows: readonly string[][]): number {
  const content = rows.filter(filled);
  if (content.length === 0) return 1;
  const width = commonest(content.map((cells) => cells.length));
  const usual = commonest(content.map(filled));
  const isTitle = (cells: string[]): boolean =>
    filled(cells) === 1
      ? usual > 2 || (cells.length < width && !filled(rows[rows.indexOf(cells) + 1] ?? []))
      : cells.length * 2 <= width;
  const header = content.find((cells) => !isTitle(cells)) ?? content[0];
  const number = rows.indexOf(header) + 1;

  const value = header.find(isValue);
  const named = filled(header);
  const full = content
    .slice(content.indexOf(header) + 1)
    .find((cells) => filled(cells) >= usual && filled(cells) > named);
  const names = full?.some(isValue) ? undefined : full;
  // One column without a name is common. A title has few cells, or stops short of a row of names.
  const isShort = named * 2 <= usual || (names !== undefined && lastFilled(names) > lastFilled(header));
  if (value === undefined && !(width > 1 && full !== undefined && isShort)) return number;
  const doubt =
    value !== undefined ? `the value ${quote(value.trim())}` : `only ${named === 1 ? 'one name' : `${named} names`}`;
  const likely = full === undefined ? '' : ` Row ${rows.indexOf(full) + 1} looks more like it.`;
  throw new Unclear(
    'header',
    `Row ${number} has ${doubt}, so it may not be the header.${likely} Enter the header’s row, or 0 if there is none.`,
  );
}

/** Papa Parse takes a quotation mark after a space for text. */
export function withoutSpaceBeforeQuotes(text: string, separator: string): string {
  const edge = `[\\u{${separator.codePointAt(0)!.toString(16)}}\r\n]`;
  if (!new RegExp(`(^|${edge}) +"`, 'u').test(text)) return text;
  return text.replace(new RegExp(`(?<=^|${edge}) *("[^"]*(?:""[^"]*)*")(?= *${edge})`, 'gu'), '$1');
}

/** Whether the first of some rows has no number, and text above a column of them: units, or more names. */
export function startsWithLabels(rows: readonly string[][]): boolean {
  const [first, ...rest] = rows.filter(filled);
  if (rest.length === 0 || first.some(isValue)) return false;
  return first.some((cell, i) => hasText(cell) && rest.every((cells) => isValue(cells[i])));
}
