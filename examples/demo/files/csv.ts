import { CsvError, type CsvOptions, readCsv } from 'hashlinq/csv';
import {
  checkShape,
  count,
  type Progress,
  quote,
  type ReadOptions,
  type Row,
  rowMaker,
  type Table,
  Unclear,
} from './table.js';

const SEPARATORS: Readonly<Record<string, string>> = { ',': 'commas', ';': 'semicolons', '\t': 'tabs', '|': 'bars' };

/** The reader ends a message with advice on its options. The page has controls in their place. */
const READERS_ADVICE = /\. (Give the option|Check the option|Put a cell) [^"]*$/;
const ADVICE = {
  separator: 'Choose the separator. If it is right, check the header’s line, and that cells which hold it have quotes.',
  header: 'Enter the header’s line, or 0 if there is none.',
};

/** How exports keep Excel from dropping the zeros of `007`. */
const TEXT_FORMULA = /^="([^"]*)"$/;
/** What the reader adds to a name that is missing or repeats. */
const NUMBERING = /(^column)? \d+$/;
const NUMBER_OR_DATE = /^[-+]?\d[\d.,:/ -]*$/;
const TOTAL = /^\s*(grand )?(totals?|sum):?\s*$/i;
const ROUNDED_ID = /\b\d[.,]\d{1,5}E\+1\d\b/;
const SAMPLE_ROWS = 60;

function inWordsOfPage({ message, option }: CsvError): Error {
  const problem = message.replace(READERS_ADVICE, '').replace('the option header names this line, which', 'it');
  const sentence = `${problem[0].toUpperCase()}${problem.slice(1)}.`;
  return option === 'separator' || option === 'header'
    ? new Unclear(option, `${sentence} ${ADVICE[option]}`)
    : new Error(sentence);
}

function readColumns(text: string, options: CsvOptions): [names: string[], cells: (string | null)[][], rows: number] {
  try {
    const table = readCsv(text, { ...options, columns: 'string' });
    const [names, rows] = [table.schema.map(({ name }) => name), table.count()];
    checkShape(rows, names.length);
    const cells = table.toColumns();
    return [names, names.map((name) => cells[name]), rows];
  } catch (error) {
    throw error instanceof CsvError ? inWordsOfPage(error) : error;
  }
}

/** Whether the first row has no number, and text above a column of them: units, or more names. */
function startsWithLabels(columns: readonly string[], rows: readonly Row[]): boolean {
  const [first, ...rest] = rows.slice(0, SAMPLE_ROWS);
  if (rest.length === 0 || columns.some((name) => NUMBER_OR_DATE.test(first[name]))) return false;
  return columns.some((name) => first[name] !== '' && rest.every((row) => NUMBER_OR_DATE.test(row[name])));
}

function oddities(text: string, columns: readonly string[], rows: readonly Row[]): string[] {
  const total = Object.values(rows.at(-1) ?? {}).find((cell) => TOTAL.test(cell));
  const rounded = ROUNDED_ID.exec(text)?.[0];
  return [
    startsWithLabels(columns, rows) &&
      'The first row is taken as data, but looks like a header or units. If so, enter its line as the header’s.',
    total && `The last row, ${quote(total)}, is taken as data.`,
    rounded && `${quote(rounded)} looks like a long id that a spreadsheet has rounded.`,
  ].filter((note) => typeof note === 'string');
}

export function readCsvTable(text: string, { separator, header }: ReadOptions, onProgress: Progress): Table {
  let layout = { separator: ',', titles: 0 };
  const [columns, cells, rowCount] = readColumns(text, {
    separator,
    header: header === 0 ? [] : header,
    onLayout(found) {
      layout = found;
    },
  });

  const makeRow = rowMaker(columns);
  const stems = columns.map((name) => name.replace(NUMBERING, ''));
  const isName = (cell: string, i: number): boolean => cell.trim() === columns[i] || cell.trim() === stems[i];
  const unwrap = (cell: string | null): string => (cell?.[0] === '=' ? cell.replace(TEXT_FORMULA, '$1') : (cell ?? ''));
  const rows: Row[] = [];
  for (let i = 0; i < rowCount; i++) {
    if ((i + 1) % 20_000 === 0) onProgress(i / rowCount);
    const texts = cells.map((column) => unwrap(column[i]));
    if (header === 0 || !texts.every(isName)) rows.push(makeRow(texts));
  }

  const skipped = { 'above the header': layout.titles, 'with the header again': rowCount - rows.length };
  const notes = Object.entries(skipped).flatMap(([why, n]) => (n > 0 ? `Skipped ${count(n, 'row')} ${why}.` : []));
  const format = columns.length > 1 ? `CSV with ${SEPARATORS[layout.separator] ?? quote(layout.separator)}` : 'CSV';
  return { columns, rows, format: [format], notes: [...notes, ...oddities(text, columns, rows)] };
}
