import { type BTree, BTreeNode, NODE_CAPACITY } from './btree.js';
import { seekRank } from './btree-rank.js';

/** Well under half, so that a node which has just split does not merge again at the next deletion. */
const MIN_FILL = NODE_CAPACITY / 4;

/** Removes the entry in a leaf's slot. It never compares. */
export function deleteAt<K, V>(tree: BTree<K, V>, leaf: BTreeNode<K, V>, slot: number): void {
  removeFrom(leaf.keys, slot);
  if (leaf.values !== null) removeFrom(leaf.values, slot);
  for (let node: BTreeNode<K, V> | null = leaf; node !== null; node = node.parent) node.size--;
  tree.version++;
  // Only the last leaf can run empty, and its separator goes when it merges into its left sibling.
  if (slot === 0 && leaf.previous !== null && leaf.size > 0) renewSeparator(leaf);
  if (leaf.size < MIN_FILL && leaf.parent !== null) refill(tree, leaf);
}

export function clearTree<K, V>(tree: BTree<K, V>): void {
  const keysOnly = seekRank(tree, 0).values === null;
  tree.root = new BTreeNode<K, V>([], keysOnly ? null : [], null, 0);
  tree.version++;
}

/** The one separator that copies a leaf's first key is in the nearest ancestor that the leaf does not begin. */
function renewSeparator<K, V>(leaf: BTreeNode<K, V>): void {
  let node = leaf;
  while (node.parent!.children![0] === node) node = node.parent!;
  const parent = node.parent!;
  parent.keys[parent.children!.indexOf(node) - 1] = leaf.keys[0];
}

/** Merges a thin node with a sibling, and splits the pair evenly again if it is too much for one. */
function refill<K, V>(tree: BTree<K, V>, node: BTreeNode<K, V>): void {
  const parent = node.parent!;
  const siblings = parent.children!;
  const position = Math.max(0, siblings.indexOf(node) - 1);
  const left = siblings[position];
  absorb(left, parent.keys[position], siblings[position + 1]);
  removeFrom(parent.keys, position);
  removeFrom(siblings, position + 1);

  const width = (left.children ?? left.keys).length;
  if (width > NODE_CAPACITY) {
    tree.split(left, width >> 1);
  } else if (parent.parent !== null) {
    if (siblings.length < MIN_FILL) refill(tree, parent);
  } else if (siblings.length === 1) {
    left.parent = null;
    tree.root = left;
  }
}

function absorb<K, V>(left: BTreeNode<K, V>, separator: K, right: BTreeNode<K, V>): void {
  if (right.children === null) {
    left.values?.push(...right.values!);
    left.next = right.next;
    if (right.next !== null) right.next.previous = left;
  } else {
    left.keys.push(separator);
    left.children!.push(...right.children);
    for (const child of right.children) child.parent = left;
  }
  left.keys.push(...right.keys);
  left.size += right.size;
}

function removeFrom<T>(items: T[], slot: number): void {
  for (let index = slot + 1; index < items.length; index++) items[index - 1] = items[index];
  items.pop();
}
