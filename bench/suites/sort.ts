import { KEYS, type KeyName } from '../data/keys.js';
import type { Cell } from '../harness/cell.js';
import { type RowCellOptions, rowCell } from './row-cell.js';

function sort(name: string, key: KeyName, title: string, field?: RowCellOptions['field']): Cell {
  const layout = { keys: 1e6, rows: 1e6, shape: 'unique', oneTable: true } as const;
  return rowCell(`sort/1M/${name}`, 'sort', KEYS[key], layout, { title, field });
}

// A sort never asks for a hash, so fresh and hashed strings are the same to it.
export const sortCells: Cell[] = [
  sort('int', 'int', 'integers', ['linq', 'ix']),
  sort('float', 'float', 'fractions', ['ts', 'dotnet']),
  sort('string', 'string-hashed', 'strings'),
  sort('nocase', 'nocase-hashed', 'strings ignoring case'),
  sort('then-by', 'tuple', 'two integers with `thenBy`'),
];
