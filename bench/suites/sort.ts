import { KEYS, type KeyName } from '../data/keys.js';
import { type Cell, speedUp } from '../harness/cell.js';
import { type RowCellOptions, rowCell } from './row-cell.js';

function sort(name: string, key: KeyName, options?: RowCellOptions): Cell {
  const layout = { keys: 1e6, rows: 1e6, shape: 'unique', oneTable: true } as const;
  return rowCell(`sort/1M/${name}`, 'sort', KEYS[key], layout, options);
}

// A sort never asks for a hash, so fresh and hashed strings are the same to it.
export const sortCells: Cell[] = [
  sort('int', 'int', { targets: [speedUp(5)] }),
  sort('float', 'float', { targets: [speedUp(5)], engines: true }),
  sort('string', 'string-hashed', { targets: [speedUp(2.5)], engines: true }),
  sort('nocase', 'nocase-hashed', { targets: [speedUp(2.5)] }),
  sort('then-by', 'tuple'),
];
