import type { Aggregate } from '../aggregates/aggregate.js';
import type { Bounds, Edges } from './frames.js';
import type { Column, Partitions } from './partitions.js';

/** An aggregate whose groups have a fixed size, and can be emptied, finished and updated in any order. */
export interface Reusable extends Pick<Aggregate, 'start' | 'finish'> {
  update(group: number, value: unknown, position: number): void;
  merge(group: number, other: this, from: number): void;
  clear(group: number): void;
}

const HEAD = 0;

/**
 * The aggregate of the frame of each row, in constant time a row, and without ever subtracting: a value that has left the
 * frame leaves no trace, however large it was. It takes the values by row, and replaces them with the results.
 *
 * The frame is cut in two at `middle`. The group `HEAD` holds the values from the cut to the frame's end, and the group
 * `middle - place` those from `place` up to the cut. When the frame's start passes the cut, it is cut anew.
 *
 * @param valid A typed array holds no null. So this may have a flag for each row, which is 0 for one, and so may the result.
 */
export function slide(
  state: Reusable,
  byRow: Column,
  partitions: Partitions,
  { preceding, following }: Bounds,
  [firsts, lasts]: Edges,
  valid: Uint8Array | null = null,
): Uint8Array | null {
  const { order, rows, starts, count } = partitions;
  const values = partitions.place(byRow);
  // For now it holds the values by place.
  const ordered = byRow;
  for (let place = 0; place < order.length; place++) ordered[place] = values[order[place]];
  let filled: Uint8Array | null = null;
  const update = (group: number, place: number): void => {
    const row = rows[order[place]];
    if (valid === null || valid[row] !== 0) state.update(group, ordered[place], row);
  };
  state.start(1);
  for (let id = 0; id < count; id++) {
    const first = starts[id];
    const last = starts[id + 1];
    let spare = 0;
    state.clear(HEAD);
    for (let place = first, middle = first, end = first; place < last; place++) {
      const reach = lasts === null ? place + following : lasts[place];
      for (; end < last && end <= reach; end++) update(HEAD, end);
      const start =
        firsts !== null ? firsts[place] : place - first > preceding ? Math.min(place - preceding, end) | 0 : first;
      if (start > middle) {
        middle = end;
        spare = middle - start + 1;
        state.clear(HEAD);
        state.start(spare + 1);
        for (let tail = 1; tail < spare; tail++) {
          state.clear(tail);
          update(tail, middle - tail);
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
      filled ??= new Uint8Array(order.length).fill(1);
      filled[rows[order[place]]] = 0;
    }
  }
  partitions.restore(values, byRow);
  return filled;
}
