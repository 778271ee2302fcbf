import * as arrow from 'apache-arrow';
import { from } from 'hashlinq';
import { table } from 'hashlinq/columns';
import { expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';
import { random } from '../support/keys.js';

/** An Arrow column of decimals, from their units. */
function decimals(units, scale) {
  const longs = BigInt64Array.from(units.flatMap((unit) => [BigInt.asIntN(64, unit), unit >> 64n]));
  const type = new arrow.Decimal(scale, 38, 128);
  return arrow.makeVector(arrow.makeData({ type, length: units.length, data: new Uint32Array(longs.buffer) }));
}

const sumOf = (rows, select = (r) => r.d) => rows.summarize((g) => ({ sum: g.sum(select) })).sum;

describeEngines('decimals in a table', () => {
  it('are summed exactly, however long', () => {
    expect(String(sumOf(table({ d: decimals([2n ** 60n + 1n, -(2n ** 60n)], 0) })))).toBe('1');
    const next = random(28);
    const digits = (count) => BigInt(Array.from({ length: count }, () => Math.floor(next() * 10)).join(''));
    for (const count of [5, 18, 18, 18, 19, 30, 36]) {
      const units = Array.from({ length: 9 }, (_, i) => digits(count) * (i % 3 ? 1n : -1n));
      const total = units.reduce((a, b) => a + b);
      const rows = table({ d: decimals(units, 2) });
      expect(sumOf(rows)).toEqual(table({ d: decimals([total], 2) }).toArray()[0].d);
    }
  });

  it('are compared exactly, whatever their scales', () => {
    const rows = table({ a: decimals([2n ** 60n], 0), b: decimals([2n ** 60n * 10n + 5n], 1) });
    const verdicts = rows.select((r) => ({ lt: r.a.lt(r.b), eq: r.a.eq(r.b), half: r.a.plus(0.5).eq(r.b) }));
    expect(verdicts.toArray()).toEqual([{ lt: true, eq: false, half: true }]);
  });

  it('add and multiply without error', () => {
    const rows = table({ a: decimals([10n], 2), b: decimals([20n], 2), c: decimals([30n], 2) });
    expect(rows.count((r) => r.a.plus(r.b).eq(r.c).and(r.a.times(3).eq(0.3)))).toBe(1);
    expect(rows.select((r) => ({ x: r.a.plus(r.b) })).toArray()).toEqual([{ x: 0.3 }]);
    const cents = table({
      d: decimals(
        Array.from({ length: 20_000 }, (_, i) => BigInt((i * 37) % 1001)),
        2,
      ),
    });
    expect(sumOf(cents, (r) => r.d.times(1))).toBe(sumOf(cents));
  });

  const long = table({ d: decimals([10n ** 25n + 1n, 25n, -(10n ** 25n)], 2) });

  it('reach map as the nearest numbers', () => {
    const kinds = long.select((r) => ({ kind: r.d.map((d) => typeof d), d: r.d.map((d) => d) }));
    expect(kinds.toArray()).toEqual([Number(`${10n ** 23n}.01`), 0.25, -1e23].map((d) => ({ kind: 'number', d })));
  });

  it('are taken back by table and sumDecimal', () => {
    const records = long.toArray();
    expect(table(records).toArray()).toEqual(records);
    expect(sumOf(table(records))).toBe(0.26);
    expect(from(records).sumDecimal((r) => r.d, 2)).toBe('0.26');
  });
});
