import Papa from 'papaparse';
import {
  filled,
  findHeader,
  findNewline,
  findSeparator,
  firstRows,
  SEPARATORS,
  startsWithLabels,
  withoutSpaceBeforeQuotes,
} from './csv-layout.js';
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
  uniqueNames,
} from './table.js';

/** The first line by which a file tells Excel its separator. */
const DECLARED_SEPARATOR = /^"?sep=(.)"?(?=[\r\n])/i;
/** How exports keep Excel from dropping the zeros of `007`. */
const TEXT_FORMULA = /^="([^"]*)"$/;
const TOTAL = /^\s*(grand )?(totals?|sum):?\s*$/i;
const ROUNDED_ID = /\b\d[.,]\d{1,5}E\+1\d\b/;

export function readCsv(file: string, options: ReadOptions, onProgress: Progress): Table {
  const declared = DECLARED_SEPARATOR.exec(file);
  const newline = findNewline(file);
  // A last line end lets the last row be parsed like all others.
  const whole = file.slice(declared?.[0].length) + newline;
  const separator = options.separator ?? declared?.[1] ?? findSeparator(whole, newline);
  const text = withoutSpaceBeforeQuotes(whole, separator);
  const sample = firstRows(text, separator, newline);
  const headerRow = options.header ?? findHeader(sample);
  const header = (headerRow > 0 ? (sample[headerRow - 1] ?? []) : sample.find(filled)?.fill('')) ?? [];
  if (headerRow > 0 && !filled(header)) throw new Unclear('header', `Row ${headerRow} has no column names in it.`);
  checkShape(0, header.length);
  const names = header.map((name) => name.trim());
  const allColumns = uniqueNames(names.map((name, i) => name || `column ${i + 1}`));
  // Where the header has a space after each separator, that space is no part of a cell.
  const [, ...later] = firstRows(whole, separator, newline)[headerRow - 1] ?? [];
  const spaced = later.length > 0 && later.every((name) => name.startsWith(' '));
  const unwrap = (cell: string): string => {
    if (spaced && cell[0] === ' ') return cell.slice(1);
    return cell[0] === '=' ? cell.replace(TEXT_FORMULA, '$1') : cell;
  };
  const makeRow = rowMaker(allColumns);

  const rows: Row[] = [];
  const remarks = new Map<string, [first: number, times: number]>();
  let number = 0;
  const remark = (what: string): void => {
    const [first, times] = remarks.get(what) ?? [number, 0];
    remarks.set(what, [first, times + 1]);
  };
  Papa.parse<string[]>(text, {
    delimiter: separator,
    newline,
    step({ data: cells, errors, meta }) {
      if (++number % 20_000 === 0) onProgress(meta.cursor / text.length);
      if (errors.length > 0) throw new Error(`Row ${number} has a quotation mark that is not closed, or not doubled.`);
      if (number === headerRow || cells.every((cell) => cell.trim() === '')) return;
      if (number < headerRow) return remark('Skipped % above the header');
      if (headerRow > 0 && names.every((name, i) => name === cells[i]?.trim()))
        return remark('Skipped % with the header again');
      if (cells.length > names.length && filled(cells.slice(names.length))) {
        const fault = `Row ${number} has ${count(cells.length, 'cell')}, but there are ${count(names.length, 'column')}.`;
        throw new Unclear('separator', `${fault} Check the separator and the header, or put the cell in quotes.`);
      }
      if (cells.length < names.length) remark('Filled up % with too few cells');
      if (cells.at(-1)!.endsWith('\r')) cells.push(cells.pop()!.slice(0, -1));
      rows.push(makeRow(cells.map(unwrap)));
      checkShape(rows.length, names.length);
    },
  });

  const notes = [...remarks].map(
    ([what, [first, times]]) =>
      `${what.replace('%', count(times, 'row'))} (${times > 1 ? 'first: ' : ''}row ${first}).`,
  );
  if (startsWithLabels(sample.slice(headerRow))) {
    notes.push('The first row is taken as data, but looks like a header or units. If so, enter it as the header row.');
  }
  const total = Object.values(rows.at(-1) ?? {}).find((cell) => TOTAL.test(cell));
  if (total) notes.push(`The last row, ${quote(total)}, is taken as data.`);
  const rounded = ROUNDED_ID.exec(text)?.[0];
  if (rounded) notes.push(`${quote(rounded)} looks like a long id that a spreadsheet has rounded.`);
  // Spreadsheets save the empty columns around a table too.
  const columns = allColumns.filter((name, i) => names[i] !== '' || rows.some((row) => row[name].trim() !== ''));
  const format = names.length > 1 ? `CSV with ${SEPARATORS[separator] ?? quote(separator)}` : 'CSV';
  return { columns, rows, format: [format], notes };
}
