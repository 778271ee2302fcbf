import { checkFunction } from '../../checks/arguments.js';
import { checkLength } from '../../checks/capacity.js';
import { InvalidOperationError } from '../../checks/errors.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { checkIndex } from '../checks.js';
import { tagOf } from '../matchers.js';
import { ArraySequence } from './array-sequence.js';

/**
 * What happened to an `ObservableCollection`. A side that the action lacks has no items and the index -1;
 * `'reset'`, which `clear` sends, lacks both.
 *
 * @example
 * ```ts
 * const changes: CollectionChange<string>[] = [];
 * const names = new ObservableCollection(['a']);
 * names.subscribe((change) => changes.push(change));
 * names.set(0, 'b');
 * changes; // => [{ action: 'replace', newItems: ['b'], newStartingIndex: 0, oldItems: ['a'], oldStartingIndex: 0 }]
 * ```
 */
export interface CollectionChange<T> {
  readonly action: 'add' | 'remove' | 'replace' | 'move' | 'reset';
  readonly newItems: readonly T[];
  readonly newStartingIndex: number;
  readonly oldItems: readonly T[];
  readonly oldStartingIndex: number;
}

interface Subscription<T> {
  listener(change: CollectionChange<T>): void;
}

/**
 * A list that tells its listeners of each change, synchronously, after making it. A listener may change the
 * collection only if it is the only listener; otherwise the others would hear of the changes out of order, and
 * the attempt throws an `InvalidOperationError`. The comparer serves `contains`, `indexOf` and `remove`.
 *
 * @example
 * ```ts
 * const names = new ObservableCollection<string>();
 * const log: string[] = [];
 * const unsubscribe = names.subscribe((change) => log.push(`${change.action} ${change.newItems}`));
 * names.add('Ada');
 * unsubscribe();
 * names.clear();
 * log; // => ['add Ada']
 * ```
 */
export class ObservableCollection<T> extends ArraySequence<T> {
  /** Replaced, never edited: a notification goes to those who were listening when it began. */
  private _$subscriptions: readonly Subscription<T>[] = [];
  private _$notifying = 0;

  constructor(comparer: EqualityComparer<NoInfer<T>>);
  constructor(items?: Iterable<T>, comparer?: EqualityComparer<T>);
  constructor(items?: Iterable<T> | EqualityComparer<T>, comparer?: EqualityComparer<T>) {
    super('ObservableCollection', items, comparer);
  }

  get [Symbol.toStringTag](): string {
    return tagOf(this, 'ObservableCollection');
  }

  /**
   * Adds a listener, and returns the function that removes it. If a listener throws, the change stands,
   * later listeners are not called, and the error reaches whoever made the change.
   */
  subscribe(listener: (change: CollectionChange<T>) => void): () => void {
    checkFunction('ObservableCollection.subscribe', 'listener', listener);
    const subscription: Subscription<T> = { listener };
    this._$subscriptions = [...this._$subscriptions, subscription];
    return () => {
      this._$subscriptions = this._$subscriptions.filter((other) => other !== subscription);
    };
  }

  /** Adds an item at the end. */
  add(item: T): void {
    this._$beginChange('ObservableCollection.add');
    checkLength(this._$items.length + 1);
    this._$notify('add', [item], this._$items.push(item) - 1, [], -1);
  }

  /** Inserts an item before an index, which may be `size`. */
  insert(index: number, item: T): void {
    checkIndex('ObservableCollection.insert', 'index', index, this.size + 1);
    this._$beginChange('ObservableCollection.insert');
    checkLength(this._$items.length + 1);
    this._$items.splice(index, 0, item);
    this._$notify('add', [item], index, [], -1);
  }

  /** Replaces the item at an index. */
  set(index: number, item: T): void {
    checkIndex('ObservableCollection.set', 'index', index, this.size);
    this._$beginChange('ObservableCollection.set');
    this._$notify('replace', [item], index, this._$items.splice(index, 1, item), index);
  }

  /** Moves an item so that it ends up at `newIndex`. */
  move(oldIndex: number, newIndex: number): void {
    checkIndex('ObservableCollection.move', 'oldIndex', oldIndex, this.size);
    checkIndex('ObservableCollection.move', 'newIndex', newIndex, this.size);
    this._$beginChange('ObservableCollection.move');
    const moved = this._$items.splice(oldIndex, 1);
    this._$items.splice(newIndex, 0, moved[0]);
    this._$notify('move', moved, newIndex, moved, oldIndex);
  }

  /** Removes the first equal item, and tells whether there was one. */
  remove(item: T): boolean {
    const index = this.indexOf(item);
    if (index < 0) return false;
    this.removeAt(index);
    return true;
  }

  /** Removes the item at an index. */
  removeAt(index: number): void {
    checkIndex('ObservableCollection.removeAt', 'index', index, this.size);
    this._$beginChange('ObservableCollection.removeAt');
    this._$notify('remove', [], -1, this._$items.splice(index, 1), index);
  }

  /** Removes every item. */
  clear(): void {
    this._$beginChange('ObservableCollection.clear');
    this._$items = [];
    this._$notify('reset', [], -1, [], -1);
  }

  private _$beginChange(operation: string): void {
    if (this._$notifying > 0 && this._$subscriptions.length > 1) {
      throw new InvalidOperationError(`${operation}: a listener cannot change a collection that has other listeners`);
    }
    this._$version++;
  }

  private _$notify(
    action: CollectionChange<T>['action'],
    newItems: T[],
    newStartingIndex: number,
    oldItems: T[],
    oldStartingIndex: number,
  ): void {
    const change = { action, newItems, newStartingIndex, oldItems, oldStartingIndex };
    this._$notifying++;
    try {
      for (const { listener } of this._$subscriptions) listener(change);
    } finally {
      this._$notifying--;
    }
  }
}
