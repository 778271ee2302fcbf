import * as arrow from 'apache-arrow';
import { StringComparer } from 'hashlinq';
import { gather, groupIds, groupMax, joinIndices, sortIndices } from 'hashlinq/columns';
import { afterEach, expect, it, vi } from 'vitest';
import { Page } from '../../src/columnar/storage/page.js';
import { describeEngines } from '../support/engines.js';
import { chunked, usesPlainSteps } from './support.js';

const vector = (type, props) => arrow.makeVector(arrow.makeData({ type, ...props }));
const matchesOf = (left, right, comparer) => [...joinIndices(left, right, { kind: 'left', comparer }).right];
const everyRow = (column) => gather(column, [...Array(column.length).keys()]);

afterEach(() => vi.restoreAllMocks());

describeEngines('Arrow vectors', (engine) => {
  it('are read from their buffers, and text makes no string a row in the kernel', () => {
    const names = Array.from({ length: 9000 }, (_, n) => (n < 5000 ? `name ${n}` : `näme ${n}`));
    const lower = chunked(names, new arrow.Utf8());
    const upper = chunked(names.map((name) => name.toUpperCase()).reverse(), new arrow.LargeUtf8());
    const gets = [lower, upper].map((column) => vi.spyOn(column, 'get'));
    const strings = vi.spyOn(Page.prototype, 'read');
    const run = () =>
      expect(matchesOf(lower, upper, StringComparer.ordinalIgnoreCase)).toEqual([...names.keys()].reverse());
    expect(usesPlainSteps(run)).toBe(engine === 'js');
    expect(strings.mock.calls.length > 0).toBe(engine === 'js');
    for (const get of gets) expect(get).not.toHaveBeenCalled();
  });

  it('survive a round trip through IPC, with its padding and its growing dictionaries', () => {
    const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8());
    const cities = ['b', 'a', null, 'b', 'c', 'a', 'd'];
    const batches = [...arrow.builderThroughIterable({ type, nullValues: [null], highWaterMark: 3 })(cities)];
    const table = new arrow.Table({
      city: batches[0].concat(...batches.slice(1)),
      plain: arrow.vectorFromArray(cities, new arrow.Utf8()),
      rank: arrow.vectorFromArray([2, 1, null, 2, 3, 1, 4], new arrow.Int8()),
    });
    const read = arrow.tableFromIPC(arrow.tableToIPC(table));
    for (const name of ['city', 'plain', 'rank']) {
      expect([...groupIds(read.getChild(name)).ids]).toEqual([0, 1, 2, 0, 3, 1, 4]);
      expect([...sortIndices(read.getChild(name))]).toEqual([2, 1, 5, 0, 3, 4, 6]);
    }
  });

  it('follow the values of a dictionary, which may repeat, be null or go unused', () => {
    const dictionary = arrow.vectorFromArray(['unused', 'a', null, 'a'], new arrow.Utf8());
    const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int64());
    const column = vector(type, { length: 3, data: BigInt64Array.of(3n, 2n, 1n), dictionary });
    expect(groupIds(column)).toEqual({ ids: Int32Array.of(0, 1, 0), firstRows: Int32Array.of(0, 1) });
    expect(matchesOf(['unused', null, 'a'], column)).toEqual([-1, -1, 0, 2]);
  });

  it('ignore what lies under a null', () => {
    const props = { length: 3, data: Int32Array.of(9, 5, 1), nullBitmap: Uint8Array.of(0b010), nullCount: 2 };
    const column = vector(new arrow.Int32(), props);
    expect(matchesOf([9, 5], column)).toEqual([-1, 1]);
    expect([...sortIndices(column)]).toEqual([0, 2, 1]);
    expect([...groupMax(groupIds([0, 0, 0]), column)]).toEqual([5]);
  });

  it('replace invalid UTF-8 row by row, and keep a byte order mark', () => {
    const data = Uint8Array.of(0xc3, 0xa9, 0xef, 0xbb, 0xbf, 0x61);
    const column = vector(new arrow.Utf8(), { length: 3, data, valueOffsets: Int32Array.of(0, 1, 2, 6) });
    expect(matchesOf(column, ['é', '\ufffd', 'a', '\ufeffa'])).toEqual([1, 1, 3]);
  });

  it('take strings too long for one block', () => {
    const long = 'x'.repeat(3_000_000);
    const column = arrow.vectorFromArray([long, `${long}y`, long], new arrow.Utf8());
    expect([...groupIds(column).ids]).toEqual([0, 1, 0]);
  });

  const day = 86_400_000;
  const instants = [day * 20_000, null, -day, 0];
  const types = [
    new arrow.DateDay(),
    new arrow.DateMillisecond(),
    new arrow.TimestampSecond(),
    new arrow.TimestampMicrosecond(),
    new arrow.TimestampNanosecond(),
  ];

  it.each(types)('compare instants of any two forms (%#)', (type) => {
    const column = chunked(instants, type);
    const others = types.map((other) => chunked(instants, other));
    for (const other of [...others, instants, instants.map((time) => (time === null ? null : new Date(time)))]) {
      expect(matchesOf(column, other)).toEqual([0, -1, 2, 3]);
      expect(matchesOf(other, column)).toEqual([0, -1, 2, 3]);
    }
    expect([...sortIndices(column)]).toEqual([1, 2, 3, 0]);
    expect(everyRow(column)).toEqual(instants);
    expect([...groupMax(groupIds([0, 0, 0, 0]), column)]).toEqual([instants[0]]);
  });

  it('keep neighbouring nanoseconds apart', () => {
    const now = 1_700_000_000_000_000_000n;
    const nanos = vector(new arrow.TimestampNanosecond(), { length: 2, data: BigInt64Array.of(now + 1n, now) });
    const seconds = vector(new arrow.TimestampSecond(), { length: 1, data: BigInt64Array.of(1_700_000_000n) });
    expect([...groupIds(nanos).ids]).toEqual([0, 1]);
    expect([...sortIndices(nanos)]).toEqual([1, 0]);
    expect(matchesOf(nanos, seconds)).toEqual([-1, 0]);
    expect(matchesOf(nanos, [new Date(1_700_000_000_000)])).toEqual([-1, 0]);
  });

  it('include half floats and the null type', () => {
    const halves = vector(new arrow.Float16(), {
      length: 6,
      data: Uint16Array.of(0x3c00, 0xc100, 1, 0x7c00, 0x7e00, 0),
    });
    expect(everyRow(halves)).toEqual([1, -2.5, 2 ** -24, Infinity, Number.NaN, 0]);
    const nulls = arrow.vectorFromArray([null, null], new arrow.Null());
    expect([...groupIds(nulls).ids]).toEqual([0, 0]);
    expect(matchesOf(nulls, nulls)).toEqual([-1, -1]);
  });

  it('name a type that is not supported', () => {
    const structs = arrow.vectorFromArray([{ n: 1 }]);
    expect(() => groupIds([[1], structs])).toThrow(
      /groupIds: keys\[1\] has the Arrow type Struct, which is not supported/,
    );
  });
});
