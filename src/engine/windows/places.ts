import { ABSENT } from '../keys/key-index.js';
import { rowOrder, type SortLevel } from '../sort/level.js';
import type { Partitions } from './partitions.js';

// What a row's place in its sorted partition tells. Results are by row.

export type Ranking = 'rowNumber' | 'rank' | 'denseRank';

/** @param levels By slot. */
export function ranksOf(
  { order, rows, starts, count }: Partitions,
  levels: readonly SortLevel[],
  kind: Ranking,
): Int32Array {
  const ranks = new Int32Array(order.length);
  const compare = rowOrder(levels);
  for (let id = 0; id < count; id++) {
    for (let place = starts[id], rank = 0; place < starts[id + 1]; place++) {
      if (rank === 0 || kind === 'rowNumber' || compare(order[place - 1], order[place]) !== 0) {
        rank = kind === 'denseRank' ? rank + 1 : place - starts[id] + 1;
      }
      ranks[rows[order[place]]] = rank;
    }
  }
  return ranks;
}

/** The row that lies `offset` places on, or `ABSENT`. */
export function neighboursOf({ order, rows, starts, count }: Partitions, offset: number): Int32Array {
  const neighbours = new Int32Array(order.length);
  for (let id = 0; id < count; id++) {
    for (let place = starts[id]; place < starts[id + 1]; place++) {
      const other = place + offset;
      neighbours[rows[order[place]]] = other >= starts[id] && other < starts[id + 1] ? rows[order[other]] : ABSENT;
    }
  }
  return neighbours;
}
