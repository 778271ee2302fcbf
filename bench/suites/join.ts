import type { Job } from '../contestants/job.js';
import { loadFlights } from '../data/flights.js';
import { KEYS, type KeyName } from '../data/keys.js';
import type { Shape } from '../data/tables.js';
import { type Cell, speedUp } from '../harness/cell.js';
import { type RowCellOptions, rowCell, sizeName, skipIfFresh, skipLibraries } from './row-cell.js';
import { type Bounds, targetKeys } from './target-keys.js';

function join(keys: number, rows: number, key: KeyName, options?: RowCellOptions): Cell {
  const skip = rows >= 1e6 && !options?.engines ? skipIfFresh(KEYS[key]) : undefined;
  const id = `join/${sizeName(keys)}-${sizeName(rows)}/${key}`;
  return rowCell(id, 'join', KEYS[key], { keys, rows }, { skip, ...options });
}

function joins(keys: number, rows: number, bounds: Bounds): Cell[] {
  return targetKeys(bounds).map(([key, bound]) => join(keys, rows, key, { targets: [speedUp(bound)] }));
}

/** The standard join has a floor below its target, and meets every peer. */
function standardJoins(bounds: Bounds, floors: Bounds): Cell[] {
  return targetKeys(bounds).map(([key, bound], i) => {
    const targets = [speedUp(bound), speedUp(targetKeys(floors)[i][1])];
    return join(1e5, 1e6, key, { targets, engines: !key.endsWith('-hashed') });
  });
}

/** The standard int join, with one thing changed. */
function variant(name: string, job: Job, shape?: Shape): Cell {
  return rowCell(`join/100k-1M/${name}`, job, KEYS.int, { keys: 1e5, rows: 1e6, shape });
}

function tenfold(keys: number, smallerCell: string): Cell {
  const tooSlow = 'too slow at 10M rows for the time that a run has';
  return join(keys, 1e7, 'int', {
    targets: [{ measure: 'cost', bound: 15, rival: 'hashlinq', rivalCell: smallerCell }],
    skip: { ts: tooSlow, ...skipLibraries(tooSlow) },
  });
}

export const joinCells: Cell[] = [
  ...joins(1e6, 1e6, [6, 5, 9, 9]),
  ...standardJoins([4, 2.8, 6, 6], [3, 2, 4, 4.5]),
  ...joins(1e3, 1e6, [2.5, 1.5, 2.5, 2.5]),
  ...joins(1e3, 1e4, [1.5, 1, 2, 2]),

  join(1e5, 1e6, 'float'),
  join(1e5, 1e6, 'uuid-fresh'),
  join(1e5, 1e6, 'uuid-hashed'),
  join(1e5, 1e6, 'unicode-fresh', { targets: [speedUp(1)] }),
  join(1e5, 1e6, 'unicode-hashed', { targets: [speedUp(1)] }),
  join(1e5, 1e6, 'text-tuple'),
  join(1e5, 1e6, 'record', { targets: [{ measure: 'cost', bound: 1.5, rival: 'tuple' }] }),
  join(1e5, 1e6, 'comparer'),

  join(1e5, 1e6, 'sequential'),
  join(1e5, 1e6, 'high-bits'),
  variant('misses', 'join', 'misses'),
  variant('duplicates', 'joinMany', 'duplicates'),
  variant('skew', 'join', 'skew'),
  variant('objects', 'joinObjects'),
  variant('for-of', 'joinForOf'),
  variant('generator', 'joinGenerator'),

  tenfold(1e5, 'join/100k-1M/int'),
  tenfold(1e7, 'join/1M-1M/int'),
  rowCell('join/3k-3M/flights', 'join', KEYS['string-hashed'], loadFlights, { engines: true }),
];
