import type { Reusable } from '../aggregates/aggregate.js';
import type { Bounds, Edges } from './frames.js';
import type { Column, Partitions } from './partitions.js';

const HEAD = 0;

/**
 * The aggregate of the frame of each row, in constant time a row, and without ever subtracting: a value that has left the
 * frame leaves no trace, however large it was. It takes the values by row, and uses them up.
 *
 * The frame is cut in two at `middle`. The group `HEAD` holds the values from the cut to the frame's end, and the group
 * `middle - place` those from `place` up to the cut. When the frame's start passes the cut, it is cut anew.
 */
export function slide(
  state: Reusable,
  byRow: Column,
  partitions: Partitions,
  { preceding, following }: Bounds,
  [firsts, lasts]: Edges,
): (row: number) => unknown {
  const { order, rows, starts, count } = partitions;
  const values = partitions.place(byRow);
  // For now it holds the values by place.
  const ordered = byRow;
  for (let place = 0; place < order.length; place++) ordered[place] = values[order[place]];
  // A typed array cannot hold the variance of one number.
  let nulls: Uint8Array | undefined;
  state.start(1);
  for (let id = 0; id < count; id++) {
    const first = starts[id];
    const last = starts[id + 1];
    let spare = 0;
    state.clear(HEAD);
    for (let place = first, middle = first, end = first; place < last; place++) {
      const reach = lasts === null ? place + following : lasts[place];
      for (; end < last && end <= reach; end++) state.update(HEAD, ordered[end], rows[order[end]]);
      const start = firsts !== null ? firsts[place] : place - first > preceding ? (place - preceding) | 0 : first;
      if (start > middle) {
        middle = end;
        spare = middle - start + 1;
        state.clear(HEAD);
        state.start(spare + 1);
        for (let tail = 1; tail < spare; tail++) {
          state.clear(tail);
          state.update(tail, ordered[middle - tail], rows[order[middle - tail]]);
          if (tail > 1) state.merge(tail, state, tail - 1);
        }
      }
      let frame = middle - start;
      if (frame !== HEAD) {
        // The head goes into the tail, unless the next row has the same start and needs that too.
        if (firsts !== null && place + 1 < last && firsts[place + 1] === start) {
          state.clear(spare);
          state.merge(spare, state, frame);
          frame = spare;
        }
        state.merge(frame, state, HEAD);
      }
      const result = state.finish(frame);
      values[order[place]] = result;
      if (result !== null) continue;
      nulls ??= new Uint8Array(order.length);
      nulls[rows[order[place]]] = 1;
    }
  }
  partitions.restore(values, byRow);
  return (row) => (nulls?.[row] ? null : byRow[row]);
}
