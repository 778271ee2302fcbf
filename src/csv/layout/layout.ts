import { CsvError } from '../error.js';
import { LINE_FEED, RETURN } from '../machine/protocol.js';
import { isSeparator } from '../options.js';
import type { CsvOptions } from '../types.js';
import { notUtf8, type Window } from '../window.js';
import { findHeader } from './header.js';
import { type SampleRow, takeSample } from './sample.js';
import { findSeparator } from './separator.js';

const BYTE_ORDER_MARK = '\ufeff';
/** The first line by which a file tells a spreadsheet its separator. It may have been saved again as a row. */
const DECLARATION = /^\ufeff?"?sep=(.)"?[,;\t]*(?=[\r\n])/i;
const DECLARATION_BYTES = 256;

export interface Layout {
  readonly separator: string;
  /** A name for each cell of a row, which is empty where the header has none. */
  readonly names: readonly string[];
  /** How many rows were taken for titles above the header. */
  readonly titles: number;
}

/** Finds how the rows of a file are laid out, and passes all that comes before them. */
export class LayoutFinder {
  private separator: string | undefined;

  constructor(private readonly options: CsvOptions) {
    this.separator = options.separator;
  }

  /** Gives nothing if it needs more of the file. */
  find(window: Window): Layout | undefined {
    const { header } = this.options;
    if (window.passed === 0) this.readStart(window);
    if (typeof header === 'number') passLinesBefore(header, window);
    const { separator, rows, fault } =
      this.separator === undefined ? findSeparator(window) : takeSample(window, this.separator);
    if (rows.length === 0) {
      if (fault !== undefined) throw fault;
      if (!window.isLast) return undefined;
    }
    if (typeof header === 'object') return { separator, names: namesFor(header, rows), titles: 0 };
    if (header !== undefined && rows[0]?.line !== header) {
      throw new CsvError('the option header names this line, which has no names', { line: header, option: 'header' });
    }
    if (rows.length === 0) throw new CsvError('the file is empty, so it has no header', { line: 1 });
    // UTF-16 without a byte order mark may be valid UTF-8, of which every other character is 0.
    if (/\0[^\0]\0|[^\0]\0[^\0]\0/.test(rows[0].cells.join())) throw notUtf8(rows[0].line);
    const row = header === undefined ? findHeader(rows) : rows[0];
    window.passTo(row.next);
    const titles = rows.indexOf(row);
    return { separator, names: withSpareCell(row.cells, rows.slice(titles + 1)), titles };
  }

  private readStart(window: Window): void {
    const start = window.space.textOf(window.start, Math.min(window.start + DECLARATION_BYTES, window.end));
    const [declaration, declared = ''] = DECLARATION.exec(start) ?? [];
    let passed = start.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : '';
    if (isSeparator(declared)) [this.separator, passed] = [this.separator ?? declared, declaration!];
    window.passTo(window.start + new TextEncoder().encode(passed).length);
  }
}

/** Titles need not be rows, so their quotes mean nothing. */
function passLinesBefore(wanted: number, window: Window): void {
  const { bytes } = window.space;
  let { start: at, line } = window;
  for (; line < wanted && at < window.end; at++) {
    if (bytes[at] === LINE_FEED || (bytes[at] === RETURN && bytes[at + 1] !== LINE_FEED)) line++;
  }
  window.passTo(at);
}

/** Without any names, the widest of the first rows says how many columns there are. */
function namesFor(given: readonly string[], rows: readonly SampleRow[]): readonly string[] {
  if (given.length > 0) return withSpareCell(given, rows);
  return new Array<string>(Math.max(1, ...rows.map(({ cells }) => cells.length))).fill('');
}

/** Some programs end each row but the header with a separator. */
function withSpareCell(names: readonly string[], rows: readonly SampleRow[]): readonly string[] {
  const hasSpare = rows.length > 0 && rows.every(({ cells }) => cells.length === names.length + 1 && !cells.at(-1));
  return hasSpare ? [...names, ''] : names;
}
