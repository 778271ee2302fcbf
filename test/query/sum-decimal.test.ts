import Big from 'big.js';
import { Decimal128 } from 'bson';
import Decimal from 'decimal.js';
import fc from 'fast-check';
import { from } from 'hashlinq';
import { fromAsync } from 'hashlinq/async';
import { describe, expect, it } from 'vitest';
import { slowly } from '../async/support.js';
import recorded from '../conformance/fixtures/decimals.json' with { type: 'json' };
import { askDuckDb } from '../support/duckdb.js';
import { describeEngines } from '../support/engines.js';

const self = (item) => item;
const PLACES = {
  terminal: (values) => from(values).sumDecimal(),
  selector: (values) => from(values.keys()).sumDecimal((i) => values[i]),
  summarize: (values) => from(values).summarize((g) => ({ total: g.sumDecimal() })).total,
  'one group among others': (values) =>
    from(
      values.flatMap((value) => [
        [1, '7.125'],
        [2, value],
      ]),
    )
      .append([2, null])
      .summarizeBy(
        ([key]) => key,
        (g) => ({ total: g.sumDecimal(([, value]) => value) }),
      )
      .last().total,
};

describe.each(Object.entries(PLACES))('sumDecimal as %s', (_, sum) => {
  it.each([
    [[], '0'],
    [[null, undefined], '0'],
    [['1.10', '2'], '3.10'],
    [['2', '1.10', null, '0.005'], '3.105'],
    [[0.1, 0.2], '0.3'],
    [['-0.00', -0], '0.00'],
    [['-1.50', '1.25'], '-0.25'],
    [['+1', '.5', '2.', '007'], '10.5'],
    [[1e21, 1e-7, 5n], '1000000000000000000005.0000001'],
    [['1.50E+1', '1e2', '25e-3'], '115.025'],
    [['9007199254740991', '1', '1'], '9007199254740993'],
    [['9007199254740993', '-9007199254740992'], '1'],
    [['900719925474099', '0.01', '0.001'], '900719925474099.011'],
    [['1e-400', '1'], `1.${'0'.repeat(399)}1`],
    [
      [new Decimal('0.1'), new Big('1e30'), Decimal128.fromString('0.20'), new Decimal('1e-9')],
      '1000000000000000000000000000000.300000001',
    ],
    [['9'.repeat(1000)], '9'.repeat(1000)],
  ])('case %#', (values, expected) => {
    expect(sum(values)).toBe(expected);
  });

  it.each(
    [
      '',
      ' 1',
      '1,50',
      '-',
      '.',
      '-.',
      '1.2.3',
      '1e',
      '--1',
      '0x10',
      'NaN',
      '1_000',
      '\u0661',
      NaN,
      Infinity,
      true,
      [1],
      {},
      new Date(0),
      Object.create(null),
      Symbol('1'),
    ].map((value) => [value]),
  )('refuses case %#', (value) => {
    expect(() => sum(['1', value])).toThrow(TypeError);
    expect(() => sum(['1', value])).toThrow(/^sumDecimal: value \d must be a decimal such as "-1.50", but is ./);
  });

  it('shows the value, and refuses more than 1,000 digits', () => {
    expect(() => sum(['1,50'])).toThrow('but is "1,50"');
    for (const value of ['1e1000', '1e-1001', '1'.repeat(1001), 10n ** 1000n, `1e${'9'.repeat(400)}`]) {
      expect(() => sum([value])).toThrow(RangeError);
    }
  });

  it(".NET's decimal gives the same text", () => {
    expect(recorded.length).toBeGreaterThan(100);
    for (const [values, expected] of recorded) expect(sum(values)).toBe(expected);
  });
});

describeEngines('sumDecimal by key', () => {
  it('agrees with DuckDB', async () => {
    const amount = fc.bigInt(-(10n ** 19n), 10n ** 19n).map((units) => new Big(`${units}e-4`).toFixed(4));
    const small = fc.integer({ min: -9999, max: 9999 }).map((cents) => (cents / 100).toFixed(4));
    const rows = fc.sample(fc.record({ k: fc.nat(200), v: fc.option(fc.oneof(amount, small, small)) }), {
      seed: 21,
      numRuns: 5000,
    });
    const [expected] = await askDuckDb(
      { r: [{ k: 'DOUBLE', v: 'VARCHAR' }, rows] },
      "SELECT k, coalesce(sum(v::DECIMAL(38, 4))::VARCHAR, '0') FROM r GROUP BY k ORDER BY min(i)",
    );
    const totals = from(rows).summarizeBy(
      (r) => r.k,
      (g) => ({ total: g.sumDecimal((r) => r.v) }),
    );
    expect(totals.select(Object.values).toArray()).toEqual(expected);
  });
});

it('is in the async entry, and refuses promises', async () => {
  expect(await fromAsync(slowly(['1.10', '2'])).sumDecimal()).toBe('3.10');
  expect(() => from([1]).sumDecimal((n) => Promise.resolve(n))).toThrow(/returns a promise/);
});

it.each(['1.10', new Decimal(1)])('sum names it for %o', (value) => {
  expect(() => from([value]).sum()).toThrow(/use sumDecimal/);
  expect(() => from([value]).summarize((g) => ({ total: g.sum(self) }))).toThrow(/use sumDecimal/);
});
