import { CsvError, readCsv } from 'hashlinq/csv';
import { expect } from 'vitest';

export const bytesOf = (text: string): Uint8Array => new TextEncoder().encode(text);

/** A file with a column `x` of these cells, after one of row numbers. */
export const fileOf = (cells: readonly unknown[], separator = ','): string =>
  `n${separator}x\n${cells.map((cell, row) => `${row}${separator}${cell}\n`).join('')}`;

/** The kind and the values of such a column. */
export function columnOf(cells: readonly unknown[], options = {}, separator = ',') {
  const table = readCsv(fileOf(cells, separator), options);
  return { kind: table.schema.at(-1)!.kind, values: Array.from(table.toColumns().x as unknown[]) };
}

export function errorOf(action: () => unknown): CsvError {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(CsvError);
    return error as CsvError;
  }
  throw new Error('It was not refused');
}

export async function* piecesOf(bytes: Uint8Array, nextSize: () => number): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < bytes.length; ) {
    const end = at + nextSize();
    yield bytes.subarray(at, end);
    at = end;
  }
}

/** `toEqual` takes long on many values, and prints them all. */
export function expectSame(actual: ArrayLike<unknown>, expected: readonly unknown[]): void {
  const plain = (value: unknown): unknown => (value instanceof Date ? value.getTime() : value);
  expect(actual.length).toBe(expected.length);
  const row = expected.findIndex((value, i) => !Object.is(plain(actual[i]), plain(value)));
  expect({ row, value: actual[row] }).toEqual({ row: -1, value: expected[row] });
}
