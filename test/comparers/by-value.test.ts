import { createRequire } from 'node:module';
import { runInNewContext } from 'node:vm';
import { Temporal as Reference } from '@js-temporal/polyfill';
import * as arrow from 'apache-arrow';
import * as arrow15 from 'apache-arrow-15';
import Big from 'big.js';
import BigNumber from 'bignumber.js';
import * as bson from 'bson';
import dayjs from 'dayjs';
import Decimal from 'decimal.js';
import fc from 'fast-check';
import * as hashlinq from 'hashlinq';
import { DateTime, Duration, Interval } from 'luxon';
import moment from 'moment';
import { Temporal as Compact } from 'temporal-polyfill';
import { describe, expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';
import { anyKeyOrNull } from '../support/keys.js';

const { Bag, Dictionary, DisjointSet, EqualityComparer, from, HashSet, List, MultiDictionary, Queue } = hashlinq;
const { byValue } = EqualityComparer;
const requiredBson = createRequire(import.meta.url)('bson');
const ID = '0123456789abcdef01234567';
const UUID = '00112233-4455-4677-8899-aabbccddeeff';
const bytes = (...values) => new Uint8Array(values);
const mapOf = (fields) => new Map(Object.entries(fields));
const after = (value, use) => {
  use(value);
  return value;
};

const pointClass = () =>
  class Point {
    constructor(readonly x) {}
  };
const [Point, Namesake] = [pointClass(), pointClass()];
const unit = Symbol('unit');

class Secret {
  readonly #value;
  constructor(value) {
    this.#value = value;
  }
  reveal() {
    return this.#value;
  }
}
class Told extends Secret {
  toJSON() {
    return this.reveal();
  }
}
class Silent extends Point {
  toJSON() {
    return null;
  }
}
class Rounded extends Point {
  toJSON() {
    return Math.round(this.x);
  }
  equals(other) {
    return this.x === other.x;
  }
}

function arrowValues({ tableFromArrays, vectorFromArray, Map_, Field, Struct, Int32 }) {
  const table = (...n) => tableFromArrays({ n: Int32Array.from(n), s: n.map(String) });
  const entry = new Struct([new Field('key', new Int32()), new Field('value', new Int32())]);
  const map = (...keys) =>
    vectorFromArray([new Map(keys.map((key) => [key, 0]))], new Map_(new Field('entries', entry))).get(0);
  return [
    [table(1, 2).get(1), table(2).get(0)],
    [table(1, 2).get(0)],
    [{ n: 1, s: '1' }],
    [table(0, 1, 2).getChild('n').slice(1), vectorFromArray([1, 2], new Int32())],
    [vectorFromArray([2, 1], new Int32())],
    [vectorFromArray(['1', '2']), table(1, 2).getChild('s')],
    [table(0, 1, 2).slice(1), table(1).concat(table(2))],
    [table(1, 3)],
    [map(1, 2), map(2, 1)],
    [map(1, 3)],
  ];
}

const TEMPORALS = [Reference, Compact, globalThis.Temporal].filter(Boolean);
const temporal = (type, text) => TEMPORALS.map((each) => each[type].from(text));

// In each family, the values of one row are equal, and those of different rows are not.
const FAMILIES = {
  bson: () => [
    [new bson.ObjectId(ID), new bson.ObjectId(ID.toUpperCase()), new requiredBson.ObjectId(ID)],
    [new bson.ObjectId()],
    [ID],
    [bson.Long.fromInt(1), bson.Long.fromString('1', true)],
    [bson.Long.fromString('9007199254740993')],
    [bson.Long.fromString('9007199254740992')],
    [bson.Long.fromInt(-1)],
    [bson.Long.MAX_UNSIGNED_VALUE],
    [new bson.Timestamp({ t: 0, i: 1 }), new bson.Timestamp(1n)],
    [new bson.Timestamp({ t: 1, i: 0 })],
    [bson.Decimal128.fromString('1'), bson.Decimal128.fromString('1')],
    [bson.Decimal128.fromString('1.1')],
    [new bson.Binary(bytes(1)), after(new bson.Binary(), (binary) => binary.put(1))],
    [new bson.Binary(bytes(1), 128)],
    [new bson.Binary(bytes(2))],
    [new bson.UUID(UUID), new bson.UUID(UUID).toBinary()],
    [new bson.UUID()],
    [new bson.Double(1), new bson.Double(1)],
    [new bson.Double(Number.NaN), new bson.Double(Number.NaN)],
    [new bson.Double(Infinity)],
    [new bson.Int32(1), new bson.Int32('1')],
    [1],
    [new bson.BSONRegExp('a', 'im'), new bson.BSONRegExp('a', 'mi')],
    [new bson.BSONRegExp('a')],
    [new bson.BSONSymbol('a'), new bson.BSONSymbol('a')],
    [new bson.Code('a', { n: 1 }), new bson.Code('a', { n: 1 })],
    [new bson.Code('a')],
    [new bson.DBRef('c', new bson.ObjectId(ID)), new bson.DBRef('c', new bson.ObjectId(ID))],
    [new bson.DBRef('c', new bson.ObjectId(ID), 'db')],
    [new bson.MinKey(), new bson.MinKey()],
    [new bson.MaxKey(), new bson.MaxKey()],
  ],
  decimals: () => [
    ...[Decimal, Big, BigNumber].flatMap((Type) => [
      [new Type('1.50'), new Type(3).div(2)],
      [new Type('1.500000000000000000000000000001')],
      [new Type('0'), new Type('-0')],
    ]),
    [new Decimal(1000), new (Decimal.clone({ toExpPos: 2 }))(1000)],
    [new Decimal(Number.NaN), new Decimal(Number.NaN)],
    [new BigNumber(Infinity), new BigNumber(1).div(0)],
  ],
  dates: () => [
    [new Date(0), new Date(0)],
    [new Date(0).toJSON()],
    [dayjs(0), dayjs('1970-01-01T00:00Z')],
    [dayjs(1)],
    [dayjs('never'), dayjs(null)],
    [moment(0), moment.utc('1970-01-01'), after(moment(0), (time) => time.format('LLLL'))],
    [moment(1)],
    [moment.invalid(), moment(Number.NaN)],
    [moment.duration(60, 'seconds'), moment.duration(1, 'minute')],
    [DateTime.utc(2020), after(DateTime.utc(2020), (time) => time.weekNumber)],
    [DateTime.utc(2021)],
    [DateTime.utc(2020).setZone('Europe/Oslo'), DateTime.utc(2020).setZone('Europe/Oslo')],
    [DateTime.utc(2020).setZone('Europe/Paris')],
    [DateTime.invalid('a'), DateTime.fromISO('never')],
    [Duration.fromMillis(5), Duration.fromObject({ milliseconds: 5 })],
    [Interval.after(DateTime.utc(2020), 5), Interval.after(DateTime.utc(2020), 5)],
    [Interval.after(DateTime.utc(2020), 6)],
    [null],
  ],
  Temporal: () => [
    temporal('Instant', '2020-01-01T00:00Z'),
    temporal('Instant', '2020-01-01T00:00:00.000000001Z'),
    temporal('PlainDate', '2020-01-01'),
    temporal('PlainDate', '2020-01-01[u-ca=gregory]'),
    temporal('PlainDateTime', '2020-01-01'),
    temporal('PlainTime', '10:00'),
    temporal('PlainYearMonth', '2020-01'),
    temporal('PlainMonthDay', '01-01'),
    temporal('ZonedDateTime', '2020-01-01[Europe/Oslo]'),
    temporal('ZonedDateTime', '2020-01-01[Europe/Paris]'),
    temporal('Duration', 'PT1H'),
    temporal('Duration', 'PT60M'),
  ],
  'built-in classes': () => [
    [new URL('file:///a'), new URL('file:///b/../a')],
    [new URL('file:///b')],
    [new URLSearchParams('a=1&b=2'), new URLSearchParams({ a: '1', b: '2' })],
    [new URLSearchParams('b=2&a=1')],
    [new Headers({ A: '1' }), new Headers({ a: '1' })],
    [/a/g, /a/g],
    [/a/],
    [/b/],
    [new Error('a'), new Error('a')],
    [new Error('b')],
    [new TypeError('a')],
    [new Error('a', { cause: [1] }), new Error('a', { cause: [1] })],
    [Object.assign(new Error('a'), { code: 1 })],
    [new AggregateError([1], 'a')],
    [new AggregateError([2], 'a')],
    [new DOMException('a', 'AbortError'), new DOMException('a', 'AbortError')],
    [new DOMException('a', 'DataError')],
    ...[1, 2, '1', '', true, false, 1n, unit].flatMap((value) => [[Object(value), Object(value)], [value]]),
    [bytes(1, 2).buffer, bytes(1, 2).buffer],
    [bytes(1, 3).buffer],
    [new DataView(bytes(0, 1, 2).buffer, 1), new DataView(bytes(1, 2).buffer)],
    [bytes(1, 2), Buffer.from([1, 2])],
  ],
  'sets and maps': () => [
    [new Set([1, 2]), new Set([2, 1]), runInNewContext('new Set([1, 2])')],
    [[1, 2]],
    [new Set()],
    [new Map()],
    [new Set([[1], [1], [2]]), new Set([[2], [1], [1]])],
    [new Set([[1], [2], [2]])],
    [new Set([[1], [2]])],
    [mapOf({ a: new Set([dayjs(0)]), b: 2 }), mapOf({ b: 2, a: new Set([dayjs(0)]) })],
    [mapOf({ a: 1, b: 2 })],
    [mapOf({ a: 2, b: 1 })],
    [new Set(mapOf({ a: 1, b: 2 }))],
    [{ a: 1, b: 2 }],
  ],
  'Arrow 21': () => arrowValues(arrow),
  'Arrow 15': () => arrowValues(arrow15),
  collections: () => [
    [new HashSet([1, 2]), after(new HashSet([3, 2, 1]), (set) => set.delete(3))],
    [new HashSet([1, 3])],
    [new Dictionary(mapOf({ a: dayjs(0), b: 2 })), new Dictionary(mapOf({ b: 2, a: dayjs(0) }))],
    [new Dictionary(mapOf({ a: 2, b: dayjs(0) }))],
    [new List([1, 2]), after(new List([1]), (list) => list.add(2))],
    [new List([2, 1])],
    [new Queue([1, 2]), after(new Queue([0, 1, 2]), (queue) => queue.dequeue())],
    [new Bag('aab'), new Bag('baa')],
    [new Bag('abb')],
    [new DisjointSet('ab'), new DisjointSet('ba')],
    ['ab', 'ba'].map((items) => after(new DisjointSet(items), (sets) => sets.union('a', 'b'))),
    [
      new MultiDictionary(['a1', 'b1', 'a2'].map((s) => [...s])),
      new MultiDictionary(['b1', 'a1', 'a2'].map((s) => [...s])),
    ],
    [new MultiDictionary(['a2', 'b1', 'a1'].map((s) => [...s]))],
    [
      ['a1', 'a2'],
      ['a2', 'a1'],
    ].map(
      (pairs) =>
        new MultiDictionary(
          pairs.map((s) => [...s]),
          { unique: true },
        ),
    ),
    [from([1, 2, 3]).toLookup((n) => n % 2), from([1, 2, 3]).toLookup((n) => n % 2)],
    [from([1, 2, 3]).toLookup((n) => (n % 2) + 1)],
  ],
  classes: () => [
    [new Point(1), Object.freeze(new Point(1)), new Proxy(new Point(1), {})],
    [new Point(2)],
    [new Namesake(1)],
    [{ x: 1 }],
    [new Point(new Point(dayjs(0))), new Point(new Point(dayjs(0)))],
    ['m', 'm'].map((value) => Object.assign(new Point(1), { [unit]: value })),
    [Object.assign(new Point(1), { [unit]: 's' })],
    [new Told(1), new Told(1)],
    [new Told(2)],
    [new Silent(1), new Silent(1)],
    [new Silent(2)],
    [new Rounded(1.1), new Rounded(1.1)],
    [new Rounded(1.2)],
    [new Rounded(Number.NaN), new Rounded(Number.NaN)],
  ],
};

describe.each(Object.entries(FAMILIES))('byValue on %s', (_name, makeRows) => {
  const rows = makeRows();
  const values = rows.flat();
  const rowOf = rows.flatMap((row, i) => row.map(() => i));

  it('equates the values of a row, and no others', () => {
    const matches = values.map((a) => rowOf.filter((_, i) => byValue.equals(a, values[i])));
    expect(matches).toEqual(rowOf.map((row) => rows[row].map(() => row)));
  });

  describeEngines('as a key', () => {
    it.each([
      ['alone', (value) => value, byValue],
      ['deep in a key', (value) => ({ a: [new Set([value])] }), byValue],
      ['in tuple', (value) => [1, value], EqualityComparer.tuple(EqualityComparer.default, byValue)],
      ['in record', (value) => ({ value }), EqualityComparer.record({ value: byValue })],
      ['in by', (value) => ({ value }), EqualityComparer.by((row) => row.value, byValue)],
    ])('%s', (_where, wrap, comparer) => {
      const counts = from(values).countBy(wrap, comparer);
      expect(counts.select(([, count]) => count).toArray()).toEqual(rows.map((row) => row.length));
    });
  });
});

it('is default equality on the keys that that compares by value', () => {
  fc.assert(
    fc.property(fc.array(anyKeyOrNull, { maxLength: 30 }), (keys) => {
      const all = [...keys, ...keys.map((key) => [key]), ...keys];
      expect(from(all).distinct(byValue).count()).toBe(from(all).distinct().count());
    }),
    { seed: 1 },
  );
});

it('leaves default equality as it is, whose error names it', () => {
  expect(
    from([dayjs(0), dayjs(0), new Set(), new Set()])
      .distinct()
      .count(),
  ).toBe(4);
  expect(() => new HashSet([{ u: new bson.ObjectId() }])).toThrow('Pass EqualityComparer.byValue');
});

it.each([
  ['private fields', () => new Secret(1)],
  ['a toJSON that gives null', () => new Told(null)],
  ['a toJSON that gives undefined', () => new Told(undefined)],
  ['a promise', () => Promise.resolve(1)],
  ['a WeakMap', () => new WeakMap()],
  ['a blob', () => new Blob(['a'])],
  ['an iterator', () => [1].values()],
])('refuses an object that shows no value: %s', (_name, make) => {
  expect(() => byValue.hashCode([make()])).toThrow(/byValue: .* shows no value/);
  expect(() => byValue.equals(make(), make())).toThrow(TypeError);
});

it('refuses cycles, and takes the depth that default equality does', () => {
  class Endless {
    toJSON() {
      return new Endless();
    }
  }
  for (const key of [
    after(new Point(0), (point) => Object.assign(point, { x: point, y: point })),
    after(new Set(), (set) => set.add(set)),
    after(new List(), (list) => list.add(list)),
    new Endless(),
  ]) {
    expect(() => byValue.hashCode(key)).toThrow('A key is cyclic');
  }
  const deep = () => Array.from({ length: 255 }).reduce((inner) => new Point(inner), 0);
  expect(byValue.equals(deep(), deep())).toBe(true);
});

it('reads each part of nested sets and maps once, and shared parts too', () => {
  let reads = 0;
  const leaf = (n) => ({
    get n() {
      reads++;
      return n;
    },
  });
  const nested = () => Array.from({ length: 80 }).reduce((inner, _, i) => new Set([leaf(i), new Map([[inner, i]])]), 0);
  expect([byValue.equals(nested(), nested()), reads]).toEqual([true, 160]);
  const shared = (n) => Array.from({ length: 100 }).reduce((inner) => new Set([[inner], { inner }]), n);
  expect([byValue.equals(shared(1), shared(1)), byValue.equals(shared(1), shared(2))]).toEqual([true, false]);
  const alike = () => new Set(Array.from({ length: 50_000 }, () => [1]));
  expect(byValue.equals(alike(), alike())).toBe(true);
});

it.each([
  [Map, [[1, 2]]],
  [Set, [1]],
  [ArrayBuffer, 2],
  [DataView, new ArrayBuffer(2)],
  [URLSearchParams, 'a=1'],
  [Headers, { a: '1' }],
])('a subclass of %o is a class of its own', (Base, content) => {
  class Sub extends Base {}
  class Other extends Base {}
  const { equals } = EqualityComparer.byValue;
  expect([Sub, Base, Other].map((Type) => equals(new Sub(content), new Type(content)))).toEqual([true, false, false]);
});
