import { isIterable, wrongType } from '../checks/arguments.js';
import { from } from '../query/enumerable.js';
import type { Block, Query, Stop } from '../query/pipeline.js';
import { isEmitter, Subscription } from './emitters.js';
import type { AsyncRun } from './run.js';
import { asyncQuery, PacedCursor, paced, pulled } from './sources.js';
import { deferErrors, discard, isAsyncIterable, isStream, type Stream } from './streams.js';

/** A query, with what an enumeration has to look after even if the operators never read that far. */
export class Scope<T> {
  constructor(
    readonly query: Query<T>,
    readonly signals: readonly AbortSignal[] = [],
    readonly streams: readonly (Stream | Subscription)[] = [],
  ) {}

  enter(run: AsyncRun): void {
    for (const signal of this.signals) run.watch(signal);
  }

  closeUnreadStreams(run: AsyncRun): void {
    for (const stream of this.streams) {
      if (run.claimed.has(stream)) continue;
      run.claimed.add(stream);
      run.addClose(isStream(stream) ? discard(stream, run.abortReason) : stream.cancel());
    }
  }

  leave(run: AsyncRun): void {
    for (const signal of this.signals) run.unwatch(signal);
  }

  /** The query as a part of another, where its signals count from its first read until it is closed. */
  nested(): Query<T> {
    if (this.signals.length === 0 && this.streams.length === 0) return this.query;
    return asyncQuery((run) => new NestedCursor(this, run));
  }
}

export function scopeOf(source: unknown, operation: string, argument: string): Scope<unknown> {
  if (source instanceof Scope) return source;
  if (isStream(source)) {
    deferErrors(source);
    return new Scope(pulled(source), [], [source]);
  }
  if (emits(source)) {
    const subscription = Subscription.toSource(source);
    return new Scope(pulled(subscription), [], [subscription]);
  }
  if (isAsyncIterable(source)) return new Scope(pulled(source));
  if (!isIterable(source)) throw wrongType(operation, argument, 'an iterable, an async iterable or a stream', source);
  // An array of streams or emitters is there to be flattened. Its first element tells, so that rows are not looked through.
  if (Array.isArray(source) && isStream(source[0])) source.filter(isStream).forEach(deferErrors);
  const emitters = Array.isArray(source) && emits(source[0]) ? source.filter(emits) : [];
  return new Scope(paced(from(source).query), [], emitters.flatMap(Subscription.toElement));
}

function emits(source: unknown): source is AsyncIterable<unknown> {
  return isAsyncIterable(source) && isEmitter(source) && !isStream(source);
}

class NestedCursor<T> extends PacedCursor<T> {
  private entered = false;

  constructor(
    private readonly scope: Scope<T>,
    run: AsyncRun,
  ) {
    super(scope.query.open(run), run);
  }

  override next(): T | Stop {
    if (!this.entered) this.scope.enter(this.run);
    this.entered = true;
    return super.next();
  }

  override block(ahead: boolean): Block<T> | null {
    return this.entered ? super.block(ahead) : null;
  }

  override close(): void {
    try {
      super.close();
    } finally {
      this.scope.closeUnreadStreams(this.run);
      if (this.entered) this.scope.leave(this.run);
      this.entered = false;
    }
  }
}
