import type { Prepared, Work } from '../columnar/run/pipelines.js';
import type { Board } from './board.js';

/** Takes some neighbouring units, apart from all others. */
export interface Span<Part> {
  run(unit: number): Work;
  /** Set if a further unit had better start a span of its own. */
  readonly isFull?: boolean;
  /** What it has made, as data that the codec can carry. */
  part(): Part;
}

/** All that a worker needs to open a span of some work. The codec can carry it. */
export interface Brief<Part> {
  /** Where a reply may leave its arrays. */
  readonly outbox?: SharedArrayBuffer;
  open(workspace: Prepared): Span<Part>;
}

/** Runs the span that starts at a unit. Gives its part and its end, or `null` if the board closes first. */
export function* runSpan<Part>(board: Board, first: number, span: Span<Part>): Work<[Part, end: number] | null> {
  let unit = first;
  do {
    for (const _ of span.run(unit)) {
      if (board.isClosed) return null;
      board.beat(first);
      yield;
    }
  } while (++unit && !span.isFull && board.claim(unit, first));
  return [span.part(), unit];
}
