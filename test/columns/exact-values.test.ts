import * as flechette from '@uwdata/flechette';
import * as arrow from 'apache-arrow';
import { EqualityComparer } from 'hashlinq';
import {
  createIndex,
  gather,
  groupIds,
  groupMax,
  joinIndices,
  sortIndices,
  summarizeBy,
  table,
} from 'hashlinq/columns';
import { expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';

function decimals(units, scale) {
  const words = BigInt64Array.from(units.flatMap((unit) => [BigInt.asIntN(64, unit), unit >> 64n]));
  const type = new arrow.Decimal(scale, 38, 128);
  return arrow.makeVector(arrow.makeData({ type, length: units.length, data: new Uint32Array(words.buffer) }));
}
const instants = (ticks, Type) =>
  arrow.makeVector(arrow.makeData({ type: new Type(), length: ticks.length, data: BigInt64Array.from(ticks) }));
const ofFlechette = (vector) =>
  flechette.tableFromIPC(arrow.tableToIPC(new arrow.Table({ vector }))).getChild('vector');
const all = (column) => Array.from({ length: column.length }, (_, row) => row);
const pairs = (left, right, options) => Object.values(joinIndices(left, right, options)).map((rows) => [...rows]);

describeEngines('values that come out of a column', () => {
  const prices = decimals([110n, -250n, 10n ** 25n + 1n, 10n ** 25n + 2n], 2);

  it('decimals join their own column, other scales and numbers', () => {
    const gathered = gather(prices, [3, -1, 0, 1, 2]);
    expect(pairs(gathered, prices)).toEqual([
      [0, 2, 3, 4],
      [3, 0, 1, 2],
    ]);
    expect(pairs(prices, createIndex(gathered.slice(2)))).toEqual([
      [0, 1, 2],
      [0, 1, 2],
    ]);
    expect(pairs(gathered, gather(decimals([110n, 11n], 1), [0, 1]))).toEqual([[2], [1]]);
    expect(pairs([-2.5], gathered)).toEqual([[0], [3]]);
  });

  it('decimals are summed, sorted and grouped by value', () => {
    const gathered = gather(prices, [0, -1, 1, 0], 0);
    expect([...summarizeBy([1, 1, 1, 2], (g) => ({ total: g.sum(gathered) })).total]).toEqual([1.1 - 2.5, 1.1]);
    expect([...sortIndices(gathered)]).toEqual([2, 1, 0, 3]);
    expect([...groupIds([gathered]).ids]).toEqual([0, 1, 2, 0]);
    expect(table({ price: gathered }).summarize((g) => ({ total: g.sum((r) => r.price) }))).toEqual({ total: -0.3 });
    expect(() => groupMax(groupIds([1]), gather(prices, [2]))).toThrow(/a decimal whose digits a number keeps/);
  });

  it("decimals are still the vector's own objects, and meet those", () => {
    const gathered = gather(prices, [1, 0]);
    expect(gathered.map(String)).toEqual(['-250', '110']);
    expect(pairs(gathered, [...prices])).toEqual([
      [0, 1],
      [1, 0],
    ]);
    expect(pairs(gathered, ['110'], { comparer: EqualityComparer.by(String) })).toEqual([[1], [0]]);
    expect(() => joinIndices(prices, [...prices])).toThrow(/have lost their scale/);
  });

  it("Flechette's decimals are exact numbers, or refused", () => {
    const column = ofFlechette(prices);
    expect(gather(column, [1, -1, 0], 7)).toEqual([-2.5, 7, 1.1]);
    expect(() => gather(column, [2])).toThrow(/column\[2\] must be a decimal whose digits a number keeps/);
  });

  const NOW = 1_700_000_000_000_000_000n;
  const END_OF_9999 = 253_402_300_799_999_999n;

  it.each([
    ['nanoseconds', instants([NOW, NOW + 50n], arrow.TimestampNanosecond)],
    ['nanoseconds near a microsecond', instants([NOW + 1000n, NOW + 1001n], arrow.TimestampNanosecond)],
    ['the last microsecond of 9999', instants([END_OF_9999 + 1n, END_OF_9999], arrow.TimestampMicrosecond)],
  ])('an instant that a number would round is refused: %s', (_, vector) => {
    for (const column of [vector, ofFlechette(vector)]) {
      expect(() => gather(column, [0, 1])).toThrow(
        /column\[1\] is \d+ ns from 1970, which a number of milliseconds would round/,
      );
      expect(() => summarizeBy([1, 1], (g) => ({ last: g.max(column) }))).toThrow(RangeError);
      expect(() => groupMax(groupIds([1, 1]), column)).toThrow(RangeError);
      const [kept] = gather(column, [0]);
      expect(pairs([kept], column)).toEqual([[0], [0]]);
      expect(summarizeBy([1, 1], (g) => ({ mean: g.average(column) })).mean[0]).toBeCloseTo(kept, 1);
    }
  });

  it.each(
    [
      instants([NOW, NOW + 1000n, -NOW - 1000n, 1n, -1n, 0n], arrow.TimestampNanosecond),
      instants(
        [NOW / 1000n + 1n, NOW / 1000n + 2n, END_OF_9999 - 999n, END_OF_9999 - 499n],
        arrow.TimestampMicrosecond,
      ),
    ].map((vector) => [vector]),
  )('other instants join back to just their own row', (column) => {
    const rows = all(column);
    expect(pairs(gather(column, rows), column)).toEqual([rows, rows]);
    expect(pairs(groupMax(groupIds(rows), column), column)).toEqual([rows, rows]);
  });
});
