import { type Run, STOP } from '../query/pipeline.js';

/** The promise that a callback returned, in a form that a cursor can poll. */
export class Pending {
  private state: 'waiting' | 'fulfilled' | 'rejected' = 'waiting';
  private outcome: unknown;
  private readonly settled: Promise<void>;

  /** The promise is handled from here on, so a rejection is never reported as unhandled if the query ends first. */
  constructor(promise: PromiseLike<unknown>) {
    this.settled = Promise.resolve(promise).then(
      (value) => this.settle('fulfilled', value),
      (error) => this.settle('rejected', error),
    );
  }

  /** The value, or `STOP` with the wait set. Throws what the promise was rejected with. */
  poll(run: Run): unknown {
    if (this.state === 'fulfilled') return this.outcome;
    if (this.state === 'rejected') throw this.outcome;
    run.wait = () => this.settled;
    return STOP;
  }

  /** Hands the value, if one ever comes, to `dispose`. */
  abandon(dispose: (value: unknown) => void): void {
    this.settled.then(() => this.state === 'fulfilled' && dispose(this.outcome));
  }

  private settle(state: 'fulfilled' | 'rejected', outcome: unknown): void {
    this.state = state;
    this.outcome = outcome;
  }
}
