import { InvalidOperationError, LinkedList, LinkedListNode, StringComparer } from 'hashlinq';
import { describe, expect, it } from 'vitest';
import { checkAgainstModel, clearStep, drop, filled, within } from '../model.js';

function walk(start, direction) {
  const nodes = [];
  for (let node = start; node; node = node[direction]) nodes.push(node);
  return nodes;
}

const nodes = (list) => walk(list.first, 'next');
const nodeAt = (list, index) => nodes(list)[within(index, list.size)];

describe('LinkedList', () => {
  it('behaves as an array', () => {
    checkAgainstModel({
      create: (items) => [new LinkedList(items), [...items]],
      steps: {
        addFirst: [(l, a) => void l.addFirst(a), (m, a) => void m.unshift(a)],
        addLast: [(l, a) => void l.addLast(a), (m, a) => void m.push(a)],
        addBefore: [
          (l, i, a) => void l.addBefore(nodeAt(l, i), a),
          (m, i, a) => void m.splice(within(i, m.length), 0, a),
        ],
        addAfter: [
          (l, i, a) => void l.addAfter(nodeAt(l, i), new LinkedListNode(a)),
          (m, i, a) => void m.splice(within(i, m.length) + 1, 0, a),
        ],
        removeNode: [(l, i) => l.remove(nodeAt(l, i)), (m, i) => drop(m, within(i, m.length))],
        removeValue: [(l, a) => l.remove(a), (m, a) => drop(m, m.indexOf(a))],
        removeFirst: [(l) => l.removeFirst(), (m) => filled(m).shift()],
        removeLast: [(l) => l.removeLast(), (m) => filled(m).pop()],
        tryRemove: [(l) => [l.tryRemoveFirst(), l.tryRemoveLast()], (m) => [m.shift(), m.pop()]],
        find: [
          (l, a) => [nodes(l).indexOf(l.find(a)), nodes(l).indexOf(l.findLast(a)), l.contains(a)],
          (m, a) => [m.indexOf(a), m.lastIndexOf(a), m.includes(a)],
        ],
        backwards: [(l) => walk(l.last, 'previous').map((node) => node.value), (m) => [...m].reverse()],
        toArray: [(l) => l.toArray(), (m) => [...m]],
        clear: clearStep,
      },
    });
  });

  it("refuses another list's node, and a node that was removed", () => {
    const list = new LinkedList([1]);
    const other = new LinkedList([2, 3]);
    const removed = other.last;
    other.removeLast();
    for (const node of [other.first, removed]) {
      expect(() => list.remove(node)).toThrow('LinkedList.remove: the node does not belong to this list');
      expect(() => list.addAfter(node, 9)).toThrow(InvalidOperationError);
    }
    expect(() => list.addLast(other.first)).toThrow('the new node already belongs to a list');
    expect(() => list.addBefore(list.first, list.first)).toThrow(InvalidOperationError);
    expect(() => list.addBefore(undefined, 9)).toThrow('LinkedList.addBefore: node must be a LinkedListNode');
    expect([list.toArray(), other.toArray()]).toEqual([[1], [2]]);
  });

  it('frees its nodes when cleared', () => {
    const list = new LinkedList([1, 2, 3]);
    const node = list.find(2);
    list.clear();
    expect([node.list, node.previous, node.next]).toEqual([undefined, undefined, undefined]);
    const other = new LinkedList();
    expect(other.addFirst(node).list).toBe(other);
  });

  it('finds by its comparer, and notices one that changes it', () => {
    expect(new LinkedList(['Ada'], StringComparer.ordinalIgnoreCase).find('ADA').value).toBe('Ada');
    const list = new LinkedList([1, 2], { equals: () => list.removeFirst() > 0, hashCode: () => 0 });
    expect(() => list.remove(1)).toThrow(InvalidOperationError);
    expect(list.toArray()).toEqual([2]);
  });
});
