import Papa from 'papaparse';
import type { Cells, Joined } from './join.js';
import { count, type Progress } from './table.js';
import { workbook } from './workbook.js';

export type Format = 'xlsx' | 'csv' | 'json';

export interface Download {
  readonly file: Blob;
  /** What differs from the cells as they were read, if anything. */
  readonly note: string;
}

const MAX_ROWS = { xlsx: 2 ** 20 - 1, csv: 5_000_000, json: 5_000_000 };
const MAX_BYTES = 2 ** 30;
const CHUNK_ROWS = 5000;

/** What a spreadsheet would run, unless it is a signed amount. */
const FORMULA = /^\s*[=+\-@]/;
/** As in `-1.250,50 €` and `-1 250`, or a dash for "none". It has no name, bracket or operator that could do anything. */
const SIGNED_AMOUNT = /^[-+](\p{Sc}?[\d.,'’\p{Zs}]+(e[-+]?\d+\p{Zs}?)?[%\p{Sc}]?)?$/iu;

/** The rows as text, a blob for each chunk, so that no string grows large. */
function write(
  { rows, rowCount }: Joined,
  onProgress: Progress,
  text: (rows: Cells[], start: number) => string,
): Blob[] {
  const blobs: Blob[] = [];
  let bytes = 0;
  for (const chunk of rows.chunk(CHUNK_ROWS)) {
    blobs.push(new Blob([text(chunk, blobs.length * CHUNK_ROWS)]));
    bytes += blobs.at(-1)!.size;
    if (bytes > MAX_BYTES)
      throw new Error('The result takes more than 1 GB in this format, which is too much for this page.');
    onProgress(Math.min((blobs.length * CHUNK_ROWS) / rowCount, 1));
  }
  return blobs;
}

function asCsv(joined: Joined, onProgress: Progress): Download {
  let defused = 0;
  const defuse = (cell: string | null): string | null => {
    if (cell === null || !FORMULA.test(cell) || SIGNED_AMOUNT.test(cell)) return cell;
    defused++;
    return `'${cell}`;
  };
  // Quotes keep a row of one empty cell from being a blank line, and mark an id as text for the readers that heed them.
  const quotes = (cell: string): boolean =>
    (cell === '' && joined.columns.length === 1) || /^0\d|^\d{12}|[;\t]/.test(cell);
  const lines = (rows: Readonly<Cells>[]): string =>
    `${Papa.unparse(
      rows.map((row) => row.map(defuse)),
      { quotes },
    )}\r\n`;
  // Without a byte order mark, Excel does not read UTF-8.
  const file = new Blob(['\ufeff', lines([joined.columns]), ...write(joined, onProgress, lines)], { type: 'text/csv' });
  return {
    file,
    note: defused > 0 ? `${count(defused, 'cell')} that a spreadsheet would run as a formula got a ' in front.` : '',
  };
}

function asJson(joined: Joined, onProgress: Progress): Download {
  const names = joined.columns.map((name) => JSON.stringify(name));
  const record = (cells: Cells): string => `\n{${cells.map((cell, i) => `${names[i]}:${JSON.stringify(cell)}`)}}`;
  const records = write(joined, onProgress, (rows, start) => `${start > 0 ? ',' : ''}${rows.map(record)}`);
  return { file: new Blob(['[', ...records, '\n]\n'], { type: 'application/json' }), note: '' };
}

export async function download(joined: Joined, format: Format, onProgress: Progress = () => {}): Promise<Download> {
  const most = MAX_ROWS[format];
  if (joined.rowCount > most) {
    throw new Error(
      `The result has ${count(joined.rowCount, 'row')}, and this download takes at most ${count(most, 'row')}.`,
    );
  }
  return format === 'xlsx'
    ? { file: await workbook(joined), note: '' }
    : { csv: asCsv, json: asJson }[format](joined, onProgress);
}
