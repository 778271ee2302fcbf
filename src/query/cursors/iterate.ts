import { HostIterator } from '../../collections/host-iterator.js';
import { type Cursor, closeAfterError, type Query, Run, STOP } from '../pipeline.js';

/** Drives a query for `for…of`. It closes the cursor at the end, on `return()` and on an error. */
export class QueryIterator<T> extends HostIterator<T> implements IterableIterator<T> {
  private cursor: Cursor<T> | null;

  constructor(query: Query<T>) {
    super();
    this.cursor = query.open(new Run());
  }

  next(): IteratorResult<T> {
    const cursor = this.cursor;
    if (cursor === null) return { done: true, value: undefined };
    try {
      const value = cursor.next();
      if (value !== STOP) return { done: false, value };
    } catch (error) {
      this.cursor = null;
      closeAfterError(cursor);
      throw error;
    }
    return this.return();
  }

  return(value?: unknown): IteratorResult<T> {
    const cursor = this.cursor;
    this.cursor = null;
    cursor?.close();
    return { done: true, value };
  }

  [Symbol.iterator](): this {
    return this;
  }
}
