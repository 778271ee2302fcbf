import { Comparer, from, InvalidOperationError, SortedSet, StringComparer } from 'hashlinq';
import { describe, expect, it } from 'vitest';
import { ascending, checkAgainstModel, range, shuffled, within } from '../model.js';

// The model is a whole `Set`, seen through the bounds of the view under test.
describe.each([
  ['SortedSet', -Infinity, Infinity],
  ['a view of a SortedSet', 3, 9],
])('%s', (_, lower, upper) => {
  const inside = (item) => item >= lower && item <= upper;
  const seen = (model) => [...model].filter(inside).sort(ascending);
  const allowed = (items) => items.filter(inside);
  const removeWhere = (model, match) => seen(model).filter((item) => match(item) && model.delete(item)).length;
  const withOther = (onSet, onModel) => [(s, _a, _b, _c, xs) => onSet(s, xs), (m, _a, _b, _c, xs) => onModel(m, xs)];
  let whole = new SortedSet();

  it('behaves as a sorted array', () => {
    checkAgainstModel({
      create(items) {
        whole = new SortedSet(items);
        return [lower === -Infinity ? whole : whole.getViewBetween(lower, upper), new Set(items)];
      },
      contents: seen,
      steps: {
        add: [(s, a) => s.add(a), (m, a) => within(inside(a) ? 0 : 1, 1) + m.size < m.add(a).size],
        delete: [(s, a) => s.delete(a), (m, a) => inside(a) && m.delete(a)],
        changeWhole: [(_, a, b) => [whole.delete(a), whole.add(b)], (m, a, b) => [m.delete(a), m.size < m.add(b).size]],
        whole: [() => [...whole], (m) => [...m].sort(ascending)],
        has: [(s, a) => [s.has(a), s.getStored(a)], (m, a) => [seen(m).includes(a), seen(m).find((x) => x === a)]],
        ends: [(s) => [s.min, s.max, [...s.reverse()]], (m) => [seen(m)[0], seen(m).at(-1), seen(m).reverse()]],
        below: [
          (s, a) => [s.floor(a), s.lower(a)],
          (m, a) => [seen(m).findLast((x) => x <= a), seen(m).findLast((x) => x < a)],
        ],
        above: [
          (s, a) => [s.ceiling(a), s.higher(a)],
          (m, a) => [seen(m).find((x) => x >= a), seen(m).find((x) => x > a)],
        ],
        rank: [
          (s, a) => [s.rank(a), s.indexOf(a)],
          (m, a) => [seen(m).filter((x) => x < a).length, seen(m).indexOf(a)],
        ],
        getAt: [(s, i) => s.getAt(i), (m, i) => seen(m)[within(i, seen(m).length)]],
        removeAt: [(s, i) => s.removeAt(i), (m, i) => void m.delete(seen(m)[within(i, seen(m).length)])],
        view: [
          (s, a, b) => [...s.getViewBetween(a, b)],
          (m, a, b) => {
            if (a > b || !inside(a) || !inside(b)) throw new RangeError();
            return seen(m).filter((x) => x >= a && x <= b);
          },
        ],
        clear: [(s) => s.clear(), (m) => void removeWhere(m, () => true)],
        removeWhere: [(s, a) => s.removeWhere((x) => x > a), (m, a) => removeWhere(m, (x) => x > a)],
        unionWith: withOther(
          (s, xs) => s.unionWith(allowed(xs)),
          (m, xs) => void allowed(xs).map((x) => m.add(x)),
        ),
        intersectWith: withOther(
          (s, xs) => s.intersectWith(xs),
          (m, xs) => void removeWhere(m, (x) => !xs.includes(x)),
        ),
        exceptWith: withOther(
          (s, xs) => s.exceptWith(xs),
          (m, xs) => void removeWhere(m, (x) => xs.includes(x)),
        ),
        symmetricExceptWith: withOther(
          (s, xs) => s.symmetricExceptWith(allowed(xs)),
          (m, xs) => void [...new Set(allowed(xs))].map((x) => m.delete(x) || m.add(x)),
        ),
        relations: withOther(
          (s, xs) => [s.isSubsetOf(xs), s.isSupersetOf(xs), s.setEquals(xs), s.isProperSubsetOf(xs), s.overlaps(xs)],
          (m, xs) => {
            const subset = seen(m).every((x) => xs.includes(x));
            const superset = xs.every((x) => seen(m).includes(x));
            return [subset, superset, subset && superset, subset && !superset, seen(m).some((x) => xs.includes(x))];
          },
        ),
      },
    });
  });
});

describe('SortedSet', () => {
  it('keeps a view live across many leaves', () => {
    const set = new SortedSet(shuffled(10_000));
    const view = set.getViewBetween(99.5, 8999);
    expect([...view.reverse()]).toEqual(range(9000).slice(100).reverse());
    view.getViewBetween(200, 8000).clear();
    expect([set.size, view.size, view.getAt(100), set.higher(199)]).toEqual([2199, 1099, 8001, 8001]);
    set.clear();
    set.add(500);
    expect([...view]).toEqual([500]);
  });

  it('keeps the first of the items that tie, and tells its comparer', () => {
    const set = new SortedSet(['b', 'A', 'a'], StringComparer.ordinalIgnoreCase);
    expect([[...set], set.getStored('B')]).toEqual([['A', 'b'], 'b']);
    expect(set.comparer).toBe(StringComparer.ordinalIgnoreCase);
    expect(new SortedSet().comparer).toBe(Comparer.default);
  });

  it('takes itself, a view of itself or a query over itself as the other set', () => {
    const set = new SortedSet(range(10));
    set.exceptWith(set.getViewBetween(2, 5));
    set.intersectWith(from(set).where((item) => item !== 9));
    set.unionWith(set.getViewBetween(0, 1));
    expect([...set]).toEqual([0, 1, 6, 7, 8]);
    set.symmetricExceptWith(set);
    expect(set.size).toBe(0);
  });

  it('lets an item be changed once it is deleted', () => {
    const jobs = range(1000).map((due) => ({ due }));
    const set = new SortedSet(jobs, (a, b) => a.due - b.due);
    for (const job of jobs) {
      expect(set.delete(job)).toBe(true);
      job.due = -1 - job.due;
      set.add(job);
    }
    expect([...set.reverse()]).toEqual(jobs);
  });

  it('refuses a comparer whose answers would lose items', () => {
    expect(() => new SortedSet(['a', 'b'], (a, b) => a - b)).toThrow('The comparer gave NaN');
    expect(() => new SortedSet([1, 2], (a, b) => a > b)).toThrow('The comparer gave false');
    expect(new SortedSet([Infinity, Infinity], ascending).size).toBe(1);
  });

  it('fails the iterator of a view when the set changes', () => {
    const set = new SortedSet([1, 2, 3]);
    const iterator = set.getViewBetween(1, 2).reverse();
    set.delete(3);
    expect(() => iterator.next()).toThrow(InvalidOperationError);
  });
});
