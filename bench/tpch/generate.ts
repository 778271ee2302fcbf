import { type Table, table } from 'hashlinq/columns';
import { scatter, seededRandom } from '../data/random.js';
import type { Field } from './fields.js';
import { describeTables, type RowOf, type TableName } from './schema.js';

export type Value = number | string | Date;
export type Columns = Record<string, Value[]>;
export type Tables = { readonly [Name in TableName]: Table<RowOf<Name>> };

/** Every query still finds rows at this scale. */
export const SMALLEST_SCALE = 0.02;

export interface Options {
  /** At 1 there are six million line items. */
  readonly scale: number;
  /** Puts the rows of each table in random order, and scatters the keys among a billion integers. */
  readonly shuffled?: boolean;
  /** Makes only the columns that this query names, and no table that has none of them. */
  readonly sql?: string;
}

function rowNumbers(rows: number, shuffled: boolean): Int32Array {
  const random = seededRandom(rows);
  const numbers = new Int32Array(rows);
  for (let row = 0; row < rows; row++) {
    const place = shuffled ? Math.floor(random() * (row + 1)) : row;
    numbers[row] = numbers[place];
    numbers[place] = row;
  }
  return numbers;
}

function columnOf(field: Field<Value>, rows: Int32Array): Value[] {
  const values = new Array<Value>(rows.length);
  for (let i = 0; i < rows.length; i++) values[i] = field(rows[i]);
  return values;
}

/** Plain arrays of numbers, strings and dates, by table and column. */
export function generateColumns({ scale, shuffled = false, sql }: Options): Record<string, Columns> {
  const tables: Record<string, Columns> = {};
  for (const [name, { rows, fields }] of Object.entries(describeTables(scale))) {
    const wanted = Object.entries<Field<Value>>(fields).filter(([column]) => sql?.match(`\\b${column}\\b`) !== null);
    if (wanted.length === 0) continue;
    const numbers = rowNumbers(rows, shuffled);
    tables[name] = {};
    for (const [column, field] of wanted) {
      const isScattered = shuffled && column.endsWith('key');
      tables[name][column] = columnOf(isScattered ? (row) => scatter(field(row) as number) : field, numbers);
    }
  }
  return tables;
}

export function toTables(tables: Record<string, Columns>): Tables {
  return Object.fromEntries(Object.entries(tables).map(([name, columns]) => [name, table(columns)])) as never;
}
