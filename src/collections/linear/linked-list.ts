import { checkFunction, wrongType } from '../../checks/arguments.js';
import { InvalidOperationError } from '../../checks/errors.js';
import type { EqualityComparer } from '../../comparers/types.js';
import { changedByCallback, copyInto, emptyCollection } from '../checks.js';
import { Collection } from '../collection.js';
import type { CollectionIterator } from '../host-iterator.js';
import { CheckedIterator } from '../iterator.js';
import { tagOf } from '../matchers.js';
import { equalTo, readItems } from './item-equality.js';

/**
 * A place in a `LinkedList`. A node that has been removed can be added again, to any list.
 *
 * @example
 * ```ts
 * const list = new LinkedList(['b']);
 * const node = new LinkedListNode('a');
 * list.addFirst(node);
 * node.next?.value; // => 'b'
 * ```
 */
export class LinkedListNode<T> {
  /** @internal */
  owner: LinkedList<T> | undefined = undefined;
  /** @internal */
  before: LinkedListNode<T> | undefined = undefined;
  /** @internal */
  after: LinkedListNode<T> | undefined = undefined;

  constructor(public value: T) {}

  /** The list that holds the node, if any. */
  get list(): LinkedList<T> | undefined {
    return this.owner;
  }

  /** The node before this one, if any. */
  get previous(): LinkedListNode<T> | undefined {
    return this.before;
  }

  /** The node after this one, if any. */
  get next(): LinkedListNode<T> | undefined {
    return this.after;
  }
}

/**
 * A doubly linked list, with constant-time changes at any node. The `add…` methods take a value or a free node, and
 * return the node. The comparer serves `find`, `findLast`, `contains` and `remove`.
 *
 * @example
 * ```ts
 * const list = new LinkedList(['a', 'c']);
 * const node = list.addAfter(list.first!, 'b');
 * list.remove(node);
 * list.addFirst(node);
 * list.toArray(); // => ['b', 'a', 'c']
 * new LinkedList().remove(node); // throws InvalidOperationError
 * ```
 */
export class LinkedList<T> extends Collection<T> {
  /** @internal */
  _$version = 0;
  private _$count = 0;
  private _$head: LinkedListNode<T> | undefined = undefined;
  private _$tail: LinkedListNode<T> | undefined = undefined;
  private readonly _$equality: EqualityComparer<T> | undefined;

  constructor(comparer: EqualityComparer<NoInfer<T>>);
  constructor(items?: Iterable<T>, comparer?: EqualityComparer<T>);
  constructor(items?: Iterable<T> | EqualityComparer<T>, comparer?: EqualityComparer<T>) {
    super();
    const [values, equality] = readItems('LinkedList', items, comparer);
    this._$equality = equality;
    for (const value of values) this._$link(this._$tail, new LinkedListNode(value), undefined);
  }

  get size(): number {
    return this._$count;
  }

  get [Symbol.toStringTag](): string {
    return tagOf(this, 'LinkedList');
  }

  /** The first node, if any. */
  get first(): LinkedListNode<T> | undefined {
    return this._$head;
  }

  /** The last node, if any. */
  get last(): LinkedListNode<T> | undefined {
    return this._$tail;
  }

  /** Adds at the start. */
  addFirst(item: T | LinkedListNode<T>): LinkedListNode<T> {
    return this._$link(undefined, freeNode('LinkedList.addFirst', item), this._$head);
  }

  /** Adds at the end. */
  addLast(item: T | LinkedListNode<T>): LinkedListNode<T> {
    return this._$link(this._$tail, freeNode('LinkedList.addLast', item), undefined);
  }

  /** Adds before a node of this list. */
  addBefore(node: LinkedListNode<T>, item: T | LinkedListNode<T>): LinkedListNode<T> {
    this._$checkOwn('LinkedList.addBefore', node);
    return this._$link(node.before, freeNode('LinkedList.addBefore', item), node);
  }

  /** Adds after a node of this list. */
  addAfter(node: LinkedListNode<T>, item: T | LinkedListNode<T>): LinkedListNode<T> {
    this._$checkOwn('LinkedList.addAfter', node);
    return this._$link(node, freeNode('LinkedList.addAfter', item), node.after);
  }

  /** Removes a node of this list, or the first equal value, and tells whether there was one. */
  remove(item: T | LinkedListNode<T>): boolean {
    const node = item instanceof LinkedListNode ? item : this.find(item);
    if (node === undefined) return false;
    this._$checkOwn('LinkedList.remove', node);
    this._$unlink(node);
    return true;
  }

  /** Removes the first node and returns its value; throws an `InvalidOperationError` if there is none. */
  removeFirst(): T {
    if (this._$head === undefined) throw emptyCollection('LinkedList.removeFirst');
    return this._$unlink(this._$head);
  }

  /** Removes the last node and returns its value; throws an `InvalidOperationError` if there is none. */
  removeLast(): T {
    if (this._$tail === undefined) throw emptyCollection('LinkedList.removeLast');
    return this._$unlink(this._$tail);
  }

  /** Removes the first node and returns its value, or gives `undefined`. */
  tryRemoveFirst(): T | undefined {
    return this._$head && this._$unlink(this._$head);
  }

  /** Removes the last node and returns its value, or gives `undefined`. */
  tryRemoveLast(): T | undefined {
    return this._$tail && this._$unlink(this._$tail);
  }

  /** Removes every node, which takes linear time: each one is set free. */
  clear(): void {
    while (this._$head !== undefined) this._$unlink(this._$head);
    this._$version++;
  }

  /** The first node with an equal value, if any. */
  find(value: T): LinkedListNode<T> | undefined {
    return this._$scan('LinkedList.find', value, true);
  }

  /** The last node with an equal value, if any. */
  findLast(value: T): LinkedListNode<T> | undefined {
    return this._$scan('LinkedList.findLast', value, false);
  }

  /** Whether an equal value is present. */
  contains(value: T): boolean {
    return this.find(value) !== undefined;
  }

  /** Calls `action` with each value and its position. It must not change the list. */
  forEach(action: (value: T, index: number) => void): void {
    checkFunction('LinkedList.forEach', 'action', action);
    let index = 0;
    for (const value of this) action(value, index++);
  }

  /** The values in a new array. */
  toArray(): T[] {
    const values: T[] = [];
    for (let node = this._$head; node !== undefined; node = node.after) values.push(node.value);
    return values;
  }

  /** Overwrites `target` from `targetIndex` on with the values; throws a `RangeError` if they do not fit. */
  copyTo(target: { readonly length: number; [index: number]: T }, targetIndex = 0): void {
    copyInto('LinkedList.copyTo', this.toArray(), target, targetIndex);
  }

  [Symbol.iterator](): CollectionIterator<T> {
    return new LinkedListIterator(this);
  }

  private _$checkOwn(operation: string, node: LinkedListNode<T>): void {
    if (!(node instanceof LinkedListNode)) throw wrongType(operation, 'node', 'a LinkedListNode', node);
    if (node.owner !== this) throw new InvalidOperationError(`${operation}: the node does not belong to this list`);
  }

  private _$link(
    before: LinkedListNode<T> | undefined,
    node: LinkedListNode<T>,
    after: LinkedListNode<T> | undefined,
  ): LinkedListNode<T> {
    node.owner = this;
    node.before = before;
    node.after = after;
    if (before === undefined) this._$head = node;
    else before.after = node;
    if (after === undefined) this._$tail = node;
    else after.before = node;
    this._$count++;
    this._$version++;
    return node;
  }

  private _$unlink(node: LinkedListNode<T>): T {
    const { before, after } = node;
    if (before === undefined) this._$head = after;
    else before.after = after;
    if (after === undefined) this._$tail = before;
    else after.before = before;
    node.owner = node.before = node.after = undefined;
    this._$count--;
    this._$version++;
    return node.value;
  }

  private _$scan(operation: string, value: T, forward: boolean): LinkedListNode<T> | undefined {
    const matches = equalTo(value, this._$equality);
    const version = this._$version;
    for (
      let node = forward ? this._$head : this._$tail;
      node !== undefined;
      node = forward ? node.after : node.before
    ) {
      const found = matches(node.value);
      if (this._$version !== version) throw changedByCallback(operation);
      if (found) return node;
    }
    return undefined;
  }
}

function freeNode<T>(operation: string, item: T | LinkedListNode<T>): LinkedListNode<T> {
  if (typeof item !== 'object' || !(item instanceof LinkedListNode)) return new LinkedListNode(item as T);
  if (item.owner !== undefined) throw new InvalidOperationError(`${operation}: the new node already belongs to a list`);
  return item;
}

class LinkedListIterator<T> extends CheckedIterator<T> {
  private node: LinkedListNode<T> | undefined;

  constructor(private readonly list: LinkedList<T>) {
    super(list, list._$version);
    this.node = list.first;
  }

  next(): IteratorResult<T> {
    const node = this.node;
    const done = this.ends(this.list._$version, node === undefined);
    this.node = node?.after;
    return { value: node?.value, done } as IteratorResult<T>;
  }
}
