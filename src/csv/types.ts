import type { WebStream } from '../async/types.js';

interface ValueOfKind {
  string: string;
  number: number;
  decimal: number;
  bigint: bigint;
  boolean: boolean;
  date: Date;
}

/** What a column can be read as. */
export type CsvKind = keyof ValueOfKind;

/** The columns to read, in the order that the table gets them, and the kind of each. */
export type CsvColumns = Readonly<Record<string, CsvKind>>;

/** The row that some {@link CsvColumns} give. Any cell may be empty. */
export type CsvRow<Columns extends CsvColumns> = [
  { -readonly [Name in keyof Columns]: ValueOfKind[Columns[Name]] | null },
][0];

/**
 * The options of `readCsv`. An ordinary file needs none.
 *
 * @example
 * ```ts
 * const options: CsvOptions = { decimalMark: ',', nulls: ['n/a'] };
 * readCsv('item;price\ntea;1,250\njam;n/a', options).toColumns().price; // => [1.25, null]
 * ```
 */
export interface CsvOptions {
  /**
   * Picks columns, and gives their kinds. A name matches whatever its case and the space around it. `'string'` keeps every
   * column, as text.
   */
  readonly columns?: CsvColumns | 'string' | undefined;
  /** One ASCII character. By default whichever of comma, semicolon, tab and bar fits, or what a first line `sep=` says. */
  readonly separator?: string | undefined;
  /**
   * The line of the header, from 1, or the names for a file that has none: `[]` numbers its columns. By default titles above
   * the header are skipped.
   */
  readonly header?: number | readonly string[] | undefined;
  /** By default what the cells of each column prove. */
  readonly decimalMark?: '.' | ',' | undefined;
  /** For dates that end in their year. By default what the cells of each column prove. */
  readonly dateOrder?: 'dmy' | 'mdy' | undefined;
  /** For times that name no offset: an IANA name, or an offset such as `'+05:30'`. UTC by default. */
  readonly zone?: string | undefined;
  /** Further spellings of a missing value. An empty cell is always one. */
  readonly nulls?: readonly string[] | undefined;
  /** A name that `TextDecoder` knows, for bytes that are not UTF-8. */
  readonly encoding?: string | undefined;
  /** Gets the separator, and the number of rows that were taken for titles and skipped, before any row is read. */
  readonly onLayout?: ((layout: { readonly separator: string; readonly titles: number }) => void) | undefined;
}

/** The options of `readCsvAsync`. */
export interface CsvAsyncOptions extends CsvOptions {
  /** Cancels the reading: it closes the source and rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
  /** Gets the number of bytes that have been read so far. */
  readonly onProgress?: ((bytes: number) => void) | undefined;
}

/** What `readCsv` reads: text, or its bytes. */
export type CsvInput = string | Uint8Array | ArrayBuffer;

/** The part of a `Blob` that is used. A project may lack the types of the DOM. */
interface BlobLike {
  readonly size: number;
  slice(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> };
}

/** What `readCsvAsync` reads: a `Blob` or a `File`, a web or Node stream, or any async iterable of bytes. */
export type CsvSource = BlobLike | WebStream<Uint8Array> | AsyncIterable<Uint8Array>;
