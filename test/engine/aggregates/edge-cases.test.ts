import { from } from 'hashlinq';
import { fromAsync } from 'hashlinq/async';
import { groupIds, groupSum, summarizeBy, table } from 'hashlinq/columns';
import { describe, expect, it } from 'vitest';
import { Best } from '../../../src/engine/aggregates/picks.js';
import { Quantile } from '../../../src/engine/aggregates/quantile.js';
import { Average, Sum } from '../../../src/engine/aggregates/sums.js';
import { Variance } from '../../../src/engine/aggregates/variance.js';
import { describeEngines } from '../../support/engines.js';

const MAX = Number.MAX_SAFE_INTEGER;
const NAN = Number.NaN;
const upTo = (last) => Array.from({ length: last + 1 }, (_, n) => n);

/** An aggregate, the values of one group, the result or the class of the error, and `q`. */
const CASES = [
  ['sum', [null, undefined], 0],
  ['sum', [1, null, 2], 3],
  ['sum', [0.5, 0.25], 0.75],
  ['sum', [1, NAN], NAN],
  ['sum', [Infinity, -Infinity], NAN],
  ['sum', [-0], 0],
  ['sum', [1n, 2], 3n],
  ['sum', [2, 1n], 3n],
  ['sum', [MAX, 2, -MAX, 1n], 3n],
  ['sum', [MAX, MAX, MAX, 0n], 3n * BigInt(MAX)],
  ['sum', [2n ** 64n, 1], 2n ** 64n + 1n],
  ['sum', [0.5, 0.5, 1n], TypeError],
  ['sum', [1n, 0.5], TypeError],
  ['sum', [2 ** 53, 1n], TypeError],
  ['sum', [1n, NAN], TypeError],
  ['sum', [1, '2'], TypeError],
  ['average', [null], null],
  ['average', [1, null, 2], 1.5],
  ['average', [1n, 2], 1.5],
  ['average', [1, NAN], NAN],
  ['average', [0.5, 1n], TypeError],
  ['min', [null], null],
  ['min', [2, null, 1], 1],
  ['min', [1, NAN, 0], NAN],
  ['min', [0, -0], 0],
  ['min', [2, 1n], 1n],
  ['min', ['b', 'a'], 'a'],
  ['max', [NAN], NAN],
  ['max', [NAN, 1, NAN], 1],
  ['max', [-Infinity], -Infinity],
  ['max', [1n, 2], 2],
  ['max', [1, 'a'], TypeError],
  ['median', [null], null],
  ['median', [4, 1, null, 3, 2], 2.5],
  ['median', [1, 2, Infinity], 2],
  ['median', [NAN, 1, 2], 1],
  ['median', [1n, 2], 1.5],
  ['quantile', [...upTo(7), ...upTo(92).fill(Infinity)], 7, 0.07],
  ['quantile', [...upTo(28).fill(-Infinity), ...upTo(71)], 0, 0.29],
  ['quantile', [1, Infinity], Infinity, 0.5],
  ['variance', [1, null], null],
  ['variance', [1, 3], 2],
  ['variance', [1e9 + 1, 1e9 + 2, 1e9 + 3], 1],
  ['variance', [1, NAN], NAN],
  ['standardDeviation', [1n, 3, 5], 2],
];

/** Other groups, whose rows lie between those of the one that is checked. */
const NEIGHBOURS = { none: [], floats: [0.5], bigints: [1n], 'large integers': [MAX] };

/** Rows of group 0, after `padding` of others, so that a block may end between any two. */
function rowsOf(values, neighbours, padding) {
  const others = (count) => upTo(count).flatMap((n) => neighbours.map((value) => ({ key: n + 1, value })));
  return [...others(padding - 1), ...values.flatMap((value, n) => [{ key: 0, value }, ...others(n === 0 ? 0 : -1)])];
}

const keyOf = (row) => row.key;
const valueIn = (row) => row.value;
const isChecked = (row) => row.key === 0;
const WHOLE = { following: Infinity };

/** Each gives the aggregate of group 0. `apply` calls it on a query or a builder. */
const PLACES = {
  terminal: (rows, apply) => apply(from(rows).where(isChecked), valueIn),
  'terminal of a stream': (rows, apply) => apply(from(rows.values()).where(isChecked), valueIn),
  'async terminal': (rows, apply) => apply(fromAsync(rows).where(isChecked), valueIn),
  groupBy: (rows, apply) => apply(from(rows).groupBy(keyOf).single(isChecked), valueIn),
  summarize: (rows, apply) => from(rows.filter(isChecked)).summarize((g) => ({ result: apply(g, valueIn) })).result,
  summarizeBy: (rows, apply) =>
    from(rows)
      .summarizeBy(keyOf, (g) => ({ result: apply(g, valueIn) }))
      .single(isChecked).result,
  'summarizeBy of a stream': (rows, apply) =>
    from(rows.values())
      .summarizeBy(keyOf, (g) => ({ result: apply(g, valueIn) }))
      .single(isChecked).result,
};

const windowOf = (rows, name, frame) =>
  from(rows)
    .over({ partitionBy: keyOf }, (w) => ({ result: w[name](valueIn, frame) }))
    .last(([row]) => isChecked(row))[1].result;

async function check(run, expected, label) {
  const outcome = (async () => run())();
  if (typeof expected === 'function') await expect(outcome, label).rejects.toThrow(expected);
  else expect(await outcome, label).toBe(expected);
}

describeEngines('every place gives the same aggregate', () => {
  it.each(CASES)('%s of %o', async (name, values, expected, q = undefined) => {
    const apply = (target, selector) => (name === 'quantile' ? target.quantile(q, selector) : target[name](selector));
    for (const [kind, neighbours] of Object.entries(NEIGHBOURS)) {
      for (const padding of [0, 1022, 4094]) {
        const rows = rowsOf(values, neighbours, padding);
        const label = `after ${padding} ${kind}`;
        for (const [place, run] of Object.entries(PLACES))
          await check(() => run(rows, apply), expected, `${place} ${label}`);
        if (['sum', 'average', 'min', 'max'].includes(name)) {
          await check(() => windowOf(rows, name, WHOLE), expected, `whole frame ${label}`);
          await check(() => windowOf(rows, name, { preceding: values.length }), expected, `moving frame ${label}`);
        }
        if (values.some((value) => typeof value === 'bigint' || typeof value === 'string')) continue;
        if (neighbours.every((value) => typeof value === 'number')) {
          const summary = table(rows.map((row) => ({ checked: isChecked(row), value: valueIn(row) }))).summarizeBy(
            (r) => r.checked,
            (g) => ({ result: apply(g, (r) => r.value) }),
          );
          expect(summary.where((r) => r.key).toArray()[0].result, `table ${label}`).toBe(expected);
        }
        const column = rows.map(valueIn);
        const { firstRows, result } = summarizeBy(rows.map(keyOf), (g) => ({ result: apply(g, column) }));
        expect(result[firstRows.findIndex((row) => isChecked(rows[row]))], `columns ${label}`).toBe(expected ?? NAN);
      }
    }
  });

  it('orders each partition of a window by itself', () => {
    const rows = [2, 'b', 1, 'a'];
    const ranked = from(rows).over({ partitionBy: (n) => typeof n, orderBy: (n) => n }, (w) => ({
      rank: w.rank(),
      least: w.min((n) => n),
    }));
    expect(ranked.select(([, w]) => [w.rank, w.least]).toArray()).toEqual([
      [2, 1],
      [2, 'a'],
      [1, 1],
      [1, 'a'],
    ]);
  });

  it.each([0, 1, 4095, 5000])("checks a column's sum by its group alone, with a bigint %i rows on", (gap) => {
    const zeros = upTo(gap).fill(0);
    const sums = (keys, values) => [...groupSum(groupIds(keys), values)];
    expect(() => sums([0, 0, ...zeros, 0], [MAX, MAX, ...zeros, 1n])).toThrow(RangeError);
    expect(() => sums([0, ...zeros, 0, 0], [1n, ...zeros, MAX, MAX])).toThrow(RangeError);
    expect(sums([0, 0, ...zeros, 1], [MAX, MAX, ...zeros, 1n])).toEqual([2 * MAX, 1]);
    expect(sums([0, 0, ...zeros, 0], [MAX, 2n, ...zeros, -MAX])).toEqual([2]);
  });
});

describe('merged states', () => {
  const STATES = { sum: Sum, average: Average, min: Best, max: Best, variance: Variance, standardDeviation: Variance };

  it.each(CASES)('%s of %o, cut anywhere', async (name, values, expected, q = 0.5) => {
    const stateOf = (part) => {
      const state = name in STATES ? new STATES[name](name) : new Quantile(name, q);
      state.start(2);
      for (const value of part) state.update(1, value, 0);
      return state;
    };
    for (let cut = 0; cut <= values.length; cut++) {
      const merged = () => {
        const state = stateOf(values.slice(0, cut));
        state.merge(1, stateOf(values.slice(cut)), 1);
        return state.finish(1);
      };
      await check(merged, expected, `cut at ${cut}`);
    }
  });
});
