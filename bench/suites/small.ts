import { KEYS } from '../data/keys.js';
import { type Cell, type Contestant, speedUp } from '../harness/cell.js';
import { LIBRARIES, type RowCellOptions, rowCell } from './row-cell.js';

const near = (rival: Contestant): RowCellOptions => ({
  targets: [{ measure: 'cost', bound: 2.5, rival }],
  field: LIBRARIES,
});

function smallQueries(rows: number): Cell[] {
  const twoTables = { keys: rows, rows };
  const oneTable = { keys: rows / 2, rows, oneTable: true };
  const size = `${rows / 2}-${rows}`;
  return [
    ...(['int', 'string-hashed', 'tuple'] as const).map((key) =>
      rowCell(`join/${rows}-${rows}/${key}`, 'join', KEYS[key], twoTables, near('hand')),
    ),
    rowCell(`distinctBy/${size}/int`, 'distinctBy', KEYS.int, oneTable, near('hand')),
    rowCell(`groupBy/${size}/string-hashed`, 'groupBy', KEYS['string-hashed'], oneTable, near('hand')),
    rowCell(`sort/${rows}/int`, 'sort', KEYS.int, { ...oneTable, shape: 'unique' }, near('hand')),
    rowCell(`pipeline/${rows}/int`, 'pipeline', KEYS.int, oneTable, near('array')),
  ];
}

/** Queries in which the cost of the pipeline itself shows. */
export const smallCells: Cell[] = [
  ...smallQueries(10),
  ...smallQueries(100),
  rowCell(
    'pipeline/1M/int',
    'pipeline',
    KEYS.int,
    { keys: 1e6, rows: 1e6, oneTable: true },
    { field: LIBRARIES, targets: [speedUp(0.8)] },
  ),
];
