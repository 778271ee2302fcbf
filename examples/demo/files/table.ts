/** Every cell is the text that the file has for it: nothing is turned into a number or a date. */
export type Row = Readonly<Record<string, string>>;

export interface Table {
  readonly columns: readonly string[];
  readonly rows: readonly Row[];
  /** How the file was taken, such as its encoding and its separator. */
  readonly format: readonly string[];
  /** What was skipped, and what looks damaged. */
  readonly notes: readonly string[];
}

/** What the visitor has said about a file. Whatever is left out is found from the file, or asked. */
export interface ReadOptions {
  readonly encoding?: string;
  readonly separator?: string;
  /** The line with the column names, from 1; 0 if there is none. */
  readonly header?: number;
}

export type Progress = (fraction: number) => void;

/** A fault in a file that an option may settle. */
export class Unclear extends Error {
  constructor(
    readonly option: keyof ReadOptions,
    message: string,
  ) {
    super(message);
  }
}

export const MAX_BYTES = 100 * 2 ** 20;
const MAX_ROWS = 5_000_000;
const MAX_COLUMNS = 1000;
const MAX_CELLS = 30_000_000;

export const count = (n: number, noun: string): string => `${n.toLocaleString('en-US')} ${noun}${n === 1 ? '' : 's'}`;

export const quote = (text: string): string => `“${text.length > 40 ? `${text.slice(0, 40)}…` : text}”`;

/** A small file can still hold more than a tab has memory for. */
export function checkShape(rows: number, columns: number): void {
  const excess =
    (rows > MAX_ROWS && count(MAX_ROWS, 'row')) ||
    (columns > MAX_COLUMNS && count(MAX_COLUMNS, 'column')) ||
    (rows * columns > MAX_CELLS && count(MAX_CELLS, 'cell'));
  if (excess) throw new Error(`The file has more than ${excess}, which is too much for this page.`);
}

/** The same names, with a number after each repeat. */
export function uniqueNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let unique = name;
    for (let n = 2; taken.has(unique) || (unique !== name && names.includes(unique)); n++) unique = `${name} (${n})`;
    taken.add(unique);
    return unique;
  });
}

/** Copies of one blank row share a layout, and may have a column named `__proto__`. */
export function rowMaker(columns: readonly string[]): (cells: readonly (string | undefined)[]) => Row {
  const blank = Object.fromEntries(columns.map((name) => [name, '']));
  return (cells) => {
    const row = { ...blank };
    for (let i = 0; i < columns.length; i++) row[columns[i]] = cells[i] ?? '';
    return row;
  };
}
