import { checkFunction } from '../../checks/arguments.js';
import { settled } from '../../checks/promises.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { changedByCallback, copyInto } from '../checks.js';
import { IndexedCollection, nameOf } from '../collection.js';
import { equalTo } from './item-equality.js';

/** What lists, stacks and queues share: positions, and searches that scan. */
export abstract class LinearCollection<T> extends IndexedCollection<T> {
  /** @internal Counts the changes, for iterators and for operations that call back. */
  _$version = 0;
  /** @internal */
  protected readonly _$equality: EqualityComparer<T> | undefined;

  /** @internal */
  constructor(equality: EqualityComparer<T> | undefined) {
    super();
    this._$equality = equality;
  }

  /** The items in a new array, in iteration order. */
  abstract toArray(): T[];

  /** Whether an equal item is present. Linear time. */
  contains(item: T): boolean {
    return this._$scan('contains', equalTo(item, this._$equality), 0, this.size, 1) >= 0;
  }

  /** Calls `action` with each item and its position. It must not change the collection. */
  forEach(action: (item: T, index: number) => void): void {
    checkFunction(`${nameOf(this)}.forEach`, 'action', action);
    let index = 0;
    for (const item of this) action(item, index++);
  }

  /** Overwrites `target` from `targetIndex` on with the items; throws a `RangeError` if they do not fit. */
  copyTo(target: { readonly length: number; [index: number]: T }, targetIndex = 0): void {
    copyInto(`${nameOf(this)}.copyTo`, this.toArray(), target, targetIndex);
  }

  /** @internal The first of `count` positions, from `start` in steps of `step`, whose item matches; or -1. */
  protected _$scan(method: string, match: (item: T) => unknown, start: number, count: number, step: 1 | -1): number {
    const version = this._$version;
    for (let index = start, left = count; left > 0; index += step, left--) {
      const item = this.get(index);
      const found = match(item);
      if (this._$version !== version) throw changedByCallback(`${nameOf(this)}.${method}`);
      if (found === true || (found && settled(`${nameOf(this)}.${method}: match`, found, item))) return index;
    }
    return -1;
  }
}
