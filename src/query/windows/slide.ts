import type { Reusable } from '../../engine/aggregates/aggregate.js';
import type { RowsById } from '../../engine/sort/counting-sort.js';
import type { Bounds, Edges } from './frames.js';

const HEAD = 0;

/**
 * The aggregate of the frame of each row, in constant time a row, and without ever subtracting: a value that has left the
 * frame leaves no trace, however large it was. The results take the place of the values, which stand in source order.
 *
 * The frame is cut in two at `middle`. The group `HEAD` holds the values from the cut to the frame's end, and the group
 * `middle - place` those from `place` up to the cut. When the frame's start passes the cut, it is cut anew.
 */
export function slide(
  state: Reusable,
  values: Float64Array | unknown[],
  { order, starts, count }: RowsById,
  bounds: Bounds,
  [firsts, lasts]: Edges,
): (row: number) => unknown {
  const [preceding, following] = [Number(bounds.preceding), Number(bounds.following)];
  const ordered = values.slice();
  // In a loop of its own, the cache misses overlap.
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
      for (; end < last && end <= reach; end++) state.update(HEAD, ordered[end], order[end]);
      const start = firsts !== null ? firsts[place] : place - first > preceding ? (place - preceding) | 0 : first;
      if (start > middle) {
        middle = end;
        spare = middle - start + 1;
        state.clear(HEAD);
        state.start(spare + 1);
        for (let tail = 1; tail < spare; tail++) {
          state.clear(tail);
          state.update(tail, ordered[middle - tail], order[middle - tail]);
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
      nulls[order[place]] = 1;
    }
  }
  return (row) => (nulls?.[row] ? null : values[row]);
}
