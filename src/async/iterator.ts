import { type Cursor, STOP } from '../query/pipeline.js';
import { AsyncRun } from './run.js';
import type { Scope } from './scope.js';

/** Drives a query: it serves the waits of the cursors, and closes them at the end, on an error and on an abort. */
export class AsyncQueryIterator<T> implements AsyncIterableIterator<T> {
  private readonly run = new AsyncRun(() => this.closeIfIdle());
  private cursor: Cursor<T> | null = null;
  private finished = false;
  /** Calls take turns, as those of an async generator do. */
  private busy = false;
  private readonly waiting: (() => void)[] = [];
  /** The close that an abort began between two calls. */
  private closing: Promise<void> | null = null;

  constructor(private readonly scope: Scope<T>) {}

  async next(): Promise<IteratorResult<T>> {
    if (this.busy) await this.turn();
    this.busy = true;
    try {
      if (this.finished) return { done: true, value: undefined };
      const run = this.run;
      run.throwIfAborted();
      const cursor = this.cursor ?? this.open();
      for (;;) {
        run.throwIfAborted();
        const value = run.pauses() ? STOP : cursor.next();
        // A source that an operator has let go of is closed before another is read.
        if (run.isClosing) await run.finishCloses();
        run.throwIfAborted();
        if (value !== STOP) return { done: false, value };
        const wait = run.wait;
        if (wait === null) break;
        run.wait = null;
        await run.unlessAborted(wait());
      }
      await this.finish();
      return { done: true, value: undefined };
    } catch (error) {
      // As in `for await`, the error that ended the work wins over one from a source's `return()`.
      await this.finish().catch(() => {});
      throw error;
    } finally {
      this.passTurn();
    }
  }

  async return(value?: unknown): Promise<IteratorResult<T>> {
    if (this.busy) await this.turn();
    this.busy = true;
    try {
      if (this.finished) return { done: true, value };
      if (this.cursor === null && this.closing === null) this.open();
      await this.finish();
      return { done: true, value };
    } finally {
      this.passTurn();
    }
  }

  /** Closes the sources and rejects with the error, as a generator that does not catch it does. `yield*` calls it. */
  async throw(error: unknown): Promise<IteratorResult<T>> {
    await this.return().catch(() => {});
    throw error;
  }

  /** For `await using`. Compilers that lower it use the second symbol where the runtime lacks the first. */
  async [(Symbol as { asyncDispose?: symbol }).asyncDispose ?? Symbol.for('Symbol.asyncDispose')](): Promise<void> {
    await this.return();
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  private open(): Cursor<T> {
    this.scope.enter(this.run);
    this.cursor = this.scope.query.open(this.run);
    return this.cursor;
  }

  private async finish(): Promise<void> {
    if (this.finished) return;
    this.finished = true;
    await (this.closing ?? this.close());
  }

  private async close(): Promise<void> {
    const { run, scope } = this;
    try {
      this.cursor?.close();
    } catch (error) {
      run.addClose(Promise.reject(error));
    }
    this.cursor = null;
    scope.closeUnreadStreams(run);
    try {
      await run.finishCloses();
    } finally {
      scope.leave(run);
    }
  }

  /** The consumer may never call again, so the sources are closed now. If it does, it gets the abort. */
  private closeIfIdle(): void {
    if (!this.busy) this.closing = this.close().catch(() => {});
  }

  private turn(): Promise<void> {
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  private passTurn(): void {
    this.busy = this.waiting.length > 0;
    if (this.busy) this.waiting.shift()!();
  }
}

/** Reads the answer of a terminal. */
export async function evaluateAsync<R>(terminal: Scope<R>): Promise<R> {
  const iterator = new AsyncQueryIterator(terminal);
  const { value } = await iterator.next();
  await iterator.return();
  return value;
}
