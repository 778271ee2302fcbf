import { type KeyIndex, REMOVED } from '../../engine/keys/key-index.js';
import { changedDuringIteration } from '../collection.js';
import { HostIterator } from '../host-iterator.js';

/** Walks an index in insertion order. Deleting and overwriting leave ids alone, so only additions disturb it. */
export class IndexIterator<K, V, T> extends HostIterator<T> implements IterableIterator<T> {
  private readonly version: number;
  private id: number;

  constructor(
    private readonly collection: string,
    private index: KeyIndex<K, V> | null,
    private readonly part: 'keys' | 'values' | 'entries',
  ) {
    super();
    this.version = index!.version;
    this.id = index!.first;
  }

  next(): IteratorResult<T> {
    const index = this.index;
    let value: unknown;
    if (index !== null) {
      if (index.version !== this.version) throw changedDuringIteration(this.collection);
      const { keys, count } = index;
      let id = this.id;
      while (id < count && keys[id] === REMOVED) id++;
      this.id = id + 1;
      if (id >= count) this.index = null;
      else if (this.part === 'keys') value = keys[id];
      else value = this.part === 'values' ? index.values![id] : [keys[id], index.values![id]];
    }
    return { value, done: this.index === null } as IteratorResult<T>;
  }

  [Symbol.iterator](): this {
    return this;
  }
}
