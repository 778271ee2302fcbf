import {
  DuplicateKeyError,
  KeyNotFoundError,
  OrderedDictionary,
  SortedDictionary,
  SortedList,
  StringComparer,
} from 'hashlinq';
import { describe, expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';
import { checkAgainstModel, clearStep, drop, range, shuffled, within } from './model.js';

// A model is an array of [key, value] pairs, in iteration order.
const indexOf = (model, key) => model.findIndex(([other]) => other === key);
const pairsOf = (keys) => [...new Set(keys)].map((key, i) => [key, i]);
const sorted = (model) => model.sort((a, b) => a[0] - b[0]);

function fresh(model, key) {
  if (indexOf(model, key) >= 0) throw new DuplicateKeyError();
  return key;
}

/** @param arrange Puts the model in order after a pair was added at its end. */
function mapSteps(arrange, indexOfKey = 'indexOf') {
  const append = (model, key, value) => model.push([key, value]) > 0 && arrange(model) === model;
  return {
    set: [
      (d, k, v) => void d.set(k, v),
      (m, k, v) => void (indexOf(m, k) < 0 ? append(m, k, v) : m.splice(indexOf(m, k), 1, [k, v])),
    ],
    add: [(d, k, v) => d.add(k, v), (m, k, v) => void append(m, fresh(m, k), v)],
    tryAdd: [(d, k, v) => d.tryAdd(k, v), (m, k, v) => indexOf(m, k) < 0 && append(m, k, v)],
    get: [
      (d, k) => [d.get(k), d.has(k), d[indexOfKey](k)],
      (m, k) => [m[indexOf(m, k)]?.[1], indexOf(m, k) >= 0, indexOf(m, k)],
    ],
    delete: [(d, k) => d.delete(k), (m, k) => drop(m, indexOf(m, k))],
    getAt: [(d, i) => d.getAt(i), (m, i) => m[within(i, m.length)]],
    removeAt: [(d, i) => d.removeAt(i), (m, i) => void drop(m, within(i, m.length))],
    columns: [(d) => [[...d.keys()], [...d.values()]], (m) => [m.map(([k]) => k), m.map(([, v]) => v)]],
    clear: clearStep,
  };
}

const setValueStep = (method) => [
  (d, i, v) => d[method](i, v),
  (m, i, v) => void m.splice(i, 1, [m[within(i, m.length)][0], v]),
];

describe('against an array of pairs', () => {
  it('SortedDictionary', () => {
    checkAgainstModel({
      create: (keys) => [new SortedDictionary(pairsOf(keys)), sorted(pairsOf(keys))],
      steps: {
        ...mapSteps(sorted),
        ends: [(d) => [d.min, d.max, [...d.reverse()]], (m) => [m[0], m.at(-1), [...m].reverse()]],
        below: [
          (d, a) => [d.floor(a), d.lower(a), d.rank(a)],
          (m, a) => [m.findLast(([k]) => k <= a), m.findLast(([k]) => k < a), m.filter(([k]) => k < a).length],
        ],
        above: [(d, a) => [d.ceiling(a), d.higher(a)], (m, a) => [m.find(([k]) => k >= a), m.find(([k]) => k > a)]],
        view: [(d, a) => [...d.getViewBetween(a, a + 4)], (m, a) => m.filter(([k]) => k >= a && k <= a + 4)],
        clearView: [
          (d, a) => d.getViewBetween(a, a + 2).clear(),
          (m, a) => void range(3).map((i) => drop(m, indexOf(m, a + i))),
        ],
      },
    });
  });

  it('SortedList', () => {
    checkAgainstModel({
      create: (keys) => [new SortedList(pairsOf(keys)), sorted(pairsOf(keys))],
      steps: {
        ...mapSteps(sorted, 'indexOfKey'),
        atIndex: [(d, i) => [d.getKeyAtIndex(i), d.getValueAtIndex(i)], (m, i) => m[within(i, m.length)]],
        setValueAtIndex: setValueStep('setValueAtIndex'),
        indexOfValue: [(d, a) => d.indexOfValue(a), (m, a) => m.findIndex(([, v]) => v === a)],
        trimExcess: [(d) => d.trimExcess(), () => {}],
      },
    });
  });
});

describeEngines('OrderedDictionary', () => {
  it('behaves as an array of pairs', () => {
    checkAgainstModel({
      create: (keys) => [new OrderedDictionary(pairsOf(keys)), pairsOf(keys)],
      steps: {
        ...mapSteps((model) => model),
        insert: [
          (d, i, k, v) => d.insert(i, k, v),
          (m, i, k, v) => void m.splice(within(i, m.length + 1), 0, [fresh(m, k), v]),
        ],
        setValue: setValueStep('setAt'),
        setEntry: [
          (d, i, k, v) => d.setAt(i, k, v),
          (m, i, k, v) => void m.splice(i, 1, [m[within(i, m.length)][0] === k ? k : fresh(m, k), v]),
        ],
        trimExcess: [(d) => d.trimExcess(), () => {}],
      },
    });
  });

  it('keeps positions through long churn with composite keys', () => {
    const dictionary = new OrderedDictionary();
    for (const n of range(3000)) {
      dictionary.insert(0, [n, 'key'], n);
      if (n >= 100) dictionary.delete([n - 100, 'key']);
    }
    expect(range(100).map((i) => dictionary.indexOf([2999 - i, 'key']))).toEqual(range(100));
  });

  it('allows overwriting during iteration', () => {
    const dictionary = new OrderedDictionary(pairsOf(['a', 'b']));
    for (const [key, value] of dictionary) dictionary.set(key, value + 10);
    expect([...dictionary.values()]).toEqual([10, 11]);
  });
});

describe.each([SortedDictionary, SortedList, OrderedDictionary])('$name', (Type) => {
  it('keeps the first spelling of a key', () => {
    const map = new Type(StringComparer.ordinalIgnoreCase).set('a', 1).set('A', undefined);
    expect([...map]).toEqual([['a', undefined]]);
    expect([map.has('A'), map.getOrThrow('A')]).toEqual([true, undefined]);
  });

  it('refuses bad keys and entries, and stays whole', () => {
    const map = new Type([['a', 1]]);
    expect(() => map.add('a', 2)).toThrow(`${Type.name}.add: the key "a" is already present`);
    expect(() => map.addRange(map)).toThrow(DuplicateKeyError);
    expect(() => map.getOrThrow('b')).toThrow(KeyNotFoundError);
    for (const method of ['get', 'set', 'has', 'delete', 'add']) {
      expect(() => map[method](null, 1)).toThrow(`${Type.name}.${method}: key must be neither null nor undefined`);
    }
    expect(() => new Type([...map, ['b', 2], ...map])).toThrow(DuplicateKeyError);
    expect(() => new Type(['ab'])).toThrow(TypeError);
    expect([...map]).toEqual([['a', 1]]);
  });

  it('holds thousands of entries', () => {
    const map = new Type(shuffled(5000).map((key) => [key, -key]));
    for (const key of range(2500)) map.delete(key * 2);
    expect(sorted([...map])).toEqual(range(2500).map((i) => [2 * i + 1, -2 * i - 1]));
  });
});

describe('a view of a SortedDictionary', () => {
  it('writes through, inside its bounds only', () => {
    const map = new SortedDictionary(pairsOf([1, 9]));
    const view = map.getViewBetween(2, 5).set(3, 'x');
    expect(() => view.set(9, 'y')).toThrow('SortedDictionary.set: key must be within the view, 2 to 5, but is 9');
    expect([view.get(9), view.delete(9), [...map.values()]]).toEqual([undefined, false, [0, 'x', 1]]);
  });
});
