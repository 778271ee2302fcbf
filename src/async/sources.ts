import { wrongType } from '../checks/arguments.js';
import { leaveToNext } from '../query/blocks.js';
import { Block, Cursor, Deferred, type Query, STOP, Stage, type Stop } from '../query/pipeline.js';
import { Reading } from '../query/reading.js';
import { Subscription } from './emitters.js';
import { isReadline } from './lines.js';
import type { AsyncRun } from './run.js';
import { isStream, readStream, type Stream } from './streams.js';
import { atMost } from './timing.js';

// No query in here tells its count: the shortcuts that a count allows take for granted that nothing has to wait.

/** A generator runs `return()` only after the read in progress, which may never end; an abort waits this long. */
const STALLED_CLOSE_MS = 20;

/** A query whose cursor needs the asynchronous driver, the only one that ever opens it. */
export function asyncQuery<T>(open: (run: AsyncRun) => Cursor<T>): Query<T> {
  return new Deferred((run) => open(run as AsyncRun));
}

export function pulled(source: AsyncIterable<unknown> | Stream): Query<unknown> {
  const query: Query<unknown> = asyncQuery((run) => new PullCursor(source, run, query));
  return query;
}

/** Reads one element for each wait, and so never ahead of the consumer. */
class PullCursor extends Cursor<unknown> {
  private iterator: AsyncIterator<unknown> | null = null;
  private item: unknown = STOP;
  private reading: Reading | null = null;
  private waiting = false;
  private finished = false;

  constructor(
    private readonly source: AsyncIterable<unknown> | Stream,
    private readonly run: AsyncRun,
    private readonly reader: Query<unknown>,
  ) {
    super();
    run.opened++;
  }

  next(): unknown {
    const item = this.item;
    if (item !== STOP) this.item = STOP;
    else if (!this.finished && !this.run.pauses()) this.run.wait = this.pull;
    return item;
  }

  close(): void {
    if (this.finished) return;
    this.finished = true;
    if (this.iterator === null) return;
    this.reading!.end(this.iterator.return !== undefined && !isReadline(this.reading!.source));
    const closed = this.leave(this.iterator);
    this.run.addClose(this.waiting ? atMost(STALLED_CLOSE_MS, closed) : closed);
  }

  private readonly pull = async (): Promise<void> => {
    let ended = true;
    this.waiting = true;
    try {
      const isFirst = this.iterator === null;
      this.iterator ??= this.start();
      const result = await this.iterator.next();
      if (typeof result !== 'object' || result === null) {
        throw wrongType('async iterator', 'the result of next()', 'an object', result);
      }
      if (result.done && isFirst && !this.finished) this.reading!.end(true, true);
      if (result.done) return;
      this.item = result.value;
      ended = false;
    } finally {
      this.waiting = false;
      if (ended && !this.finished) this.reading?.end(true);
      // An iterator that ends or throws has finished by itself, and must not get `return()`.
      if (ended) this.finished = true;
    }
  };

  private start(): AsyncIterator<unknown> {
    const source = this.source;
    if (isStream(source)) {
      this.run.claimed.add(source);
      this.reading = new Reading(source, source);
      return readStream(source);
    }
    const start = source[Symbol.asyncIterator];
    const iterator = start.call(source);
    this.reading = new Reading(placeKeeperOf(source) ?? iterator, this.reader, start);
    return iterator;
  }

  private async leave(iterator: AsyncIterator<unknown>): Promise<void> {
    await (isStream(this.source) ? iterator.return!(this.run.abortReason) : iterator.return?.());
  }
}

/** What keeps the place, for a source whose iterators are each new and yet share their elements. */
function placeKeeperOf(source: AsyncIterable<unknown>): object | null {
  if (source instanceof Subscription) return isReadline(source.source) ? source.source : source;
  // The cursor of a database driver.
  const { next, close } = source as { next?: unknown; close?: unknown };
  return typeof next === 'function' && typeof close === 'function' ? source : null;
}

/** A synchronous query inside an asynchronous one. It gives way to an abort, however long it is. */
export function paced<T>(source: Query<T>): Query<T> {
  return asyncQuery((run) => new PacedCursor(source.open(run), run));
}

export class PacedCursor<T> extends Stage<T, T> {
  declare protected readonly run: AsyncRun;
  /** `run.opened` at the last element. */
  private opened = -1;
  private ended = false;

  next(): T | Stop {
    const item = this.ended || this.run.pauses() ? STOP : this.source.next();
    if (item !== STOP) this.opened = this.run.opened;
    else if (this.run.wait === null) this.ended = true;
    return item;
  }

  override block(ahead: boolean): Block<T> | null {
    if (this.ended || this.run.isDue()) return null;
    if (!ahead || this.opened === this.run.opened) return this.source.block(ahead);
    const item = this.next();
    return item === STOP ? leaveToNext(this.run) : new Block([item], 0, 1);
  }

  override expected(): number {
    return this.source.expected();
  }
}
