import { reasonOf } from '../checks/signals.js';
import { TimeSlice } from '../engine/time-slice.js';
import { Run } from '../query/pipeline.js';

/** What the cursors of one asynchronous enumeration share: its signals, and the closes that are under way. */
export class AsyncRun extends Run {
  /** Set when the cursors have to hand back to the driver: after an abort, or at the end of a slice. */
  due = false;
  /** The streams that a cursor has taken charge of. */
  readonly claimed = new WeakSet<object>();
  /**
   * How many asynchronous sources have been opened. A cursor runs ahead by more than one element only if its last one
   * opened none: else a `select` before a `selectMany` would open a block of files at once, to emit before their turn.
   */
  opened = 0;

  private aborted: { readonly reason: unknown } | null = null;
  /** Each signal, and how many parts of the query watch it. */
  private readonly signals = new Map<AbortSignal, number>();
  private watching = false;
  private interrupt: ((reason: unknown) => void) | null = null;
  private closes: Promise<unknown>[] = [];

  /** A query with a signal lets the event loop turn, or no timer or socket could ever abort it. */
  private readonly slice = new TimeSlice();

  constructor(private readonly onAbort: () => void) {
    super();
  }

  watch(signal: AbortSignal): void {
    const watchers = this.signals.get(signal) ?? 0;
    this.signals.set(signal, watchers + 1);
    this.watching = true;
    if (signal.aborted) this.noticeAbort();
    else if (watchers === 0) signal.addEventListener('abort', this.noticeAbort);
  }

  unwatch(signal: AbortSignal): void {
    const watchers = this.signals.get(signal)! - 1;
    if (watchers > 0) {
      this.signals.set(signal, watchers);
      return;
    }
    this.signals.delete(signal);
    signal.removeEventListener('abort', this.noticeAbort);
    this.watching = this.signals.size > 0;
  }

  get abortReason(): unknown {
    return this.aborted?.reason;
  }

  throwIfAborted(): void {
    if (this.aborted !== null) throw this.aborted.reason;
  }

  /** For `block()`, which cannot report a wait: whether to leave the coming element to `next()`. */
  isDue(): boolean {
    if (this.watching && this.slice.isOver()) this.due = true;
    return this.due;
  }

  /** For `next()`: whether to return `STOP` now. If so, the wait is set. */
  pauses(): boolean {
    if (!this.isDue()) return false;
    this.wait = this.endSlice;
    return true;
  }

  /** Settles as `promise` does, unless an abort comes first. */
  unlessAborted(promise: Promise<unknown>): Promise<unknown> {
    if (!this.watching && this.aborted === null) return promise;
    return new Promise((resolve, reject) => {
      this.interrupt = reject;
      promise.then(resolve, reject);
      this.throwIfAborted();
    });
  }

  /** `Cursor.close` is synchronous, so it leaves its promise here for the driver. */
  addClose(close: Promise<unknown>): void {
    close.catch(() => {});
    this.closes.push(close);
  }

  get isClosing(): boolean {
    return this.closes.length > 0;
  }

  /** Waits for every close under way, and then throws the first error among them. A new abort ends the wait. */
  async finishCloses(): Promise<void> {
    const settled = Promise.allSettled(this.closes);
    this.closes = [];
    if (this.aborted === null) await this.unlessAborted(settled);
    for (const outcome of await settled) if (outcome.status === 'rejected') throw outcome.reason;
  }

  private readonly noticeAbort = (): void => {
    if (this.aborted !== null) return;
    const signal = [...this.signals.keys()].find(({ aborted }) => aborted);
    if (signal === undefined) return;
    this.aborted = { reason: reasonOf(signal) };
    this.due = true;
    this.interrupt?.(this.aborted.reason);
    this.onAbort();
  };

  private readonly endSlice = async (): Promise<void> => {
    await this.slice.end();
    this.due = this.aborted !== null;
  };
}
