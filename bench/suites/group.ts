import { loadFlights } from '../data/flights.js';
import { KEYS } from '../data/keys.js';
import { type Cell, speedUp } from '../harness/cell.js';
import { rowCell, skipIfFresh } from './row-cell.js';
import { targetKeys } from './target-keys.js';

const LAYOUT = { keys: 1e5, rows: 1e6, oneTable: true };

export const groupCells: Cell[] = [
  ...(['distinctBy', 'countBy', 'groupBy'] as const).flatMap((job) =>
    targetKeys([2, 1.8, 3, 4.5]).map(([key, bound]) =>
      rowCell(`${job}/100k-1M/${key}`, job, KEYS[key], LAYOUT, {
        targets: [speedUp(bound)],
        engines: key === 'int' || (job === 'countBy' && key === 'string-hashed'),
        skip: skipIfFresh(KEYS[key]),
      }),
    ),
  ),
  rowCell('countBy/3k-3M/flights', 'countBy', KEYS['text-tuple'], loadFlights),
];
