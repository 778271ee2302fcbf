import { outOfRange } from '../../checks/arguments.js';
import { describe } from '../../checks/describe.js';
import { defaultCompare } from '../../comparers/order.js';
import { OrderWatch } from '../../comparers/order-watch.js';
import { BTree, type BTreeNode } from '../../tree/btree.js';
import { clearTree, deleteAt } from '../../tree/btree-delete.js';
import { rankAt, seekNearest, seekRank } from '../../tree/btree-rank.js';
import { checkIndex } from '../checks.js';
import type { Collection } from '../collection.js';
import type { CollectionIterator } from '../host-iterator.js';
import { CheckedIterator } from '../iterator.js';

/** Makes a collection's item from the entry in a leaf's slot. */
export type ReadEntry<K, V, T> = (leaf: BTreeNode<K, V>, slot: number) => T;

export function readKey<K, V>(leaf: BTreeNode<K, V>, slot: number): K {
  return leaf.keys[slot];
}

export function readValue<K, V>(leaf: BTreeNode<K, V>, slot: number): V {
  return leaf.values![slot];
}

export function readPair<K, V>(leaf: BTreeNode<K, V>, slot: number): [K, V] {
  return [leaf.keys[slot], leaf.values![slot]];
}

interface Bounds<K> {
  readonly lower: K;
  readonly upper: K;
}

/** A whole tree, or the part of it between two keys: what a sorted collection and its live views are made of. */
export class SortedRange<K, V> {
  /** The ranks in the tree where the bounds fell when it had the version `measuredAt`. */
  private start = 0;
  private end = 0;
  private measuredAt = -1;

  private constructor(
    readonly tree: BTree<K, V>,
    private readonly bounds: Bounds<K> | null,
    private readonly watch: OrderWatch<K>,
  ) {}

  static create<K, V>(compare: (a: K, b: K) => number, keysOnly: boolean): SortedRange<K, V> {
    return new SortedRange(
      new BTree<K, V>(compare, compare === defaultCompare, keysOnly),
      null,
      new OrderWatch(compare),
    );
  }

  get size(): number {
    if (this.bounds === null) return this.tree.root.size;
    this.measure();
    return this.end - this.start;
  }

  between(operation: string, lower: K, upper: K): SortedRange<K, V> {
    if (this.tree.order(lower, upper) > 0) throw outOfRange(operation, 'lower', `at most ${describe(upper)}`, lower);
    this.checkInside(operation, 'lower', lower);
    this.checkInside(operation, 'upper', upper);
    return new SortedRange(this.tree, { lower, upper }, this.watch);
  }

  private checkInside(operation: string, argument: string, key: K): void {
    if (this.bounds === null || this.side(key) === 0) return;
    const { lower, upper } = this.bounds;
    throw outOfRange(operation, argument, `within the view, ${describe(lower)} to ${describe(upper)}`, key);
  }

  /** The leaf that holds a key, at `tree.slot`; or null. */
  find(key: K): BTreeNode<K, V> | null {
    this.watch.meet(key);
    if (this.bounds !== null && this.side(key) !== 0) return null;
    const leaf = this.tree.seek(key);
    return this.tree.slot < 0 ? null : leaf;
  }

  get(key: K): V | undefined {
    const leaf = this.find(key);
    return leaf === null ? undefined : leaf.values![this.tree.slot];
  }

  /** Adds an entry and gives null; or, if the key is present, gives its leaf and sets `tree.slot`. */
  insert(operation: string, key: K, value: V): BTreeNode<K, V> | null {
    this.watch.meet(key);
    if (this.bounds !== null) this.checkInside(operation, 'key', key);
    const tree = this.tree;
    const leaf = tree.seek(key);
    if (tree.slot >= 0) return leaf;
    tree.insertAt(leaf, ~tree.slot, key, value);
    this.watch.hold(key);
    return null;
  }

  delete(key: K): boolean {
    const leaf = this.find(key);
    if (leaf !== null) this.deleteFound(leaf);
    return leaf !== null;
  }

  deleteAt(operation: string, index: number): void {
    checkIndex(operation, 'index', index, this.size);
    this.deleteFound(seekRank(this.tree, this.start + index));
  }

  /** Deletes the entry of a leaf at `tree.slot`. */
  deleteFound(leaf: BTreeNode<K, V>): void {
    this.watch.release(leaf.keys[this.tree.slot]);
    deleteAt(this.tree, leaf, this.tree.slot);
  }

  clear(): void {
    const { tree, size } = this;
    this.watch.release();
    if (this.bounds === null) clearTree(tree);
    else for (let i = 0; i < size; i++) deleteAt(tree, seekRank(tree, this.start), tree.slot);
  }

  /** The number of keys in the range that are below a key. */
  rank(key: K): number {
    const size = this.size;
    return Math.max(0, Math.min(this.treeRank(key, false) - this.start, size));
  }

  indexOf(key: K): number {
    this.measure();
    const leaf = this.find(key);
    return leaf === null ? -1 : rankAt(leaf, this.tree.slot) - this.start;
  }

  at<T>(operation: string, index: number, read: ReadEntry<K, V, T>): T {
    checkIndex(operation, 'index', index, this.size);
    return read(seekRank(this.tree, this.start + index), this.tree.slot);
  }

  /** The lowest (`step` -1) or the highest (1) entry. */
  extreme<T>(step: 1 | -1, read: ReadEntry<K, V, T>): T | undefined {
    const size = this.size;
    if (size === 0) return undefined;
    return read(seekRank(this.tree, step < 0 ? this.start : this.start + size - 1), this.tree.slot);
  }

  /** The nearest entry above (`step` 1) or below (-1) a key. */
  nearest<T>(key: K, step: 1 | -1, orEqual: boolean, read: ReadEntry<K, V, T>): T | undefined {
    if (this.bounds !== null && this.side(key) === -step) return this.extreme(step > 0 ? -1 : 1, read);
    const leaf = seekNearest(this.tree, key, step, orEqual);
    const slot = this.tree.slot;
    if (leaf === null || (this.bounds !== null && this.side(leaf.keys[slot]) !== 0)) return undefined;
    return read(leaf, slot);
  }

  iterate<T>(owner: Collection<unknown>, step: 1 | -1, read: ReadEntry<K, V, T>): CollectionIterator<T> {
    const size = this.size;
    const first = size === 0 ? this.tree.root : seekRank(this.tree, step > 0 ? this.start : this.start + size - 1);
    return new LeafIterator(owner, this.tree, first, size, step, read);
  }

  /** -1 below the bounds, 1 above them, 0 within. */
  private side(key: K): number {
    const { lower, upper } = this.bounds!;
    if (this.tree.order(key, lower) < 0) return -1;
    return this.tree.order(key, upper) > 0 ? 1 : 0;
  }

  private measure(): void {
    if (this.bounds === null || this.measuredAt === this.tree.version) return;
    this.start = this.treeRank(this.bounds.lower, false);
    this.end = this.treeRank(this.bounds.upper, true);
    this.measuredAt = this.tree.version;
  }

  private treeRank(key: K, countEqual: boolean): number {
    const leaf = this.tree.seek(key);
    const slot = this.tree.slot;
    return rankAt(leaf, slot < 0 ? ~slot : slot + Number(countEqual));
  }
}

class LeafIterator<K, V, T> extends CheckedIterator<T> {
  private slot: number;

  constructor(
    owner: Collection<unknown>,
    private readonly tree: BTree<K, V>,
    private leaf: BTreeNode<K, V>,
    private remaining: number,
    private readonly step: 1 | -1,
    private readonly read: ReadEntry<K, V, T>,
  ) {
    super(owner, tree.version);
    this.slot = tree.slot;
  }

  next(): IteratorResult<T> {
    const done = this.ends(this.tree.version, this.remaining === 0);
    let value: T | undefined;
    if (!done) {
      if (this.slot < 0 || this.slot >= this.leaf.size) this.nextLeaf();
      const { leaf, slot, read } = this;
      // Named calls can be inlined; a call through the field cannot.
      if (read === readKey) value = readKey(leaf, slot) as unknown as T;
      else value = (read === readPair ? readPair(leaf, slot) : read(leaf, slot)) as T;
      this.slot = slot + this.step;
      this.remaining--;
    }
    return { value, done } as IteratorResult<T>;
  }

  private nextLeaf(): void {
    this.leaf = (this.step > 0 ? this.leaf.next : this.leaf.previous)!;
    this.slot = this.step > 0 ? 0 : this.leaf.size - 1;
  }
}
