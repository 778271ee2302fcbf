import { BLOCK_SIZE } from '../../engine/block-size.js';
import { ArrayBuilder } from '../buffer.js';
import { type Block, Cursor, fillBlock, Query, type Run, STOP, Stage, type Stop } from '../pipeline.js';
import { ArrayCursor } from '../sources.js';
import { isFused, rowsInMemory } from './fused.js';
import { Maker, SHORT_RUN } from './maker.js';
import { RefillTrial } from './refill-trial.js';

// The kinds of cursor that several operator families build on.

/**
 * Hands on the elements of its source unchanged, in blocks too once `passing` is set.
 *
 * Fused steps answer `block(false)` for a consumer without callbacks. Behind a relay more steps may follow,
 * whose callbacks would then run out of turn, so it asks fused steps only when it may read ahead.
 */
export class Relay<T> extends Stage<T, T> {
  private readonly fused: boolean;

  constructor(
    source: Query<T>,
    run: Run,
    protected passing: boolean,
  ) {
    super(source.open(run), run);
    this.fused = isFused(source);
  }

  next(): T | Stop {
    return this.source.next();
  }

  override block(ahead: boolean): Block<T> | null {
    return this.passing && (ahead || !this.fused) ? this.source.block(ahead) : null;
  }

  override expected(): number {
    return this.source.expected();
  }
}

/** Gives blocks to a cursor that has none, if no stream lies behind its `sources`. `size` guesses how many elements it has. */
export function withBlocks<T>(cursor: Cursor<T>, run: Run, sources: readonly Query<unknown>[], size = 0): Cursor<T> {
  let most = 0;
  for (const source of sources) {
    const rows = rowsInMemory(source);
    if (rows < 0) return cursor;
    most = Math.max(most, rows);
  }
  return new Gatherer(cursor, run, size, size || most);
}

class Gatherer<T> extends Maker<T, T> {
  trial: RefillTrial | null = new RefillTrial();
  private finished = false;
  private buffer: T[] | null = null;

  constructor(
    source: Cursor<T>,
    run: Run,
    private remaining: number,
    private readonly rows: number,
  ) {
    super(source, run);
  }

  next(): T | Stop {
    if (this.finished) return STOP;
    const item = this.source.next();
    if (item === STOP) this.finished = this.run.wait === null;
    else this.remaining--;
    return item;
  }

  override block(ahead: boolean): Block<T> | null {
    return ahead ? super.block(ahead) : null;
  }

  protected makeBlock(_ahead: boolean, _room: unknown, single: boolean): Block<T> | null {
    this.buffer ??= [];
    return fillBlock(this, this.run, this.buffer, single ? 1 : BLOCK_SIZE);
  }

  protected override isShort(): boolean {
    return this.rows <= SHORT_RUN;
  }

  override expected(): number {
    return Math.max(0, this.remaining);
  }
}

/** Reads its whole source at the first request, and then serves the array that `load` gives. */
export abstract class Loader<S, T> extends Stage<S, T> {
  private loaded: Cursor<T> | null = null;

  protected abstract load(): readonly T[] | Stop;

  next(): T | Stop {
    const loaded = this.loaded ?? this.start();
    return loaded === null ? STOP : loaded.next();
  }

  override block(ahead: boolean): Block<T> | null {
    // The first element comes through `next()`, the only call that can report a wait.
    return this.loaded === null ? null : this.loaded.block(ahead);
  }

  override expected(): number {
    return this.loaded === null ? 0 : this.loaded.expected();
  }

  private start(): Cursor<T> | null {
    const items = this.load();
    if (items !== STOP) this.loaded = new ArrayCursor(items);
    return this.loaded;
  }
}

/** The elements of a source in another order. `rearrange` gets a copy that it may change. */
export class Rearranged<T> extends Query<T> {
  constructor(
    readonly source: Query<T>,
    private readonly rearrange: (items: T[]) => T[],
  ) {
    super();
  }

  open(run: Run): Cursor<T> {
    return new RearrangedCursor(this.source.open(run), run, this.rearrange);
  }

  override knownCount(): number {
    return this.source.knownCount();
  }
}

class RearrangedCursor<T> extends Loader<T, T> {
  private readonly builder = new ArrayBuilder<T>();

  constructor(
    source: Cursor<T>,
    run: Run,
    private readonly rearrange: (items: T[]) => T[],
  ) {
    super(source, run);
  }

  protected load(): T[] | Stop {
    const items = this.builder.fill(this.source, this.run);
    return items === STOP ? STOP : this.rearrange(items);
  }
}

/** Reads the positions `position … end - 1` of an indexed query, and follows one that shrinks. */
export class IndexCursor<T> extends Cursor<T> {
  constructor(
    private readonly source: Query<T>,
    private position: number,
    private readonly end: number,
  ) {
    super();
  }

  next(): T | Stop {
    return this.position < this.end && this.position < this.source.knownCount()
      ? this.source.at(this.position++)
      : STOP;
  }

  close(): void {}
}
