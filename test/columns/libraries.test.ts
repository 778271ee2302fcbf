import * as flechette from '@uwdata/flechette';
import * as arrow from 'apache-arrow';
import * as arrow15 from 'apache-arrow-15';
import { gather, groupIds, groupMax, groupSum, joinIndices, sortIndices } from 'hashlinq/columns';
import { afterEach, expect, it, vi } from 'vitest';
import { Page } from '../../src/columnar/storage/page.js';
import { describeEngines } from '../support/engines.js';

const idsOf = (keys) => [...groupIds(keys).ids];
const matchesOf = (left, right) => [...joinIndices(left, right, { kind: 'left' }).right];
const everyRow = (column) => gather(column, [...Array(column.length).keys()]);
const bytes = (text) => new TextEncoder().encode(text);

/** Each library reads what Flechette has written, in batches of three rows. */
const READERS = {
  'apache-arrow': (ipc) => arrow.tableFromIPC(ipc),
  'apache-arrow 15': (ipc) => arrow15.tableFromIPC(ipc),
  Flechette: (ipc) => flechette.tableFromIPC(ipc),
  'Flechette with options': (ipc) =>
    flechette.tableFromIPC(ipc, { useBigInt: true, useDate: true, useDecimalInt: true }),
};
function columnOf(read, values, type) {
  const table = flechette.tableFromArrays({ c: values }, { types: { c: type }, maxBatchRows: 3 });
  return read(flechette.tableToIPC(table, { format: 'stream' })).getChild('c');
}

const { TimeUnit } = flechette;
const DAY = 86_400_000;
const LONG = 'a value of more than fifteen bytes';
const INSTANTS = [-DAY, 0, 20_000 * DAY];
/** Three values in ascending order. */
const TYPES = {
  int16: [flechette.int16(), [-5, 0, 300]],
  uint32: [flechette.uint32(), [0, 7, 2 ** 32 - 1]],
  int64: [flechette.int64(), [-(2n ** 40n), 1n, 2n ** 50n]],
  float16: [flechette.float16(), [-2.5, 0, 1]],
  float64: [flechette.float64(), [-0.1, 2, 1e300]],
  utf8: [flechette.utf8(), ['', LONG, 'é']],
  largeUtf8: [flechette.largeUtf8(), ['', LONG, 'é']],
  dictionary: [flechette.dictionary(flechette.utf8()), ['a', 'b', 'c']],
  binary: [flechette.binary(), ['', LONG, 'é'].map(bytes)],
  largeBinary: [flechette.largeBinary(), ['a', 'a\0', 'b'].map(bytes)],
  uuid: [flechette.fixedSizeBinary(16), ['0123456789abcdeA', '0123456789abcdeB', 'x123456789abcdeA'].map(bytes)],
  decimal128: [flechette.decimal(20, 2), [-12.5, 0.25, 3]],
  decimal256: [flechette.decimal(40, 3, 256), [-12.5, 0.25, 3]],
  dateDay: [flechette.dateDay(), INSTANTS],
  dateMillisecond: [flechette.dateMillisecond(), INSTANTS],
  seconds: [flechette.timestamp(TimeUnit.SECOND), INSTANTS],
  milliseconds: [flechette.timestamp(TimeUnit.MILLISECOND), INSTANTS],
  microseconds: [flechette.timestamp(TimeUnit.MICROSECOND), INSTANTS],
  nanoseconds: [flechette.timestamp(TimeUnit.NANOSECOND), INSTANTS],
};

afterEach(() => vi.restoreAllMocks());

describeEngines('the columns of each library', () => {
  const cases = Object.keys(READERS).flatMap((library) => Object.keys(TYPES).map((type) => [library, type]));

  it.each(cases)('%s: %s', (library, name) => {
    const [type, [low, middle, high]] = TYPES[name];
    const column = columnOf(READERS[library], [high, null, low, middle, low, null, high], type);
    expect(idsOf(column)).toEqual([0, 1, 2, 3, 2, 1, 0]);
    expect([...sortIndices(column)]).toEqual([1, 5, 2, 4, 3, 0, 6]);
    expect(matchesOf(column, [[low, middle, high]])).toEqual([2, -1, 0, 1, 0, -1, 2]);
    expect(matchesOf([[middle, null]], column)).toEqual([3, -1]);
    if (/^(number|bigint)$/.test(typeof low)) {
      expect([...groupMax(groupIds([0, 0, 1, 1, 1, 2, 0]), column)]).toEqual([
        Number(high),
        Number(middle),
        Number.NaN,
      ]);
    }
    const own = [...Array(7).keys()].map((row) => column.get(row));
    // apache-arrow 15 alone makes a `Date` of some instants.
    const plain = library === 'apache-arrow 15' ? own.map((value) => (value instanceof Date ? +value : value)) : own;
    expect(everyRow(column)).toEqual(
      low === -DAY && library === 'apache-arrow 15' ? [high, null, low, middle, low, null, high] : plain,
    );
  });

  it.each(Object.keys(READERS))('%s: booleans and the null type', (library) => {
    expect(idsOf(columnOf(READERS[library], [true, null, false, true], flechette.bool()))).toEqual([0, 1, 2, 0]);
    expect(idsOf(columnOf(READERS[library], [null, null], flechette.nullType()))).toEqual([0, 0]);
  });

  it('include those that Flechette builds, and its views', () => {
    const names = ['b', null, LONG, 'b'];
    expect(idsOf(flechette.columnFromArray(names))).toEqual([0, 1, 2, 0]);
    expect(idsOf(flechette.columnFromArray(BigInt64Array.of(4n, 5n, 4n), undefined, { maxBatchRows: 2 }))).toEqual([
      0, 1, 0,
    ]);
    const views = new arrow.Table({
      text: arrow.vectorFromArray(names, new arrow.Utf8View()),
      binary: arrow.vectorFromArray(
        names.map((name) => name && bytes(name)),
        new arrow.BinaryView(),
      ),
    });
    for (const table of [views, flechette.tableFromIPC(arrow.tableToIPC(views))]) {
      expect(matchesOf([LONG, bytes(LONG)], table.getChild('text'))).toEqual([2, -1]);
      expect(matchesOf([LONG, bytes(LONG)], table.getChild('binary'))).toEqual([-1, 2]);
    }
  });

  it('include a slice of the timestamps of apache-arrow 15', () => {
    const times = [1_700_000_000_000, 1_700_000_000_001, 5, 1_700_000_000_001];
    const column = arrow15.vectorFromArray(times, new arrow15.TimestampMillisecond()).slice(1);
    expect(everyRow(column)).toEqual(times.slice(1));
    expect(matchesOf(column, [new Date(5), new Date(times[1])])).toEqual([1, 0, 1]);
  });

  it.each([
    ['apache-arrow', arrow],
    ['apache-arrow 15', arrow15],
  ])('keep the rows that %s pads with nulls', (_, library) => {
    const short = {
      ints: library.makeVector(Int32Array.of(1, 2)),
      longs: library.makeVector(BigInt64Array.of(1n, 2n)),
      text: library.vectorFromArray(['a', 'b'], new library.Utf8()),
      coded: library.vectorFromArray(['a', 'b']),
      flags: library.vectorFromArray([false, true]),
    };
    const long = library.makeVector(new Int32Array(100));
    const batch = new library.RecordBatch(
      Object.fromEntries(Object.entries({ long, ...short }).map(([name, { data }]) => [name, data[0]])),
    );
    for (const table of [new library.Table({ long, ...short }), new library.Table(batch)]) {
      for (const name of Object.keys(short)) {
        const column = table.getChild(name);
        const nulls = Array(98).fill(null);
        expect(idsOf(column)).toEqual([0, 1, ...nulls.map(() => 2)]);
        expect(idsOf(column.slice(1, 50))).toEqual([0, ...Array(48).fill(1)]);
        expect(everyRow(column)).toEqual([...short[name], ...nulls]);
        expect([...sortIndices(column)].slice(-3)).toEqual([99, 0, 1]);
      }
    }
    const table = library.tableFromArrays({ key: Int32Array.of(7, 7, 8), value: Float64Array.of(1.5) });
    expect([...groupSum(groupIds(table.getChild('key')), table.getChild('value'))]).toEqual([1.5, 0]);
  });

  it.each(['apache-arrow', 'Flechette'])('share one reading of a dictionary that grows, in %s', (library) => {
    const names = Array.from({ length: 2000 }, (_, row) => `name ${row % 7 === 0 ? 0 : row}`);
    const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32());
    const [first, ...rest] = arrow.builderThroughIterable({ type, highWaterMark: 10 })(names);
    const column = READERS[library](arrow.tableToIPC(new arrow.Table({ c: first.concat(...rest) }))).getChild('c');
    expect(new Set(column.data.map((chunk) => chunk.dictionary.length)).size).toBe(200);
    const reads = vi.spyOn(Page.prototype, 'spansOf');
    const [ids, order] = [idsOf(column), sortIndices(column)];
    const entriesRead = reads.mock.calls.reduce((sum, [start, end]) => sum + end - start, 0);
    expect([ids, order]).toEqual([idsOf(names), sortIndices(names)]);
    expect(entriesRead).toBeLessThanOrEqual(names.length * 2);
  });

  it('do not include a look-alike', () => {
    class Series {
      length = 2;
      type = { typeId: 2 };
      data = [{ length: 2, values: Int32Array.of(1, 1), mask: [true, false] }];
      get = () => 1;
    }
    expect(() => groupIds(new Series())).toThrow(/keys is an instance of Series, which looks like an Arrow vector/);
    expect(() => gather(new Series(), [0])).toThrow(/gather: column is an instance of Series/);
    expect(() => groupIds(flechette.columnFromArray([[1]], flechette.list(flechette.int8())))).toThrow(/type List,/);
  });

  it('are refused if their buffers contradict them', () => {
    const ints = arrow.makeVector(arrow.makeData({ type: new arrow.Int32(), length: 3, data: Int32Array.of(1) }));
    expect(() => groupIds(ints)).toThrow(/keys has a chunk of 3 rows, whose buffers hold 1/);
    const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8());
    const dictionary = arrow.vectorFromArray(['a'], new arrow.Utf8());
    const coded = arrow.makeVector(arrow.makeData({ type, length: 2, data: Int8Array.of(0, 9), dictionary }));
    expect(() => groupIds(coded)).toThrow(/entry 9 of a dictionary of 1/);
  });
});

describeEngines('decimals', () => {
  function decimals(unscaled, scale) {
    const halves = BigUint64Array.from(unscaled.flatMap((value) => [value, value >> 64n]));
    const props = { type: new arrow.Decimal(scale, 38), length: unscaled.length, data: new Uint32Array(halves.buffer) };
    return arrow.makeVector(arrow.makeData(props));
  }
  const huge = 12345678901234567890123456789n;

  it('compare by value, across scales and with other numbers', () => {
    const cents = decimals([10n, -700n, huge, huge + 1n, 2n ** 62n * 100n + 100n], 2);
    expect(idsOf(cents)).toEqual([0, 1, 2, 3, 4]);
    expect([...sortIndices(cents)]).toEqual([1, 0, 4, 2, 3]);
    expect(matchesOf(cents, decimals([(huge + 1n) * 10n ** 8n, 10n ** 9n], 10))).toEqual([1, -1, -1, 0, -1]);
    expect(matchesOf(cents, [-7n, 0.1, 2n ** 62n + 1n, Number(huge) / 100])).toEqual([1, 0, -1, -1, 2]);
    expect(matchesOf(decimals([10n ** 29n, 10n ** 29n + 1n], 30), [0.1])).toEqual([0, -1]);
    expect(matchesOf(decimals([3n], -2), Int32Array.of(3, 300))).toEqual([1]);
  });

  it('are summed as numbers, unless that would round one', () => {
    expect([...groupSum(groupIds([0, 0]), decimals([150n, -25n], 2))]).toEqual([1.25]);
    expect(() => groupSum(groupIds([0]), decimals([huge], 2))).toThrow(
      /values\[0\] must be a decimal whose digits.*567\.89/,
    );
  });

  it('are values when they come in an array', () => {
    expect(idsOf([...decimals([5n, 6n, 5n], 0)])).toEqual([0, 1, 0]);
  });
});

describeEngines('a list of arrays', () => {
  it('is one column if they are Buffers', () => {
    expect(idsOf([Buffer.from('ab'), Buffer.from('cd'), Buffer.from('ab')])).toEqual([0, 1, 0]);
    expect(idsOf([Buffer.from('aab')])).toEqual([0]);
    expect(matchesOf([Buffer.from('ab'), bytes('c')], [Buffer.from('c')])).toEqual([-1, 0]);
  });

  it('is refused if no key would have so many', () => {
    const pairs = Array.from({ length: 65 }, (_, row) => [row % 2, 0]);
    expect(() => idsOf(pairs)).toThrow(/a list of 65 arrays.*\[column\]/);
    expect(() => idsOf(pairs.map((pair) => Uint8Array.from(pair)))).toThrow(/\[column\]/);
    expect(idsOf([pairs])).toEqual(pairs.map(([parity]) => parity));
    expect(idsOf(pairs.slice(1))).toEqual([0, 1]);
  });

  it('may have a Buffer as one of its columns', () => {
    expect(idsOf([Buffer.from('aab'), Int32Array.of(1, 1, 1)])).toEqual([0, 0, 1]);
  });
});
