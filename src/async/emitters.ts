import { isReadline, linesOf } from './lines.js';

// Async iterables that emit whether or not anyone listens, as a readline interface does. What they emit before their
// iterator is asked for is gone, so a query asks when it is made, and not when their turn comes.

interface Emitter extends AsyncIterable<unknown> {
  readonly on?: unknown;
  readonly addEventListener?: unknown;
  readonly paused?: boolean;
  isPaused?(): boolean;
  pause?(): void;
  resume?(): void;
}

/** One that has `next` is an iterator already, and has nothing to be asked for. */
export function isEmitter(source: AsyncIterable<unknown>): boolean {
  const { on, addEventListener } = source as Emitter;
  return typeof (on ?? addEventListener) === 'function' && !('next' in source);
}

/** The subscriptions to the elements of an array, until one of those becomes a source. */
const spare = /* @__PURE__ */ new WeakMap<Emitter, Subscription>();

/** An emitter, with the iterator that is kept for its first reader. Later readers get their own. */
export class Subscription implements AsyncIterable<unknown> {
  private kept: AsyncIterator<unknown> | null = null;
  private paused = false;

  /** An emitter that is going to be read. If it can, it waits for its turn. */
  static toSource(source: Emitter): Subscription {
    const subscription = spare.get(source) ?? new Subscription(source);
    spare.delete(source);
    // The iterator of a readline interface pauses it when it is full, and until then a prompt goes on working.
    if (!isReadline(source) && source.pause && source.resume && !(source.isPaused?.() ?? source.paused)) {
      subscription.paused = true;
      source.pause();
    }
    return subscription;
  }

  /** An emitter that `selectMany` may come to read. Whoever else listens to it must not be held up. */
  static toElement(source: Emitter): Subscription[] {
    if (spare.has(source) || (isReadline(source) && source.listenerCount('line') > 0)) return [];
    const subscription = new Subscription(source);
    spare.set(source, subscription);
    return [subscription];
  }

  private constructor(readonly source: Emitter) {
    if (isReadline(source)) linesOf(source);
    else this.kept = source[Symbol.asyncIterator]();
  }

  [Symbol.asyncIterator](): AsyncIterator<unknown> {
    const { source } = this;
    return this.take() ?? (isReadline(source) ? linesOf(source).read() : source[Symbol.asyncIterator]());
  }

  /** Stops listening, unless a reader has taken over. */
  async cancel(): Promise<void> {
    await this.take()?.return?.();
  }

  private take(): AsyncIterator<unknown> | null {
    const { kept, paused, source } = this;
    this.kept = null;
    this.paused = false;
    if (spare.get(source) === this) spare.delete(source);
    if (paused) source.resume!();
    return kept;
  }
}
