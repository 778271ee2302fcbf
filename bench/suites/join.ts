import type { Job } from '../contestants/job.js';
import { loadFlights } from '../data/flights.js';
import { KEYS, type KeyName, USUAL_KEYS } from '../data/keys.js';
import type { Shape } from '../data/tables.js';
import { type Cell, type Contestant, type MeanTarget, speedUp } from '../harness/cell.js';
import { EVERYONE, LIBRARIES, rowCell, sizeName } from './row-cell.js';

const targets = [speedUp(0.9)];

function join(keys: number, rows: number, key: KeyName, field?: readonly Contestant[]): Cell {
  const id = `join/${sizeName(keys)}-${sizeName(rows)}/${key}`;
  const isStandard = keys === 1e5 && rows === 1e6 && USUAL_KEYS.includes(key);
  return rowCell(id, 'join', KEYS[key], { keys, rows }, { targets: isStandard ? [speedUp(1.4)] : targets, field });
}

/** The standard int join, with one thing changed. lodash is by far the fastest library at these. */
function variant(name: string, job: Job, shape?: Shape): Cell {
  return rowCell(
    `join/100k-1M/${name}`,
    job,
    KEYS.int,
    { keys: 1e5, rows: 1e6, shape },
    { targets, field: ['lodash'] },
  );
}

export const joinCells: Cell[] = [
  ...USUAL_KEYS.map((key) => join(1e3, 1e4, key, LIBRARIES)),
  ...USUAL_KEYS.map((key) => join(1e3, 1e6, key, ['lodash'])),

  join(1e5, 1e6, 'int', EVERYONE),
  join(1e5, 1e6, 'string-fresh', ['ts']),
  join(1e5, 1e6, 'string-hashed', ['ts', 'lodash', 'dotnet']),
  join(1e5, 1e6, 'nocase-hashed', ['ts']),
  join(1e5, 1e6, 'tuple', ['ts', 'duckdb', 'dotnet']),

  join(1e6, 1e6, 'int'),
  join(1e6, 1e6, 'string-hashed'),
  join(1e6, 1e6, 'tuple'),
  join(1e5, 1e7, 'int'),

  ...(['float', 'uuid-hashed', 'unicode-hashed', 'text-tuple', 'record', 'comparer', 'high-bits'] as const).map((key) =>
    join(1e5, 1e6, key),
  ),
  join(1e5, 1e6, 'sequential', ['lodash']),
  variant('misses', 'join', 'misses'),
  variant('duplicates', 'joinMany', 'duplicates'),
  variant('skew', 'join', 'skew'),
  variant('objects', 'joinObjects'),
  variant('for-of', 'joinForOf'),
  variant('generator', 'joinGenerator'),
  rowCell('join/3k-3M/flights', 'join', KEYS['string-hashed'], loadFlights, { targets, field: ['lodash', 'dotnet'] }),
];

export const joinMeans: MeanTarget[] = [
  { title: 'joins', ids: /^join\//, rival: 'against', bound: 1.3 },
  { title: 'tuple joins', ids: /^join\/.*tuple$/, rival: 'against', bound: 1.6 },
];
