import { DisjointSet, StringComparer } from 'hashlinq';
import { expect, it } from 'vitest';
import { describeEngines } from '../../support/engines.js';
import { checkAgainstModel, range } from '../model.js';

// The model is a Map from item to the label of its group.
const add = (model, item) => !model.has(item) && model.set(item, item) === model;
const members = (model, label) => [...model.keys()].filter((item) => model.get(item) === label);
const groups = (model) => [...new Set(model.values())].map((label) => members(model, label));
const connected = (model, a, b) => model.has(a) && model.get(a) === model.get(b);

function union(model, a, b) {
  add(model, a);
  add(model, b);
  if (connected(model, a, b)) return false;
  for (const item of members(model, model.get(b))) model.set(item, model.get(a));
  return true;
}

describeEngines('DisjointSet', () => {
  it('behaves as a Map of group labels', () => {
    checkAgainstModel({
      create: (items) => [new DisjointSet(items), new Map(items.map((item) => [item, item]))],
      contents: (model) => [...model.keys()],
      steps: {
        add: [(s, a) => s.add(a), add],
        union: [(s, a, b) => s.union(a, b), union],
        unionThree: [(s, a, b, c) => [s.union(a, b), s.union(c, b)], (m, a, b, c) => [union(m, a, b), union(m, c, b)]],
        connected: [(s, a, b) => s.connected(a, b), connected],
        find: [
          (s, a, b) => [s.has(a), s.connected(a, s.find(a)), s.find(a) === s.find(b)],
          (m, a, b) => [m.has(a), m.has(a), m.get(a) === m.get(b)],
        ],
        groups: [
          (s, a) => [s.groups(), s.groupCount, s.groupSize(a)],
          (m, a) => [groups(m), groups(m).length, members(m, m.get(a)).length],
        ],
        clear: [(s) => s.clear(), (m) => m.clear()],
      },
    });
  });

  it('joins a long chain', () => {
    const set = new DisjointSet();
    for (const n of range(200_000)) set.union(n + 1, n);
    expect([set.groupCount, set.groupSize(0), set.connected(0, 200_000)]).toEqual([1, 200_001, true]);
  });

  it('takes any key and comparer', () => {
    const cells = new DisjointSet();
    cells.union([0, 1], null);
    expect(cells.connected(null, [0, 1])).toBe(true);
    expect(new DisjointSet(['Ada'], StringComparer.ordinalIgnoreCase).find('ADA')).toBe('Ada');
  });

  it('adds neither item when one is refused', () => {
    const set = new DisjointSet(StringComparer.ordinal);
    expect(() => set.union('a', 1)).toThrow(TypeError);
    expect(() => set.union(1, 'a')).toThrow(TypeError);
    expect(set.size).toBe(0);
  });
});
