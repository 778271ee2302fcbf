import { TreeOrder } from './btree-search.js';

/** The most keys in a leaf, and the most children of a branch. */
export const NODE_CAPACITY = 64;

/**
 * A leaf or a branch; one shape for both keeps the descent monomorphic.
 *
 * In a branch, `keys[i]` is the smallest key under `children[i + 1]`. It is always a key that the tree still holds:
 * a deleted key that stayed on as a separator would misdirect searches once its owner changed it.
 */
export class BTreeNode<K, V> {
  parent: BTreeNode<K, V> | null = null;
  /** The neighbouring leaves. */
  previous: BTreeNode<K, V> | null = null;
  next: BTreeNode<K, V> | null = null;

  constructor(
    public keys: K[],
    /** Null in a branch, and in a tree of keys only. */
    public values: V[] | null,
    /** Null in a leaf. */
    public children: BTreeNode<K, V>[] | null,
    /** The number of entries in this subtree. */
    public size: number,
  ) {}
}

/**
 * A B+ tree. Every change first finds its place, which only compares, and then edits, which never compares:
 * so a compare function that throws leaves the tree whole. Only the root may be empty.
 */
export class BTree<K, V> extends TreeOrder<K> {
  root: BTreeNode<K, V>;
  /** Where the latest `seek` ended in its leaf: the key's slot, or the complement of the slot where it belongs. */
  slot = 0;

  constructor(compare: (a: K, b: K) => number, natural = false, keysOnly = false) {
    super(compare, natural);
    this.root = new BTreeNode<K, V>([], keysOnly ? null : [], null, 0);
  }

  /** The leaf where a key is or belongs. Sets `slot`. */
  seek(key: K): BTreeNode<K, V> {
    let node = this.root;
    for (;;) {
      const slot = this.search(node.keys, key);
      if (node.children === null) {
        this.slot = slot;
        return node;
      }
      node = node.children[slot < 0 ? ~slot : slot + 1];
    }
  }

  get(key: K): V | undefined {
    const leaf = this.seek(key);
    return this.slot < 0 ? undefined : leaf.values![this.slot];
  }

  /** The value already stored under the key, or else `value`, which is then stored. */
  getOrInsert(key: K, value: V): V {
    const leaf = this.seek(key);
    if (this.slot >= 0) return leaf.values![this.slot];
    this.insertAt(leaf, ~this.slot, key, value);
    return value;
  }

  /** Adds an entry at the place that `seek` found for it. */
  insertAt(leaf: BTreeNode<K, V>, slot: number, key: K, value: V): void {
    insertInto(leaf.keys, slot, key);
    if (leaf.values !== null) insertInto(leaf.values, slot, value);
    for (let node: BTreeNode<K, V> | null = leaf; node !== null; node = node.parent) node.size++;
    this.version++;
    if (leaf.size > NODE_CAPACITY) {
      // Keys that arrive in ascending order would leave every leaf half empty after an even split.
      this.split(leaf, slot === NODE_CAPACITY && leaf.next === null ? slot : NODE_CAPACITY / 2);
    }
  }

  /** Moves the entries or children from `at` on into a new right sibling. */
  split(node: BTreeNode<K, V>, at: number): void {
    const children = node.children?.splice(at) ?? null;
    const right = new BTreeNode(node.keys.splice(at), node.values?.splice(at) ?? null, children, 0);
    const separator = children === null ? right.keys[0] : node.keys.pop()!;
    if (children === null) {
      right.size = right.keys.length;
      right.previous = node;
      right.next = node.next;
      if (node.next !== null) node.next.previous = right;
      node.next = right;
    } else {
      for (const child of children) {
        child.parent = right;
        right.size += child.size;
      }
    }
    if (node.parent === null) node.parent = this.root = new BTreeNode<K, V>([], null, [node], node.size);
    node.size -= right.size;
    const parent = node.parent;
    const siblings = parent.children!;
    const position = siblings.indexOf(node);
    right.parent = parent;
    insertInto(parent.keys, position, separator);
    insertInto(siblings, position + 1, right);
    if (siblings.length > NODE_CAPACITY) this.split(parent, NODE_CAPACITY / 2);
  }
}

/** At a node's size this loop beats `splice`, which also allocates its result. */
function insertInto<T>(items: T[], slot: number, item: T): void {
  let index = items.length;
  items.push(item);
  for (; index > slot; index--) items[index] = items[index - 1];
  items[slot] = item;
}
