export { CsvError } from './error.js';
export { readCsv } from './read-csv.js';
export { readCsvAsync } from './read-csv-async.js';
export type { CsvAsyncOptions, CsvColumns, CsvInput, CsvKind, CsvOptions, CsvRow, CsvSource } from './types.js';
