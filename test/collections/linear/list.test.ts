import { InvalidOperationError, List, StringComparer } from 'hashlinq';
import { describe, expect, it } from 'vitest';
import { ascending, checkAgainstModel, clearStep, drop, range, shuffled, trappedOrder, within } from '../model.js';

const part = (model, index, count) =>
  model.slice(within(index, model.length + 1), index + within(count, model.length - index + 1));
const shifted = (found, by) => (found < 0 ? -1 : found + by);
const byThirds = (a, b) => (a % 3) - (b % 3);

function searchBack(model, index, count, match) {
  if (model.length > 0 || index !== -1) within(index, model.length);
  const start = index - count + 1;
  return shifted(part(model, start, count).findLastIndex(match), start);
}

describe('List', () => {
  it('behaves as an array with checked indexes', () => {
    checkAgainstModel({
      runs: 250,
      create: (items) => [new List(items), [...items]],
      steps: {
        add: [(l, a) => l.add(a), (m, a) => void m.push(a)],
        addRange: [(l, _a, _b, _c, xs) => l.addRange(new Set(xs)), (m, _a, _b, _c, xs) => void m.push(...new Set(xs))],
        get: [(l, i) => l.get(i), (m, i) => m[within(i, m.length)]],
        set: [(l, i, a) => l.set(i, a), (m, i, a) => void m.splice(within(i, m.length), 1, a)],
        insert: [(l, i, a) => l.insert(i, a), (m, i, a) => void m.splice(within(i, m.length + 1), 0, a)],
        insertRange: [
          (l, i, _b, _c, xs) => l.insertRange(i, xs),
          (m, i, _b, _c, xs) => void m.splice(within(i, m.length + 1), 0, ...xs),
        ],
        remove: [(l, a) => l.remove(a), (m, a) => drop(m, m.indexOf(a))],
        removeAt: [(l, i) => l.removeAt(i), (m, i) => void m.splice(within(i, m.length), 1)],
        removeRange: [(l, i, n) => l.removeRange(i, n), (m, i, n) => void m.splice(i, part(m, i, n).length)],
        removeAll: [
          (l, a) => l.removeAll((x) => x > a),
          (m, a) => m.splice(0, m.length, ...m.filter((x) => x <= a)).length - m.length,
        ],
        clear: clearStep,
        trimExcess: [(l) => l.trimExcess(), () => {}],
        getRange: [(l, i, n) => l.getRange(i, n).toArray(), part],
        contains: [(l, a) => l.contains(a), (m, a) => m.includes(a)],
        indexOf: [(l, a, i, n) => l.indexOf(a, i, n), (m, a, i, n) => shifted(part(m, i, n).indexOf(a), i)],
        lastIndexOf: [(l, a) => l.lastIndexOf(a), (m, a) => m.lastIndexOf(a)],
        find: [
          (l, a) => [l.find((x) => x > a), l.findLast((x) => x > a), l.findAll((x) => x > a).toArray()],
          (m, a) => [m.find((x) => x > a), m.findLast((x) => x > a), m.filter((x) => x > a)],
        ],
        quantifiers: [
          (l, a) => [l.exists((x) => x > a), l.trueForAll((x) => x > a)],
          (m, a) => [m.some((x) => x > a), m.every((x) => x > a)],
        ],
        findIndex: [
          (l, a, i, n) => l.findIndex(i, n, (x) => x > a),
          (m, a, i, n) =>
            shifted(
              part(m, i, n).findIndex((x) => x > a),
              i,
            ),
        ],
        findLastIndex: [
          (l, a, i, n) => l.findLastIndex(i, n, (x) => x > a),
          (m, a, i, n) => searchBack(m, i, n, (x) => x > a),
        ],
        convertAll: [(l) => l.convertAll(String).toArray(), (m) => m.map(String)],
        reverse: [(l, i, n) => l.reverse(i, n), (m, i, n) => void m.splice(i, n, ...part(m, i, n).reverse())],
        sort: [(l) => l.sort(), (m) => void m.sort(ascending)],
        sortPart: [
          (l, i, n) => l.sort(i, n, { compare: byThirds }),
          (m, i, n) => void m.splice(i, n, ...part(m, i, n).sort(byThirds)),
        ],
      },
    });
  });

  it('finds an item, or its place, by binary search', () => {
    const list = new List([10, 20, 30, 40]);
    expect([5, 10, 25, 40, 45].map((item) => list.binarySearch(item))).toEqual([~0, 0, ~2, 3, ~4]);
    expect(list.binarySearch(2, 2, 10)).toBe(~2);
    expect(new List([3, 2, 1]).binarySearch(1, (a, b) => b - a)).toBe(2);
    expect(() => list.binarySearch(3, 2, 10)).toThrow(RangeError);
  });

  it('sorts undefined, NaN and the two zeros by the default order', () => {
    const list = new List([0, 2, undefined, -0, Number.NaN, null, -1.5]);
    list.sort();
    expect(list.toArray()).toEqual([undefined, null, Number.NaN, -1.5, 0, -0, 2]);
  });

  it.each([[[]], [[0, -0]], [[Number.NaN]]])('sorts many numbers, along with %j', (extra) => {
    const numbers = range(200).map((n) => 1 + n * 2 ** 25 + (n % 2) / 2);
    const list = new List([...shuffled(200).map((i) => numbers[i]), ...extra]);
    list.sort();
    expect(list.toArray()).toEqual([...extra, ...numbers]);
  });

  it('searches by default equality, or by its comparer', () => {
    const list = new List([[1, 2], Number.NaN, { a: 1 }]);
    expect([list.indexOf([1, 2]), list.indexOf(Number.NaN), list.lastIndexOf({ a: 1 })]).toEqual([0, 1, 2]);
    const names = new List(['Ada', 'Bob'], StringComparer.ordinalIgnoreCase);
    expect(names.getRange(1, 1).contains('BOB')).toBe(true);
  });

  it('adds itself to itself, also through a lazy iterable', () => {
    const list = new List([1, 2]);
    list.addRange(list);
    list.insertRange(1, list.asReadOnly());
    expect(list.toArray()).toEqual([1, 1, 2, 1, 2, 2, 1, 2]);
  });

  it('adds a range too long for an argument list', () => {
    const list = new List([-1]);
    list.insertRange(0, range(300_000));
    expect([list.size, list.get(299_999), list.get(300_000)]).toEqual([300_001, 299_999, -1]);
  });

  it('copies a range into an array that has room', () => {
    const target = new Int32Array(4);
    new List([1, 2, 3]).copyTo(1, target, 2, 2);
    expect([...target]).toEqual([0, 0, 2, 3]);
    expect(() => new List([1, 2, 3]).copyTo(target, 2)).toThrow('List.copyTo: target.length must be at least 5');
  });

  it.each([1.5, Number.NaN, -1, 2, Infinity])('refuses the index %d', (index) => {
    const list = new List(['a', 'b']);
    expect(() => list.get(index)).toThrow(/^List\.get: index must be/);
    expect(() => list.set(index, 'c')).toThrow(RangeError);
    expect(list.toArray()).toEqual(['a', 'b']);
  });

  it('refuses arguments of the wrong type', () => {
    const list = new List([1]);
    expect(() => list.get('0')).toThrow('List.get: index must be a number');
    expect(() => list.addRange(5)).toThrow('List.addRange: items must be iterable');
    expect(() => list.findIndex()).toThrow('List.findIndex: match must be a function');
    expect(() => list.sort('up')).toThrow(TypeError);
  });

  it('is unchanged by a comparer, a predicate or an iterable that throws', () => {
    const items = shuffled(50);
    const list = new List(items);
    const order = trappedOrder();
    order.arm(100);
    expect(() => list.sort(order)).toThrow('comparer failed');
    order.arm(30);
    expect(() => list.removeAll((item) => order.compare(item, 25) < 0)).toThrow('comparer failed');
    function* broken() {
      yield 1;
      throw new Error('source failed');
    }
    expect(() => list.addRange(broken())).toThrow('source failed');
    expect(list.toArray()).toEqual(items);
  });

  it.each(['sort', 'removeAll', 'findAll', 'find', 'findLastIndex', 'convertAll', 'forEach'])(
    'notices a callback of %s that changes it',
    (method) => {
      const list = new List([2, 1]);
      expect(() => list[method](() => list.size === 2 && list.add(3))).toThrow(InvalidOperationError);
      expect(list.toArray()).toEqual([2, 1, 3]);
    },
  );
});
