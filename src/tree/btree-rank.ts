import type { BTree, BTreeNode } from './btree.js';

/** The number of entries before a leaf's slot. */
export function rankAt<K, V>(leaf: BTreeNode<K, V>, slot: number): number {
  let rank = slot;
  for (let node = leaf; node.parent !== null; node = node.parent) {
    const siblings = node.parent.children!;
    for (let i = 0; siblings[i] !== node; i++) rank += siblings[i].size;
  }
  return rank;
}

/** The leaf of the entry with `rank` entries before it, which must exist unless the tree is empty. Sets `slot`. */
export function seekRank<K, V>(tree: BTree<K, V>, rank: number): BTreeNode<K, V> {
  let node = tree.root;
  let before = rank;
  while (node.children !== null) {
    const children: BTreeNode<K, V>[] = node.children;
    // Counting from the nearer end halves the work, and makes the largest key as cheap as the smallest.
    if (before * 2 < node.size) {
      let i = 0;
      while (before >= children[i].size) before -= children[i++].size;
      node = children[i];
    } else {
      let i = children.length;
      before -= node.size;
      while (before < 0) before += children[--i].size;
      node = children[i];
    }
  }
  tree.slot = before;
  return node;
}

/** The leaf of the nearest key above (`step` 1) or below (-1) a key, or null. Sets `slot`. */
export function seekNearest<K, V>(tree: BTree<K, V>, key: K, step: 1 | -1, orEqual: boolean): BTreeNode<K, V> | null {
  const leaf = tree.seek(key);
  const found = tree.slot;
  if (found >= 0) tree.slot = orEqual ? found : found + step;
  else tree.slot = step > 0 ? ~found : ~found - 1;
  if (tree.slot >= 0 && tree.slot < leaf.size) return leaf;
  const neighbour = step > 0 ? leaf.next : leaf.previous;
  if (neighbour !== null) tree.slot = step > 0 ? 0 : neighbour.size - 1;
  return neighbour;
}
