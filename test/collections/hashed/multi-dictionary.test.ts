import { InvalidOperationError, MultiDictionary, StringComparer } from 'hashlinq';
import { expect, it } from 'vitest';
import { describeEngines } from '../../support/engines.js';
import { checkAgainstModel, drop, range } from '../model.js';

describeEngines('MultiDictionary', () => {
  // Few keys and many values, so that sets outgrow scanning.
  it.each([false, true])('behaves as a Map of arrays, with unique: %s', (unique) => {
    const valuesOf = (model, key) => model.get(key % 2) ?? [];
    const pairs = (model) => [...model].flatMap(([key, values]) => values.map((value) => [key, value]));
    function add(model, key, value) {
      if (unique && valuesOf(model, key).includes(value)) return false;
      model.set(key % 2, [...valuesOf(model, key), value]);
      return true;
    }
    function remove(model, key, value) {
      const found = drop(valuesOf(model, key), valuesOf(model, key).indexOf(value));
      if (valuesOf(model, key).length === 0) model.delete(key % 2);
      return found;
    }
    checkAgainstModel({
      max: 30,
      create(numbers) {
        const model = new Map();
        for (const n of numbers) add(model, n, n);
        const entries = numbers.map((n) => [n % 2, n]);
        return [new MultiDictionary(entries, { unique }), model];
      },
      contents: pairs,
      steps: {
        add: [(d, k, v) => d.add(k % 2, v), add],
        addRange: [(d, k, n) => d.addRange(k % 2, range(n)), (m, k, n) => void range(n).map((v) => add(m, k, v))],
        deleteValue: [(d, k, v) => d.delete(k % 2, v), remove],
        deleteKey: [(d, k) => d.delete(k % 2), (m, k) => m.delete(k % 2)],
        get: [(d, k) => [d.get(k % 2), d.countOf(k % 2)], (m, k) => [valuesOf(m, k), valuesOf(m, k).length]],
        has: [(d, k, v) => [d.has(k % 2), d.has(k % 2, v)], (m, k, v) => [m.has(k % 2), valuesOf(m, k).includes(v)]],
        views: [
          (d) => [d.keyCount, [...d.keys()], [...d.groups()], [...d.values()]],
          (m) => [m.size, [...m.keys()], [...m], [...m.values()].flat()],
        ],
        clear: [(d) => d.clear(), (m) => m.clear()],
      },
    });
  });

  it.each([2, 40])('uses a comparer for keys and another for %d values', (count) => {
    const ignoreCase = StringComparer.ordinalIgnoreCase;
    const tags = new MultiDictionary({ comparer: ignoreCase, valueComparer: ignoreCase, unique: true });
    for (const n of range(count)) tags.addRange('post', [`tag${n}`, `TAG${n}`]);
    expect([tags.size, tags.delete('POST', 'Tag1'), tags.get('Post')[0]]).toEqual([count, true, 'tag0']);
  });

  it('hands out copies of its values', () => {
    const map = new MultiDictionary([['a', 1]]);
    const values = map.get('a');
    map.addRange('a', map.values());
    expect([values, map.get('a')]).toEqual([[1], [1, 1]]);
    for (const key of ['a', 'absent']) map.get(key).push(2);
    expect([...map.values()]).toEqual([1, 1]);
  });

  it('tells the value undefined from no value', () => {
    const map = new MultiDictionary([['a', 1]]);
    expect([map.has('a', undefined), map.delete('a', undefined), map.size]).toEqual([false, false, 1]);
  });

  it('refuses bad input, and keeps no empty key', () => {
    const map = new MultiDictionary({ unique: true });
    expect(() => map.add(null, 1)).toThrow('MultiDictionary.add: key must be neither null nor undefined');
    expect(() => map.add('a', { equals: () => true })).toThrow('no hashCode');
    expect(() => new MultiDictionary([], { uniqe: true })).toThrow(TypeError);
    expect(() => new MultiDictionary([], { unique: 'yes' })).toThrow('unique must be a boolean');
    expect([map.size, map.keyCount]).toEqual([0, 0]);
  });

  it('stops a value comparer that changes it', () => {
    const valueComparer = { equals: () => map.delete('a'), hashCode: () => 0 };
    const map = new MultiDictionary([['a', 1]], { unique: true, valueComparer });
    for (const method of ['add', 'has', 'delete']) expect(() => map[method]('a', 2)).toThrow(InvalidOperationError);
    expect([map.add('b', 2), map.size]).toEqual([true, 2]);
  });
});
