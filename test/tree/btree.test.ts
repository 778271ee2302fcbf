import { describe, expect, it } from 'vitest';
import { defaultCompare } from '../../src/comparers/order.js';
import { BTree, NODE_CAPACITY } from '../../src/tree/btree.js';
import { deleteAt } from '../../src/tree/btree-delete.js';
import { rankAt, seekNearest, seekRank } from '../../src/tree/btree-rank.js';
import { ascending, range, shuffled, trappedOrder } from '../collections/model.js';

/** Checks every structural invariant, and returns the keys. */
function audit(tree) {
  const leaves = [];
  const depths = new Set();
  const faults = [];
  function visit(node, parent, depth) {
    let keys = node.keys;
    if (node.children === null) {
      leaves.push(node);
      depths.add(depth);
      if (node.values.join() !== keys.map((key) => -key).join()) faults.push('values');
    } else {
      const parts = node.children.map((child) => visit(child, node, depth + 1));
      if (
        parts.length < 2 ||
        keys.join() !==
          parts
            .slice(1)
            .map((part) => part[0])
            .join()
      )
        faults.push('separators');
      keys = parts.flat();
    }
    const width = (node.children ?? keys).length;
    if (width > NODE_CAPACITY) faults.push('overfull');
    if (parent && width < (node.children || node.next ? NODE_CAPACITY / 4 : 1)) faults.push('underfull');
    if (node.parent !== parent || node.size !== keys.length) faults.push('parent or size');
    return keys;
  }
  const keys = visit(tree.root, null, 0);
  if (leaves.some((leaf, i) => leaf.previous !== (leaves[i - 1] ?? null) || leaf.next !== (leaves[i + 1] ?? null))) {
    faults.push('links');
  }
  expect([faults, depths.size]).toEqual([[], 1]);
  return keys;
}

function treeOf(keys, compare = ascending) {
  const tree = new BTree(compare);
  for (const key of keys) tree.getOrInsert(key, -key);
  return tree;
}

// Enough for three levels, so that branches split and merge too.
const COUNT = 12_000;
const orders = { ascending: range(COUNT), descending: range(COUNT).reverse(), random: shuffled(COUNT) };

describe('BTree', () => {
  describe.each(Object.keys(orders))('filled in %s order', (fill) => {
    it.each(Object.keys(orders))('stays sound while emptied in %s order', (empty) => {
      const tree = treeOf(orders[fill]);
      const live = new Set(range(COUNT));
      for (const key of orders[empty]) {
        if (live.size % 1499 === 0 || live.size === COUNT || live.size < 70) expect(audit(tree)).toEqual([...live]);
        deleteAt(tree, tree.seek(key), tree.slot);
        live.delete(key);
      }
      expect(audit(tree)).toEqual([]);
    });
  });

  it('stays sound when the last leaf comes and goes', () => {
    const tree = new BTree(ascending);
    for (const key of range(4300)) {
      tree.getOrInsert(key, -key);
      deleteAt(tree, tree.seek(key), tree.slot);
      tree.getOrInsert(key, -key);
    }
    expect(audit(tree)).toEqual(range(4300));
  });

  it('gets, ranks and finds the neighbours of every key', () => {
    const tree = treeOf(orders.random);
    const nearest = (key, step, orEqual) => seekNearest(tree, key, step, orEqual)?.keys[tree.slot];
    const wrong = range(COUNT).filter(
      (key) =>
        tree.getOrInsert(key, 'other') !== -key ||
        tree.get(key + 0.5) !== undefined ||
        rankAt(tree.seek(key), tree.slot) !== key ||
        seekRank(tree, key).keys[tree.slot] !== key ||
        nearest(key - 0.5, 1, true) !== key ||
        nearest(key + 0.5, -1, true) !== key ||
        nearest(key, -1, false) !== (key > 0 ? key - 1 : undefined) ||
        nearest(key, 1, false) !== (key < COUNT - 1 ? key + 1 : undefined),
    );
    expect(wrong).toEqual([]);
  });

  it('stays whole whichever comparison throws', () => {
    const order = trappedOrder();
    const tree = treeOf(orders.random, order.compare);
    for (const calls of range(10)) {
      order.arm(calls);
      expect(() => tree.getOrInsert(777.5, 0)).toThrow('comparer failed');
    }
    expect(audit(tree)).toEqual(range(COUNT));
  });

  it.each([
    [[null, Number.NaN, -Infinity, -1n, 0, 0.5, 1n, 2, Infinity]],
    [[undefined, '', 'A', 'a', 'ab', 'b', '\ud800', '\uffff']],
  ])('keeps the default order on its quick paths: %o', (sorted) => {
    for (const seed of range(20)) {
      const tree = new BTree(defaultCompare, true);
      for (const i of shuffled(sorted.length, seed)) tree.getOrInsert(sorted[i], i);
      expect(tree.root.keys).toEqual(sorted);
      expect(sorted.map((key) => tree.get(key))).toEqual(range(sorted.length));
    }
  });
});
