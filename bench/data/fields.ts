// Columns as seeded integers, from which each contestant builds its own form, and the tables of the cells on scale.
import type * as Arrow from 'apache-arrow';
import type { Column } from 'hashlinq/columns';
import { scatter, scramble, seededRandom } from './random.js';
import { shared } from './shared.js';
import { scaled } from './tables.js';

/** A column as integers, and what they stand for. Each contestant builds its own form from them. */
export interface Field {
  readonly integers: Int32Array;
  /** For text such as `id007`: the number of digits. */
  readonly digits?: number;
  /** For text that DuckDB keeps as an enum: the largest integer that it may have. */
  readonly levels?: number | undefined;
  /** For floats: what the integers are divided by. A power of two keeps sums exact in any order. */
  readonly divisor?: number;
  /** Whether `NULL` is among the integers. */
  readonly hasNulls?: boolean;
}

export type Table = Record<string, Field>;

export const NULL = -1;
export const ROWS = 5_000_000;

export const textOf = (integer: number, digits: number): string => `id${String(integer).padStart(digits, '0')}`;

const FEW = 100;
const MANY = scaled(50_000);
const SPARSE = scaled(1_000_000);
const NULL_SHARE = 0.05;
const MATCHED_SHARE = 0.9;
const FLOATS = { divisor: 1024 };

type Draw = (random: number) => number;

const upTo =
  (count: number): Draw =>
  (random) =>
    1 + Math.floor(random * count);
const orNull =
  (draw: Draw): Draw =>
  (random) =>
    random < NULL_SHARE ? NULL : draw((random - NULL_SHARE) / (1 - NULL_SHARE));

const FIELDS = {
  id1: [upTo(FEW), { digits: 3 }],
  id2: [upTo(FEW), { digits: 3 }],
  id4: [upTo(FEW), {}],
  id6: [upTo(MANY), {}],
  v1: [upTo(5), {}],
  v3: [upTo(100 * FLOATS.divisor), FLOATS],
  sparse: [(random) => scatter(upTo(SPARSE)(random)), {}],
  id6OrNull: [orNull(upTo(MANY)), { hasNulls: true }],
  v3OrNull: [orNull(upTo(100 * FLOATS.divisor)), { ...FLOATS, hasNulls: true }],
} satisfies Record<string, [Draw, Omit<Field, 'integers'>]>;

export type FieldName = keyof typeof FIELDS;

function makeField(name: FieldName, rows: number): Field {
  const [draw, form] = FIELDS[name];
  const random = seededRandom(Object.keys(FIELDS).indexOf(name) + 1);
  const integers = new Int32Array(rows);
  for (let row = 0; row < rows; row++) integers[row] = draw(random());
  return { ...form, integers };
}

/** Some columns of the large table. */
export function facts(names: readonly FieldName[], rows = ROWS): Table {
  return Object.fromEntries(
    names.map((name) => [name, shared(`h2o ${name} ${rows}`, () => makeField(name, scaled(rows)))]),
  );
}

/** A table to join to the large one: in no order, a row for each value of `key`, or for most of them. */
export function dimension(key: 'id6' | 'sparse', share = MATCHED_SHARE): Table {
  const all = Int32Array.from({ length: key === 'sparse' ? SPARSE : MANY }, (_, i) => i + 1);
  const ids = all.sort((a, b) => scramble(a) - scramble(b)).slice(0, all.length * share);
  return {
    [key]: { integers: key === 'sparse' ? ids.map(scatter) : ids },
    v2: makeField('v3', ids.length),
  };
}

/** Text is Arrow UTF-8, and numbers are a typed array, or an Arrow vector if they have nulls. */
function toColumn(
  arrow: typeof Arrow,
  { integers, digits, divisor, hasNulls }: Field,
): Int32Array | Float64Array | Arrow.Vector {
  const { length } = integers;
  if (digits !== undefined) {
    const size = 2 + digits;
    const data = Buffer.alloc(length * size, 'id'.padEnd(size, '0'));
    const valueOffsets = new Int32Array(length + 1);
    for (let row = 0; row < length; row++) {
      let end = (row + 1) * size;
      valueOffsets[row + 1] = end;
      for (let rest = integers[row]; rest > 0; rest = (rest / 10) | 0) data[--end] += rest % 10;
    }
    return arrow.makeVector(arrow.makeData({ type: new arrow.Utf8(), length, valueOffsets, data }));
  }
  const data = divisor === undefined ? integers : new Float64Array(integers);
  if (divisor !== undefined) for (let row = 0; row < length; row++) data[row] /= divisor;
  if (!hasNulls) return data;
  const nullBitmap = new Uint8Array((length + 7) >> 3);
  for (let row = 0; row < length; row++) if (integers[row] !== NULL) nullBitmap[row >> 3] |= 1 << (row & 7);
  const props = { length, nullBitmap, nullCount: -1, data };
  if (divisor === undefined) return arrow.makeVector(arrow.makeData({ type: new arrow.Int32(), ...props }));
  return arrow.makeVector(arrow.makeData({ type: new arrow.Float64(), ...props }));
}

export async function columnsOf(table: Table): Promise<Record<string, Column>> {
  const arrow = await import('apache-arrow');
  return Object.fromEntries(Object.entries(table).map(([name, field]) => [name, toColumn(arrow, field)]));
}

/** The columns of a result as an integer for each row. */
export function readRows(columns: readonly ArrayLike<unknown>[]): Int32Array {
  const rows = new Int32Array(columns[0].length);
  for (const column of columns) {
    for (let row = 0; row < rows.length; row++) rows[row] = scramble(rows[row] + integerOf(column[row]));
  }
  return rows;
}

/** Any value of a result as an integer for its checksum. */
function integerOf(value: unknown): number {
  if (value === null || Number.isNaN(value)) return NULL;
  return typeof value === 'string' ? Number(value.slice(2)) : Math.floor(Number(value) * FLOATS.divisor) % 2 ** 31;
}
