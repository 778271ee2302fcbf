import type { Reusable } from '../../engine/aggregates/aggregate.js';
import type { RowsById } from '../../engine/sort/counting-sort.js';

export interface Bounds {
  readonly preceding: number;
  readonly following: number;
}

const HEAD = 0;

/**
 * Replaces the value of each row by the aggregate of its frame, in constant time a row, and without ever subtracting: a
 * value that has left the frame leaves no trace, however large it was.
 *
 * The frame is cut in two at `middle`. The group `HEAD` holds the values from the cut to the frame's end, and the group
 * `middle - place` those from `place` up to the cut. When the frame's start passes the cut, it is cut anew.
 */
export function slide(state: Reusable, values: Float64Array | unknown[], partitions: RowsById, bounds: Bounds): void {
  const { order, starts, count } = partitions;
  const { preceding, following } = bounds;
  const ordered = values.slice();
  // In a loop of its own, the cache misses overlap.
  for (let place = 0; place < order.length; place++) ordered[place] = values[order[place]];
  state.start(1);
  for (let id = 0; id < count; id++) {
    const first = starts[id];
    const last = starts[id + 1];
    state.clear(HEAD);
    for (let place = first, middle = first, end = first; place < last; place++) {
      for (; end < last && end <= place + following; end++) state.update(HEAD, ordered[end], order[end]);
      const start = place - first > preceding ? (place - preceding) | 0 : first;
      if (start > middle) {
        middle = end;
        state.clear(HEAD);
        state.start(middle - start + 1);
        for (let tail = 1; tail <= middle - start; tail++) {
          state.clear(tail);
          state.update(tail, ordered[middle - tail], order[middle - tail]);
          if (tail > 1) state.merge(tail, state, tail - 1);
        }
      }
      // The start moves on with each row, so a tail is used only once.
      const frame = middle - start;
      if (frame !== HEAD) state.merge(frame, state, HEAD);
      values[order[place]] = state.finish(frame);
    }
  }
}
