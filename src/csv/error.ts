import { describe } from '../checks/describe.js';

/** Where in a file something is wrong, and the option that may put it right. */
export interface Place {
  readonly line?: number | undefined;
  readonly column?: string | undefined;
  readonly option?: string | undefined;
}

/**
 * A file cannot be read, or can be read in two ways. The message says all that the fields do.
 *
 * @example
 * ```ts
 * readCsv('id,name\n1,Lee,Ann'); // throws CsvError
 * ```
 */
export class CsvError extends Error {
  override name = 'CsvError';
  /** The line of the file, from 1. */
  readonly line: number | undefined;
  /** The name of the column. */
  readonly column: string | undefined;
  /** The option that may put it right. */
  readonly option: string | undefined;

  constructor(problem: string, { line, column, option }: Place = {}) {
    const where = [line && `line ${line}`, column !== undefined && `column ${describe(column)}`].filter(Boolean);
    super(where.length > 0 ? `${where.join(', ')}: ${problem}` : problem);
    this.line = line;
    this.column = column;
    this.option = option;
  }
}
