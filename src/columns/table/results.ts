import { checkLength } from '../../checks/capacity.js';
import type { StoredColumn } from '../../columnar/machine/load.js';
import type { TermKind } from '../../columnar/plan/plan.js';
import { columnsOf } from '../../columnar/run/execute.js';
import { readRows } from '../../columnar/storage/column.js';
import { NumberChunk } from '../../columnar/storage/number-chunk.js';
import { toUserValues } from '../../columnar/storage/values.js';
import { largeArray } from '../../engine/new-array.js';
import type { Columns } from './row.js';

// Runs a query, and then makes what a user gets of its columns.

type Row = Record<string, unknown>;

const ROWS_AT_A_TIME = 1024;
/** What a record costs beyond its fields, with its place in an array. */
const RECORD_BYTES = 32;

/** Gives the number of rows, and a way to make some of them. */
function run(
  { relation, terms }: Columns,
  rowBytes: number,
): [length: number, make: (start: number, rows: Row[], at: number) => number] {
  const [length, columns] = columnsOf(relation, [...terms.values()], rowBytes, false);
  const names = [...terms.keys()];
  // With its own field of each name, a record takes even `__proto__` as data.
  const blank = Object.fromEntries(names.map((name) => [name, null]));
  const make = (start: number, rows: Row[], at: number): number => {
    const count = Math.min(ROWS_AT_A_TIME, length - start);
    for (let i = 0; i < count; i++) rows[at + i] = { ...blank };
    for (const [place, { kind, data }] of columns.entries()) {
      const values = toUserValues(readRows(data, start, start + count, 'values'), kind);
      const name = names[place];
      for (let i = 0; i < count; i++) rows[at + i][name] = values[i];
    }
    return count;
  };
  return [length, make];
}

export function toRecords(columns: Columns): Row[] {
  const [length, make] = run(columns, RECORD_BYTES);
  const rows = largeArray<Row>(length);
  for (let start = 0; start < length; ) start += make(start, rows, start);
  rows.length = length;
  return rows;
}

/** The query has ended before the first row is given, so an iterator that is abandoned holds no instance. */
export function* eachRecord(columns: Columns): Generator<Row, undefined> {
  const [length, make] = run(columns, 1);
  for (let start = 0; start < length; ) {
    const rows: Row[] = [];
    start += make(start, rows, 0);
    yield* rows;
  }
}

export function toArrays({ relation, terms, isOpen }: Columns): Record<string, ArrayLike<unknown>> {
  const [length, columns] = columnsOf(relation, [...terms.values()], 0, true);
  const given = new Set<StoredColumn>();
  const arrays = [...terms].map(([name, { kind }], i) => {
    const array = toArray(columns[i], kind);
    const isShared = given.has(columns[i]);
    given.add(columns[i]);
    return [name, isShared ? array.slice() : array];
  });
  const result = Object.fromEntries(arrays);
  return isOpen ? Object.setPrototypeOf(result, nullColumns(length)) : result;
}

/** A table made of no records has any column. As a prototype, this leaves the result a record that can be cloned. */
function nullColumns(length: number): object {
  const get = (target: object, name: string | symbol, receiver: object): unknown =>
    typeof name === 'symbol' || name in target ? Reflect.get(target, name, receiver) : new Array(length).fill(null);
  return new Proxy({}, { get });
}

function toArray({ kind, data }: StoredColumn, declared: TermKind): Float64Array | BigInt64Array | unknown[] {
  if (data.length === 0)
    return declared === 'number' ? new Float64Array(0) : declared === 'bigint' ? new BigInt64Array(0) : [];
  const [chunk] = data.segments;
  if (kind !== 'date' && data.segments.length === 1 && chunk instanceof NumberChunk && chunk.valid === null) {
    const items = chunk.items as Float64Array | BigInt64Array;
    return items.byteLength === items.buffer.byteLength ? items : items.slice();
  }
  checkLength(data.length);
  const values = toUserValues(data.read('values'), kind);
  if (kind === 'number' && values.every((value) => typeof value === 'number')) return Float64Array.from(values);
  const isLong = (value: unknown): value is bigint => typeof value === 'bigint' && BigInt.asIntN(64, value) === value;
  return kind === 'bigint' && values.every(isLong) ? BigInt64Array.from(values) : values;
}
