import { Collection, IndexedCollection } from '../collections/collection.js';
import { BLOCK_SIZE } from '../engine/block-size.js';
import { Block, Cursor, fillBlock, PAUSE, Query, type Run, STOP, type Stop } from './pipeline.js';
import { Reading } from './reading.js';

/** Beyond any array that fits in memory. Unlike `Infinity`, it needs no box of its own in each query and group. */
const NO_END = 2 ** 30 - 1;

/** The query that reads an iterable, by the fastest way that its kind allows. */
export function sourceOf<T>(iterable: Iterable<T>): Query<T> {
  if (Array.isArray(iterable)) {
    return iterable[Symbol.iterator] === Array.prototype.values
      ? new ArraySource(iterable)
      : new StreamSource(iterable);
  }
  if (ArrayBuffer.isView(iterable)) return new TypedArraySource(iterable as unknown as ArrayLike<T>);
  if (iterable instanceof IndexedCollection) return new ListSource(iterable);
  // The size of a collection that threads share says nothing about what iterating it a moment later will give.
  const isLocal = iterable instanceof Collection && !('handle' in iterable);
  if (isLocal || iterable instanceof Set || iterable instanceof Map) {
    return new CollectionSource(iterable as SizedIterable<T>);
  }
  return new StreamSource(iterable);
}

/** Reads `items[start … end - 1]`. Like `for…of`, it follows an array whose length changes. */
export class ArraySource<T> extends Query<T> {
  constructor(
    readonly items: readonly T[],
    readonly start = 0,
    readonly end = NO_END,
  ) {
    super();
  }

  open(): Cursor<T> {
    return new ArrayCursor(this.items, this.start, this.end);
  }

  override knownCount(): number {
    return Math.max(0, Math.min(this.end, this.items.length) - this.start);
  }

  override get indexed(): boolean {
    return true;
  }

  override at(index: number): T {
    return this.items[this.start + index];
  }
}

export class ArrayCursor<T> extends Cursor<T> {
  constructor(
    readonly items: readonly T[],
    public position = 0,
    readonly end = NO_END,
  ) {
    super();
  }

  next(): T | Stop {
    const position = this.position;
    if (position >= this.items.length || position >= this.end) return STOP;
    this.position = position + 1;
    return this.items[position];
  }

  override block(): Block<T> | null {
    const start = this.position;
    const end = Math.min(start + BLOCK_SIZE, this.items.length, this.end) | 0;
    if (start >= end) return null;
    this.position = end;
    return new Block(this.items, start, end);
  }

  override expected(): number {
    return Math.max(0, Math.min(this.end, this.items.length) - this.position);
  }

  /** The array, if all of it is still to be read. */
  wholeArray(): readonly T[] | null {
    return this.position === 0 && this.end === NO_END ? this.items : null;
  }

  close(): void {}
}

class TypedArraySource<T> extends Query<T> {
  constructor(private readonly items: ArrayLike<T>) {
    super();
  }

  open(): Cursor<T> {
    return new TypedArrayCursor(this.items);
  }

  override knownCount(): number {
    return this.items.length;
  }

  override get indexed(): boolean {
    return true;
  }

  override at(index: number): T {
    return this.items[index];
  }
}

/** Copies each block into a plain array, so that the operators' loops see one kind of array only. */
class TypedArrayCursor<T> extends Cursor<T> {
  private position = 0;
  private readonly buffer: T[] = [];

  constructor(private readonly items: ArrayLike<T>) {
    super();
  }

  next(): T | Stop {
    return this.position < this.items.length ? this.items[this.position++] : STOP;
  }

  override block(ahead: boolean): Block<T> | null {
    const { items, buffer, position } = this;
    const count = Math.min(BLOCK_SIZE, items.length - position);
    if (!ahead || count <= 0) return null;
    for (let i = 0; i < count; i++) buffer[i] = items[position + i];
    this.position = position + count;
    return new Block(buffer, 0, count);
  }

  override expected(): number {
    return Math.max(0, this.items.length - this.position);
  }

  close(): void {}
}

export class StreamSource<T> extends Query<T> {
  constructor(private readonly iterable: Iterable<T>) {
    super();
  }

  open(): Cursor<T> {
    return new IteratorCursor(this.iterable, typeof this.iterable === 'string' ? null : this);
  }
}

class IteratorCursor<T> extends Cursor<T> {
  private iterator: Iterator<T> | null = null;
  private reading: Reading | null = null;
  protected finished = false;

  /** @param reader The query, unless each iterator of its source is sure to be a new one. */
  constructor(
    private readonly iterable: Iterable<T>,
    private readonly reader: Query<T> | null,
  ) {
    super();
  }

  next(): T | Stop {
    if (this.finished) return STOP;
    // An iterator that throws has finished by itself, and must not get `return()`.
    this.finished = true;
    const isFirst = this.iterator === null;
    this.iterator ??= this.start();
    const result = this.iterator.next();
    if (result.done) {
      this.reading?.end(true, isFirst);
      this.reading = null;
      return STOP;
    }
    this.finished = false;
    return result.value;
  }

  close(): void {
    this.reading?.end(this.finished || this.iterator!.return !== undefined);
    this.reading = null;
    if (this.finished) return;
    this.finished = true;
    this.iterator?.return?.();
  }

  private start(): Iterator<T> {
    const { iterable, reader } = this;
    const iterator = iterable[Symbol.iterator]();
    if (reader !== null) this.reading = new Reading(iterator, reader, iterable[Symbol.iterator]);
    return iterator;
  }
}

type SizedIterable<T> = Iterable<T> & { readonly size: number };

class CollectionSource<T> extends Query<T> {
  constructor(protected readonly collection: SizedIterable<T>) {
    super();
  }

  open(run: Run): Cursor<T> {
    return new CollectionCursor(this.collection, run);
  }

  override knownCount(): number {
    return this.collection.size;
  }
}

class ListSource<T> extends CollectionSource<T> {
  override get indexed(): boolean {
    return true;
  }

  override at(index: number): T {
    return (this.collection as IndexedCollection<T>).get(index);
  }
}

/** A collection never reuses a row object, so its iterator may be read ahead. */
class CollectionCursor<T> extends IteratorCursor<T> {
  private read = 0;
  private readonly buffer: T[] = [];

  constructor(
    private readonly collection: SizedIterable<T>,
    private readonly run: Run,
  ) {
    super(collection, null);
  }

  override next(): T | Stop {
    if (this.run.gathering && !this.finished && this.read >= this.collection.size) {
      this.run.wait = PAUSE;
      return STOP;
    }
    this.read++;
    return super.next();
  }

  override block(ahead: boolean): Block<T> | null {
    return ahead ? fillBlock(this, this.run, this.buffer) : null;
  }

  override expected(): number {
    return this.finished ? 0 : Math.max(0, this.collection.size - this.read);
  }
}
