import type { Cell } from '../harness/cell.js';
import { asyncCells } from './async.js';
import { columnCells } from './columns.js';
import { comparerCells } from './comparers.js';
import { footprintCells } from './footprint.js';
import { getCells } from './get.js';
import { groupCells } from './group.js';
import { joinCells } from './join.js';
import { smallCells } from './small.js';
import { sortCells } from './sort.js';

export const CELLS: readonly Cell[] = [
  ...joinCells,
  ...groupCells,
  ...getCells,
  ...sortCells,
  ...smallCells,
  ...comparerCells,
  ...columnCells,
  ...asyncCells,
  ...footprintCells,
];

/** The cells of the default run. */
export const QUICK = /^join\/100k-1M\/(int|string-.*|nocase-hashed|tuple)$|^(groupBy\/100k-1M|get\/10k)\/int$/;
