import { deferErrors, isAsyncIterable, isStream, readStream } from '../async/streams.js';
import { checkOptionalFunction, wrongType } from '../checks/arguments.js';
import { checkSignal, reasonOf } from '../checks/signals.js';
import type { Table } from '../columns/table/table.js';
import { TimeSlice } from '../engine/time-slice.js';
import { pieceOf } from './encoding.js';
import { checkCsvOptions } from './options.js';
import { Reader } from './reader.js';
import type { CsvAsyncOptions, CsvColumns, CsvRow, CsvSource } from './types.js';

const OPERATION = 'readCsvAsync';
/** A `Blob` may give all of its bytes in one piece, so it is asked for so many at a time. */
const BLOB_BYTES = 2 ** 20;

/** Reads the columns that the options name, as a table whose type they give. */
export function readCsvAsync<const Columns extends CsvColumns>(
  source: CsvSource,
  options: CsvAsyncOptions & { readonly columns: Columns },
): Promise<Table<CsvRow<Columns>>>;
/** Reads every column as text. */
export function readCsvAsync(
  source: CsvSource,
  options: CsvAsyncOptions & { readonly columns: 'string' },
): Promise<Table<Record<string, string | null>>>;
/**
 * As `readCsv`, for a `Blob`, a stream or an async iterable of bytes. It never holds the whole file, and lets the event loop
 * turn. If it fails, it closes the source.
 *
 * @example
 * ```ts
 * const flights = await readCsvAsync(new Blob(['origin,delay\nOSL,40\n']));
 * flights.toArray(); // => [{ origin: 'OSL', delay: 40 }]
 * ```
 */
export function readCsvAsync<Row = Record<string, unknown>>(
  source: CsvSource,
  options?: CsvAsyncOptions,
): Promise<Table<Row>>;
export async function readCsvAsync(source: CsvSource, options: CsvAsyncOptions = {}): Promise<Table<unknown>> {
  const pieces = piecesOf(source);
  let reader: Reader | undefined;
  try {
    checkCsvOptions(OPERATION, options, ['signal', 'onProgress']);
    const { signal, onProgress } = options;
    if (signal !== undefined) checkSignal(OPERATION, signal);
    checkOptionalFunction(OPERATION, 'onProgress', onProgress);
    const slice = new TimeSlice();
    reader = new Reader(options, Infinity);
    for (let bytes = 0; ; ) {
      const { done, value } = await unlessAborted(() => pieces.next(), signal);
      if (done) return await inSlices(reader.finish(), slice, signal);
      const piece = pieceOf(value);
      if (piece === undefined) throw wrongType(OPERATION, 'each piece of the source', 'bytes', value);
      await inSlices(reader.add(piece), slice, signal);
      bytes += piece.length;
      onProgress?.(bytes);
    }
  } catch (error) {
    // A generator closes only after the read in progress, which may never end. So this does not wait.
    Promise.resolve(pieces.return?.(error)).catch(() => {});
    throw error;
  } finally {
    reader?.close();
  }
}

function piecesOf(source: unknown): AsyncIterator<unknown> {
  if (isStream(source)) {
    deferErrors(source);
    return readStream(source);
  }
  if (isAsyncIterable(source)) return source[Symbol.asyncIterator]();
  if (typeof (source as Blob | null)?.arrayBuffer === 'function' && typeof (source as Blob).slice === 'function')
    return piecesOfBlob(source as Blob);
  throw wrongType(
    OPERATION,
    'source',
    'a Blob, a stream or an async iterable (readCsv takes strings and bytes)',
    source,
  );
}

async function* piecesOfBlob(blob: Blob): AsyncGenerator<ArrayBuffer> {
  for (let at = 0; at < blob.size; at += BLOB_BYTES) yield await blob.slice(at, at + BLOB_BYTES).arrayBuffer();
}

function unlessAborted<T>(start: () => Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (signal === undefined) return start();
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(reasonOf(signal));
    if (signal.aborted) return abort();
    signal.addEventListener('abort', abort, { once: true });
    Promise.resolve()
      .then(start)
      .then(resolve, reject)
      .then(() => signal.removeEventListener('abort', abort));
  });
}

async function inSlices<T>(work: Generator<void, T>, slice: TimeSlice, signal: AbortSignal | undefined): Promise<T> {
  for (;;) {
    if (slice.isOver()) await unlessAborted(() => slice.end(), signal);
    const step = work.next();
    if (step.done) return step.value;
  }
}
