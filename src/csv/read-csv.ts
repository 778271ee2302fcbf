import { wrongType } from '../checks/arguments.js';
import type { Table } from '../columns/table/table.js';
import { pieceOf } from './encoding.js';
import { checkCsvOptions } from './options.js';
import { Reader } from './reader.js';
import type { CsvColumns, CsvInput, CsvOptions, CsvRow } from './types.js';

/** Reads the columns that the options name, as a table whose type they give. */
export function readCsv<const Columns extends CsvColumns>(
  input: CsvInput,
  options: CsvOptions & { readonly columns: Columns },
): Table<CsvRow<Columns>>;
/** Reads every column as text. */
export function readCsv(
  input: CsvInput,
  options: CsvOptions & { readonly columns: 'string' },
): Table<Record<string, string | null>>;
/**
 * Reads the text or the bytes of a CSV file as a table. It finds the separator and the header, and the kind of each column
 * from all of its cells. The compiler does not know those, so say what they are, or give the option `columns`.
 *
 * @throws {@link CsvError} if the file is broken, or its separator or its header is unclear.
 * @example
 * ```ts
 * const flights = readCsv<{ origin: string; delay: number }>('origin,delay\nOSL,40\nLIM,4\n');
 * flights.where((f) => f.delay.gt(15)).toArray(); // => [{ origin: 'OSL', delay: 40 }]
 * ```
 */
export function readCsv<Row = Record<string, unknown>>(input: CsvInput, options?: CsvOptions): Table<Row>;
export function readCsv(input: CsvInput, options: CsvOptions = {}): Table<unknown> {
  const piece = pieceOf(input);
  if (piece === undefined) throw wrongType('readCsv', 'input', 'a string or bytes (readCsvAsync takes streams)', input);
  checkCsvOptions('readCsv', options);
  // A unit of a string, or a byte in another encoding, is at most three bytes of UTF-8.
  const reader = new Reader(options, piece.length * 3);
  try {
    atOnce(reader.add(piece));
    return atOnce(reader.finish());
  } finally {
    reader.close();
  }
}

function atOnce<T>(work: Generator<void, T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
