import { CsvError } from './error.js';
import { MAX_ROW_BYTES } from './limits.js';
import { FAULT, FAULT_ADDRESS, FAULT_CELL, OPEN_QUOTE, STRAY_QUOTE, TOO_MANY_CELLS } from './machine/protocol.js';
import type { Window } from './window.js';

/** What stopped the last `scan`, unless more of the file may mend it. The columns have `names`, if those are known yet. */
export function faultOf(window: Window, names: readonly string[] = []): CsvError | undefined {
  const { space } = window;
  const fault = space.word(FAULT);
  const place = () => ({ line: window.lineOf(space.word(FAULT_ADDRESS)), column: names[space.word(FAULT_CELL)] });
  if (fault === TOO_MANY_CELLS) {
    const advice = 'Put a cell that holds the separator in quotes, or give the option separator or header';
    const problem = `the row has more cells than the ${names.length} of the header. ${advice}`;
    return new CsvError(problem, { ...place(), option: 'separator' });
  }
  if (fault === STRAY_QUOTE) {
    return new CsvError('a quote opens that never closes, or one within the cell is not doubled', place());
  }
  return fault === OPEN_QUOTE && window.isLast ? new CsvError('a quote opens that never closes', place()) : undefined;
}

export function rowTooLong({ line }: Window): CsvError {
  const problem = `a row is longer than the limit of ${MAX_ROW_BYTES / 2 ** 20} MB, or a quote opens that never closes`;
  return new CsvError(problem, { line });
}
