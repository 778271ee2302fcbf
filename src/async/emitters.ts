import { InvalidOperationError } from '../checks/errors.js';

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

interface Readline extends Emitter {
  readonly closed?: boolean;
  readonly question: unknown;
  readonly input: {
    readonly readableDidRead?: boolean;
    readonly readableEnded?: boolean;
    readonly destroyed?: boolean;
    readonly errored?: unknown;
    on(event: 'close', listener: () => void): void;
  };
  listenerCount(event: 'line'): number;
}

/** One that has `next` is an iterator already, and has nothing to be asked for. */
export function isEmitter(source: AsyncIterable<unknown>): boolean {
  const { on, addEventListener } = source as Emitter;
  return typeof (on ?? addEventListener) === 'function' && !('next' in source);
}

function isReadline(source: Emitter): source is Readline {
  return typeof (source as Readline).question === 'function' && typeof (source as Readline).input?.on === 'function';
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

  private constructor(private readonly source: Emitter) {
    if (isReadline(source)) listenToLines(source);
    else this.kept = source[Symbol.asyncIterator]();
  }

  [Symbol.asyncIterator](): AsyncIterator<unknown> {
    return this.take() ?? this.source[Symbol.asyncIterator]();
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

/**
 * An interface keeps its one iterator itself, so it is never cancelled: that would cut off every later reader. The
 * iterator ends only when the interface closes, and has to be told where that is never going to happen.
 */
function listenToLines(lines: Readline): void {
  const { input } = lines;
  const listeners = lines.listenerCount('line');
  const iterator = lines[Symbol.asyncIterator]();
  if (lines.listenerCount('line') === listeners) return;

  const fail = (cause: string): unknown => iterator.throw?.(new InvalidOperationError(`readline: ${cause}`));
  const cutOff = (): unknown => lines.closed || fail('the input was destroyed before its end');
  const over = lines.closed || input.readableEnded;
  // To join a terminal, a pipe or a socket halfway may be meant. With a file it is an accident.
  const isFile = 'bytesRead' in input && 'autoClose' in input;
  if (input.readableDidRead && (over || (isFile && listeners === 0))) {
    fail('lines were emitted before the query got the interface. Pass it to fromAsync as soon as it is created');
  } else if (over) iterator.return?.();
  else if (input.destroyed) cutOff();
  else input.on('close', () => input.errored || cutOff());
}
