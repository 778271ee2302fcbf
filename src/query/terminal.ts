import { type Cursor, Deferred, type Query, type Run, Stage, type Stop } from './pipeline.js';

/** Works towards the answer. It returns `STOP` only for a wait, and is then called again with its state intact. */
export type Resume<R> = () => R | Stop;

/** A terminal over one source; `start` sets up the state of one evaluation. */
export function terminal<T, R>(source: Query<T>, start: (cursor: Cursor<T>, run: Run) => Resume<R>): Query<R> {
  return new Deferred((run) => {
    const cursor = source.open(run);
    return new TerminalCursor(cursor, run, start(cursor, run));
  });
}

class TerminalCursor<T, R> extends Stage<T, R> {
  constructor(
    source: Cursor<T>,
    run: Run,
    private readonly resume: Resume<R>,
  ) {
    super(source, run);
  }

  next(): R | Stop {
    return this.resume();
  }
}
