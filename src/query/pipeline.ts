import { BLOCK_SIZE } from '../engine/block-size.js';
import { newArray, reused } from '../engine/new-array.js';

// How a query runs. A `Query` is an immutable description; each enumeration opens a chain of `Cursor`s on it.
// Cursors are hand-written state machines, so no stage costs a generator step, and the same ones serve
// synchronous and asynchronous queries.

/** What `next()` returns in the place of an element: the end, or a wait if `run.wait` is set. */
export const STOP: unique symbol = /* @__PURE__ */ Symbol('stop');
export type Stop = typeof STOP;

/** The state that the cursors of one enumeration share. */
export class Run {
  /**
   * Set by an asynchronous source that has nothing ready, just before it returns `STOP`. Every cursor then
   * returns `STOP` at once, keeping its place; the driver awaits this function, clears it and asks again.
   * Always `null` in a synchronous query.
   */
  wait: (() => Promise<unknown>) | null = null;
  /**
   * Set while a cursor fills a block through `next()`. A collection then answers `PAUSE` in the place of its end, which
   * has to come after the block's callbacks if it is to notice their changes.
   */
  gathering = false;
  /** Set once a `Maker` may have turned down a request for a block, which the stages before it then never saw. */
  wantsBlocks = false;
  /** How often a `Maker` has given one element of a block, and kept the rest. */
  splits = 0;
}

/** A wait that the gathering cursor clears at once. */
export const PAUSE = async (): Promise<void> => {};

/** The elements `items[start … end - 1]`, at least one. Valid until the next call on the cursor that gave it. */
export class Block<T> {
  constructor(
    public items: readonly T[],
    public start: number,
    public end: number,
    /** Whether the array starts with these elements, and its maker has no more use for it. */
    readonly givenAway = false,
  ) {}
}

/** The free part of an array: from `count` to its length. */
export interface Room<T> {
  readonly items: T[];
  readonly count: number;
}

/** A block that its cursor is still filling. */
export type OpenBlock<T> = Block<T> & { items: T[] };

export abstract class Cursor<T> {
  /** The next element, pulling and calling back no more than it takes. After the end it is not called again. */
  abstract next(): T | Stop;

  /** Lets go of the sources. Whoever opened a cursor closes it, whatever happened; closing twice is harmless. */
  abstract close(): void;

  /**
   * Up to `BLOCK_SIZE` elements at once, or `null` when the caller has to use `next()` for the coming element
   * (which is also how it learns of the end or a wait). Calls of the two may mix freely.
   *
   * Only a consumer that will read to the end may ask, and a streamed iterator never answers. A hash operator
   * passes `ahead`, which lets earlier stages run ahead of later ones. Without it, a cursor answers only if
   * no callback could tell the difference from `next()`, hash operators excepted.
   *
   * A consumer that collects the elements offers the `room` where they would go. A cursor that makes its elements
   * may put them there, and so save a copy.
   */
  block(_ahead: boolean, _room?: Room<T>): Block<T> | null {
    return null;
  }

  /** A guess at how many more elements will come in blocks: 0 for a stream. It sizes tables and results. */
  expected(): number {
    return 0;
  }

  /** Throws if what is sure to come would not fit in an array beside `held` elements. It may read ahead to know. */
  checkFits(_held: number): void {}
}

/** Makes a block in `buffer` for a cursor that has none, and no stream behind it. */
export function fillBlock<T>(cursor: Cursor<T>, run: Run, buffer: T[], most = BLOCK_SIZE): Block<T> | null {
  const nested = run.gathering;
  run.gathering = true;
  let count = 0;
  for (let item = cursor.next(); item !== STOP; item = cursor.next()) {
    buffer[count++] = item;
    if (count === most) break;
  }
  run.gathering = nested;
  if (run.wait === PAUSE) run.wait = null;
  return count > 0 ? new Block(buffer, 0, count) : null;
}

/** A cursor that reads from one other cursor. */
export abstract class Stage<S, T> extends Cursor<T> {
  private output: T[] | null = null;

  constructor(
    readonly source: Cursor<S>,
    protected readonly run: Run,
  ) {
    super();
  }

  close(): void {
    this.source.close();
  }

  /** An empty block with space for `size` elements: in the room that was offered, if they fit. */
  protected openBlock(size: number, room: Room<T> | undefined): OpenBlock<T> {
    if (room === undefined) {
      this.output = reused(this.output, size);
      return new Block(this.output, 0, 0) as OpenBlock<T>;
    }
    const fits = room.count + size <= room.items.length;
    const start = fits ? room.count : 0;
    return new Block(fits ? room.items : newArray<T>(size), start, start, !fits) as OpenBlock<T>;
  }
}

export abstract class Query<T> {
  /** Starts an enumeration. It runs no user code and touches no source: that waits for the first read. */
  abstract open(run: Run): Cursor<T>;

  /** The number of elements, if it is known right now without running anything; otherwise -1. */
  knownCount(): number {
    return -1;
  }

  /** Whether `at` works. An indexed query has a known count. */
  get indexed(): boolean {
    return false;
  }

  /** The element at `0 <= index < knownCount()` of an indexed query. */
  at(_index: number): T {
    throw new Error('The query is not indexed');
  }
}

/** A query that needs nothing but a way to open it. */
export class Deferred<T> extends Query<T> {
  constructor(readonly open: (run: Run) => Cursor<T>) {
    super();
  }
}

/**
 * A terminal is a query with exactly one element, its answer; reading it resumes after a wait like any other.
 * This reads the answer of a synchronous one.
 */
export function evaluate<R>(terminal: Query<R>): R {
  const cursor = terminal.open(new Run());
  let answer: R;
  try {
    answer = cursor.next() as R;
  } catch (error) {
    closeAfterError(cursor);
    throw error;
  }
  cursor.close();
  return answer;
}

/** As in `for…of`, the error that ended the work wins over one from a source's `return()`. */
export function closeAfterError(cursor: Cursor<unknown>): void {
  try {
    cursor.close();
  } catch {}
}

/** Closes both, also when the first throws. */
export function closeBoth(first: Cursor<unknown> | null, second: Cursor<unknown> | null): void {
  try {
    first?.close();
  } finally {
    second?.close();
  }
}
