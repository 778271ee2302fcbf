import { CapacityError, from } from 'hashlinq';
import { expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';

const zeros = (length) => new Array(length).fill(0);
const self = (value) => value;

describeEngines('a result that cannot fit in an array', () => {
  const rows = zeros(20_000);
  const QUERIES = {
    join: (result) => from(rows).join(rows, self, self, result),
    fullJoin: (result) => from(rows).fullJoin(rows, self, self, result),
    rightJoin: (result) => from(rows).rightJoin(rows, self, self, result),
    joinTo: (result) => from(rows).joinTo(from(rows).toLookup(self), self, result),
    'join and select': (result) =>
      from(rows)
        .where(() => true)
        .join(rows, self, self)
        .select(result),
    'join and a sort': (result) => from(rows).join(rows, self, self, result).order(),
    'heavy keys that come late': (result) =>
      from([...zeros(5000).fill(1), ...rows]).join([1, ...rows], self, self, result),
    crossJoin: (result) => from(rows).crossJoin(rows, result),
  };

  it.each(Object.entries(QUERIES))('is refused early: %s', (_, query) => {
    let made = 0;
    expect(() => query(() => made++).toArray()).toThrow(CapacityError);
    expect(made).toBeLessThan(3e6);
  });

  it('is whole if only its first rows promised too many', () => {
    const outer = Array.from({ length: 400_000 }, (_, n) => (n < 1024 ? 0 : n));
    const inner = [...zeros(700), 399_999, -1];
    let calls = 0;
    const keyOf = (n) => {
      calls++;
      return n;
    };
    const result = from(outer)
      .fullJoin(inner, keyOf, self, (a, b) => (b === undefined ? -a : b))
      .toArray();
    const expected = [...zeros(1024 * 700), ...outer.slice(1024, -1).map((n) => -n), 399_999, -1];
    expect([calls, result.length, result.findIndex((value, i) => value !== expected[i])]).toEqual([
      400_000,
      expected.length,
      -1,
    ]);
  });
});
