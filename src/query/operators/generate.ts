import { checkCount, checkInteger, outOfRange, wrongType } from '../../checks/arguments.js';
import { BLOCK_SIZE } from '../../engine/block-size.js';
import { Block, Cursor, Deferred, Query, STOP, type Stop } from '../pipeline.js';
import { ArraySource } from '../sources.js';

export const EMPTY: Query<never> = /* @__PURE__ */ new ArraySource<never>([]);

/** A source whose elements follow from their positions. */
abstract class Generated<T> extends Query<T> {
  constructor(protected readonly count: number) {
    super();
  }

  open(): Cursor<T> {
    return new GeneratedCursor(this, this.count);
  }

  override knownCount(): number {
    return this.count;
  }

  override get indexed(): boolean {
    return true;
  }

  abstract override at(index: number): T;
}

class GeneratedCursor<T> extends Cursor<T> {
  private position = 0;
  private buffer: T[] | null = null;

  constructor(
    private readonly source: Generated<T>,
    private readonly count: number,
  ) {
    super();
  }

  next(): T | Stop {
    return this.position < this.count ? this.source.at(this.position++) : STOP;
  }

  override block(): Block<T> | null {
    const { source, position } = this;
    const size = Math.min(BLOCK_SIZE, this.count - position) | 0;
    if (size === 0) return null;
    this.buffer ??= new Array<T>(size);
    const buffer = this.buffer;
    for (let i = 0; i < size; i++) buffer[i] = source.at(position + i);
    this.position = position + size;
    return new Block(buffer, 0, size);
  }

  override expected(): number {
    return this.count - this.position;
  }

  close(): void {}
}

class Range extends Generated<number> {
  constructor(
    private readonly start: number,
    count: number,
  ) {
    super(count);
  }

  at(index: number): number {
    return this.start + index;
  }
}

class Repeat<T> extends Generated<T> {
  constructor(
    private readonly item: T,
    count: number,
  ) {
    super(count);
  }

  at(): T {
    return this.item;
  }
}

export function range(start: number, count: number): Query<number> {
  checkInteger('range', 'start', start);
  checkCount('range', 'count', count);
  if (!Number.isSafeInteger(start)) throw outOfRange('range', 'start', 'a safe integer', start);
  if (!Number.isSafeInteger(count) || !Number.isSafeInteger(start + Math.max(0, count - 1))) {
    throw outOfRange('range', 'count', 'small enough for every element to be a safe integer', count);
  }
  return new Range(start, count);
}

export function repeat<T>(item: T, count: number): Query<T> {
  checkCount('repeat', 'count', count);
  return new Repeat(item, count);
}

// Bigints pass through the same arithmetic as numbers; the checks keep the two from mixing.

export function sequence(start: number, endInclusive: number, step: number): Query<number> {
  checkNumerics('sequence', start, { endInclusive, step });
  for (const [name, value] of Object.entries({ start, endInclusive, step })) {
    if (Number.isNaN(value)) throw outOfRange('sequence', name, 'a number other than NaN', value);
  }
  if (start === endInclusive) return new Repeat(start, 1);
  if (Number(step) === 0) throw outOfRange('sequence', 'step', 'other than zero', step);
  if (step > 0 !== endInclusive > start) {
    throw outOfRange('sequence', 'endInclusive', `at ${step > 0 ? 'least' : 'most'} ${start}`, endInclusive);
  }
  const count = endInclusive - start;
  if (step === 1 && [start, endInclusive, count + 1].every(Number.isSafeInteger)) return new Range(start, count + 1);
  // A step too small to change a large float ends the sequence.
  const continues =
    step > 0
      ? (next: number, previous: number) => next > previous && next <= endInclusive
      : (next: number, previous: number) => next < previous && next >= endInclusive;
  return new Deferred(() => new SequenceCursor(start, step, continues));
}

export function infiniteSequence(start: number, step: number): Query<number> {
  checkNumerics('infiniteSequence', start, { step });
  return new Deferred(() => new SequenceCursor(start, step, () => true));
}

function checkNumerics(operation: string, start: unknown, others: Record<string, unknown>): void {
  const type = typeof start;
  if (type !== 'number' && type !== 'bigint') throw wrongType(operation, 'start', 'a number or a bigint', start);
  for (const [name, value] of Object.entries(others)) {
    if (typeof value !== type) throw wrongType(operation, name, `a ${type}, like start`, value);
  }
}

class SequenceCursor extends Cursor<number> {
  private started = false;

  constructor(
    private current: number,
    private readonly step: number,
    private readonly continues: (next: number, previous: number) => boolean,
  ) {
    super();
  }

  next(): number | Stop {
    if (this.started) {
      const next = this.current + this.step;
      if (!this.continues(next, this.current)) return STOP;
      this.current = next;
    }
    this.started = true;
    return this.current;
  }

  close(): void {}
}
