import { CsvError } from '../error.js';
import { faultOf } from '../faults.js';
import { MAX_COLUMNS } from '../limits.js';
import { FAULT, NEXT_ROW, TOO_MANY_CELLS } from '../machine/protocol.js';
import type { Window } from '../window.js';

const SAMPLE_ROWS = 64;
const SAMPLE_CELLS = 2 ** 16;
const USUAL_WIDTH = 256;
const INDEX_BYTES = (MAX_COLUMNS + 1) * 4;

export interface SampleRow {
  readonly cells: readonly string[];
  readonly line: number;
  /** Whether a blank row follows it. */
  readonly isApart: boolean;
  /** Its address, and that of the next row. */
  readonly start: number;
  readonly next: number;
}

/** The first rows of a file, as some separator would cut them. */
export interface Sample {
  readonly separator: string;
  readonly rows: readonly SampleRow[];
  /** What is wrong with the row after them. */
  readonly fault: CsvError | undefined;
}

function unquoted(cell: string): string {
  return /^".*"$/s.test(cell) ? cell.slice(1, -1).replaceAll('""', '"').trim() : cell;
}

export function takeSample(window: Window, separator: string): Sample {
  const { space, end } = window;
  const index = space.allocate(INDEX_BYTES);
  const rows: SampleRow[] = [];
  let fault: CsvError | undefined;
  let { start: at, line } = window;
  for (let width = USUAL_WIDTH, total = 0; rows.length < SAMPLE_ROWS && total < SAMPLE_CELLS; ) {
    if (space.steps.scan(at, end, separator.charCodeAt(0), width, 1, index) === 0) {
      if (space.word(FAULT) !== TOO_MANY_CELLS) fault = faultOf(window);
      else if (width === MAX_COLUMNS) fault = tooManyColumns(window.lineOf(space.word(NEXT_ROW)));
      else {
        width *= 4;
        continue;
      }
      break;
    }
    const ends = space.wordsAt(index, width + 1);
    const [start, rowEnd, next] = [ends[0] + 1, ends[width], space.word(NEXT_ROW)];
    const cells: string[] = [];
    for (let i = 0; ends[i] < rowEnd; i++) cells.push(unquoted(space.textOf(ends[i] + 1, ends[i + 1]).trim()));
    line += space.steps.countLines(at, start);
    rows.push({ cells, line, isApart: space.steps.countLines(rowEnd, next) > 1, start, next });
    line += space.steps.countLines(start, next);
    total += cells.length;
    at = next;
  }
  space.free(index, INDEX_BYTES);
  return { separator, rows, fault };
}

function tooManyColumns(line: number): CsvError {
  return new CsvError(`the row has more cells than the limit of ${MAX_COLUMNS} columns`, { line });
}

/** The commonest of some numbers, the greater on a tie, and how often it comes. */
export function commonest(numbers: readonly number[]): [number: number, times: number] {
  const times = new Map<number, number>();
  for (const number of numbers) times.set(number, (times.get(number) ?? 0) + 1);
  return [...times].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
}
