import * as flechette from '@uwdata/flechette';
import * as arrow from 'apache-arrow';
import { Bag, from, HashSet, SortedSet, StringComparer } from 'hashlinq';
import { constant, gather, joinIndices, table } from 'hashlinq/columns';
import { expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';

const column = (query, name = 'x') => query.toArray().map((row) => row[name]);
const instants = (Type, ...ticks) =>
  arrow.makeVector(arrow.makeData({ type: new Type(), length: ticks.length, data: BigInt64Array.from(ticks) }));

describeEngines('obvious code on tables', () => {
  const left = [
    { id: 1, a: 'l1', tags: ['x'] },
    { id: 2, a: 'l2', tags: ['y'] },
  ];
  const right = [
    { id: 2, a: null, b: 5, tags: ['z'] },
    { id: 3, a: 'r3', b: 6, tags: null },
  ];

  it.each(['join', 'leftJoin', 'rightJoin', 'fullJoin'])('spreads the sides of a %s as from does', (method) => {
    for (const result of [
      (l, r) => ({ ...l, ...r }),
      (l, r) => ({ ...r, ...l }),
      (l, r, plain) => ({ b: plain(0), ...l, ...r }),
      (l, r) => ({ id: { ...l, ...r }.id }),
    ]) {
      const keys = [(l) => l.id, (r) => r.id];
      const rows = table(left)
        [method](table(right), ...keys, (l, r) => result(l, r, constant))
        .toArray();
      const blank = Object.fromEntries(Object.keys(rows[0]).map((name) => [name, null]));
      expect(rows).toEqual(
        from(left)
          [method](right, ...keys, (l, r) => ({ ...blank, ...result(l, r, Number) }))
          .toArray(),
      );
    }
  });

  it('refuses a name that a source with a schema lacks', () => {
    const source = arrow.tableFromArrays({ amount: Int32Array.of(1), 'n\u00a0o': Int32Array.of(1) });
    const sources = [
      source,
      source.batches,
      flechette.tableFromIPC(arrow.tableToIPC(source)),
      table(source),
      { amount: [1], 'n\u00a0o': [1] },
    ];
    for (const each of sources) {
      expect(() => table(each, ['amuont'])).toThrow('there is no column "amuont". The columns are amount, "n\\u00a0o"');
    }
  });

  it.each([
    ['Amount', '"Amount"'],
    [' amount', '" amount"'],
    ['\ufeffamount', '"\\ufeffamount"'],
  ])('refuses a name that differs from the field %j only slightly', (field, shown) => {
    const records = [{ id: 1 }, { id: 2, [field]: 5 }];
    for (const each of [records, records.values()]) {
      expect(() => table(each, ['id', 'amount'])).toThrow(`no record has the field "amount", but some have ${shown}`);
    }
    expect(column(table([...records, { amount: 7 }], ['amount']), 'amount')).toEqual([null, null, 7]);
  });

  it('searches a collection by its own comparer, as it was at the call', () => {
    const rows = table({ x: ['x', 'y', null, 'X'] });
    const byLetter = (a, b) => a.toLowerCase().localeCompare(b.toLowerCase());
    const { ordinalIgnoreCase } = StringComparer;
    for (const set of [
      new HashSet(['X'], ordinalIgnoreCase),
      new Bag(['X'], ordinalIgnoreCase),
      new SortedSet(['a', 'X', 'z'], byLetter),
    ]) {
      const query = rows.select((r) => ({ x: r.x.isIn(set) }));
      set.add('y');
      expect(column(query)).toEqual([true, false, null, true]);
    }
  });

  it.each([
    [arrow.TimestampMicrosecond, 1_700_000_000_000_001n],
    [arrow.TimestampNanosecond, 1_700_000_000_000_000_001n],
    [arrow.TimestampNanosecond, -1_700_000_000_000_000_003n],
  ])('takes a date that came out for its exact instant', (Type, tick) => {
    const at = instants(Type, tick, tick + 1n);
    const rows = table({ at });
    const { last } = rows.summarize((g) => ({ last: g.max((r) => r.at) }));
    const counts = [(r) => r.at.eq(last), (r) => r.at.lt(last), (r) => r.at.gt(last), (r) => r.at.isIn([last])];
    expect(counts.map((condition) => rows.count(condition))).toEqual([1, 1, 0, 1]);
    expect(rows.count((r) => r.at.map((date) => date).eq(r.at))).toBe(2);
    expect(
      table(rows.toArray())
        .semiJoin(
          rows,
          (a) => a.at,
          (b) => b.at,
        )
        .distinct()
        .count(),
    ).toBe(2);
    expect(last).toStrictEqual(new Date(last.getTime()));
    last.setTime(0);
    expect(rows.count((r) => r.at.eq(last))).toBe(0);
  });

  it('joins such a date to its row of a column', () => {
    const at = instants(arrow.TimestampMicrosecond, 1_700_000_000_000_001n, 1_700_000_000_000_002n);
    expect([...joinIndices(column(table({ x: at })).reverse(), at).right]).toEqual([1, 0]);
  });

  it('gives arrays whose buffers hold just their rows', () => {
    const x = Int32Array.from({ length: 10_000 }, (_, row) => row);
    const columns = table({ x, big: BigInt64Array.from(x, BigInt) })
      .where((r) => r.x.lt(9000))
      .toColumns();
    expect([columns.x.buffer.byteLength, columns.big.buffer.byteLength]).toEqual([72_000, 72_000]);
  });

  it('gives any column of a table of no records', () => {
    const columns = table([])
      .orderBy((r) => r.day)
      .toColumns();
    expect([columns.day, columns.other, structuredClone(columns)]).toEqual([[], [], {}]);
  });

  it('takes no inherited method for a column, and asks a document for its data', () => {
    const methods = { toJSON: () => ({ n: 'old' }), save() {} };
    const plain = Object.assign(Object.create(methods), { n: 1 });
    const document = Object.assign(Object.create({ ...methods, db: {}, toObject: () => ({ n: 2 }) }), {
      _doc: { n: 2 },
    });
    const query = table([plain, document]).select((r) => ({ ...r, n: r.n.times(10) }));
    expect(JSON.stringify(query.toArray())).toBe('[{"n":10},{"n":20}]');
  });

  it('reads the rows of a reader or a list of Arrow batches', () => {
    const whole = arrow
      .tableFromArrays({ x: Int32Array.of(1, 2) })
      .concat(arrow.tableFromArrays({ x: Int32Array.of(3) }));
    for (const source of [whole.batches, arrow.RecordBatchReader.from(arrow.tableToIPC(whole)), [whole]]) {
      expect(column(table(source))).toEqual([1, 2, 3]);
    }
    expect(() => table([whole, { x: 1 }])).toThrow(/batch 1 must be an Arrow batch/);
  });

  it('averages and sums bigints of any size', () => {
    const summary = (x, name) => table({ x }).summarize((g) => ({ x: g[name]((r) => r.x) })).x;
    expect(summary([18_000_000_000_000_000_000n, 10n], 'average')).toBe(9e18);
    expect(summary([2n ** 70n, 1n - 2n ** 70n], 'sum')).toBe(1n);
    expect(() => summary([2n ** 70n], 'sum')).toThrow(/the sum of x does not fit/);
  });

  it('says which side of a join holds what', () => {
    expect(() =>
      table([{ id: 'a' }]).leftJoin(
        table([{ id: 1 }]),
        (l) => l.id,
        (r) => r.id,
        (l) => l,
      ),
    ).toThrow('leftJoin: id in the outer table holds strings, but id in the inner table holds numbers');
  });

  it.each([64, 128, 256])('adds gathered decimals of %i bits', (bits) => {
    const longs = [12345n, -250n].flatMap((units) =>
      Array.from({ length: bits / 64 }, (_, i) => units >> BigInt(i * 64)),
    );
    const data = new Uint32Array(BigInt64Array.from(longs).buffer);
    const vector = arrow.makeVector(arrow.makeData({ type: new arrow.Decimal(2, 18, bits), length: 2, data }));
    expect(from(gather(vector, [0, 1])).sumDecimal()).toBe('120.95');
  });
});

it('refuses a long text that is no decimal', () => {
  // A pattern that backtracks would need hours.
  expect(() => from([`${'1'.repeat(5_000_000)}x`]).sumDecimal()).toThrow(/must be a decimal/);
});
