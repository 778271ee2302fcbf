import { from, List } from 'hashlinq';
import { expect, it } from 'vitest';

const parity = (n) => n % 2;

class Tally {
  total = 0;
}

const CHANGING = {
  'an array': [() => [], (all, n) => all.push(n)],
  'a record': [() => ({ sum: 0 }), (totals, n) => (totals.sum += n)],
  'an array in a record': [() => ({ items: [] }), (totals, n) => totals.items.push(n)],
  'a Set': [() => new Set(), (all, n) => all.add(n)],
  'a List': [() => new List(), (all, n) => all.add(n)],
  'an instance': [() => new Tally(), (tally, n) => (tally.total += n)],
};

it.each(Object.entries(CHANGING))('refuses to share %s that accumulate changes', (_, [makeSeed, change]) => {
  const accumulate = (total, n) => {
    change(total, n);
    return total;
  };
  const shared = from([1, 2]).aggregateBy(parity, makeSeed(), accumulate);
  expect(() => shared.toArray()).toThrow(/seed has changed.*\(\) => \[\]/);
  expect(from([1, 2]).aggregateBy(parity, makeSeed, accumulate).toArray()).toEqual([
    [1, accumulate(makeSeed(), 1)],
    [0, accumulate(makeSeed(), 2)],
  ]);
  const scanned = from([1, 2]).scan(makeSeed(), accumulate);
  expect(scanned.last()).toEqual([1, 2].reduce(accumulate, makeSeed()));
  expect(() => scanned.last()).toThrow(/seed has changed.*memoize/);
});

it('shares a seed that stays as it is, even if it is the total of some keys', () => {
  const none = { n: 1 };
  const larger = (best, n) => (n > best.n ? { n } : best);
  const [best, scanned] = [from([0, 1, 5]).aggregateBy((n) => n, none, larger), from([0, 5]).scan(none, larger)];
  for (let run = 0; run < 2; run++) {
    expect(best.select(([, total]) => total.n).toArray()).toEqual([1, 1, 5]);
    expect(scanned.toArray()).toEqual([none, { n: 5 }]);
  }
});
