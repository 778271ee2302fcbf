import { inspect } from 'node:util';
import fc from 'fast-check';
import { Dictionary, DuplicateKeyError, EqualityComparer, from, KeyNotFoundError, StringComparer } from 'hashlinq';
import { ConcurrentDictionary } from 'hashlinq/concurrent';
import { describe, expect, it } from 'vitest';
import { anyKey, KEY_MAKERS, spell } from '../support/keys.js';

const { ordinal, ordinalIgnoreCase } = StringComparer;
const spelled = (entries) => Array.from(entries, spell).sort();
const word = fc.constantFrom('a', 'A', 'é', 'É', 'ß', '', '\u{10428}', '\u{10400}', 'x'.repeat(200), 'X'.repeat(200));
const small = fc.integer({ min: 0, max: 2 });

describe('gives the results of a Dictionary', () => {
  it.each([
    ['the default comparer', undefined, anyKey],
    ['ordinal', ordinal, word],
    ['ordinalIgnoreCase', ordinalIgnoreCase, word],
    ['a tuple', EqualityComparer.tuple(ordinalIgnoreCase, EqualityComparer.default), fc.tuple(word, small)],
    [
      'a record',
      EqualityComparer.record({ name: ordinalIgnoreCase, at: EqualityComparer.tuple(ordinal) }),
      fc.record({ name: fc.option(word), at: fc.tuple(fc.constantFrom('a', 'A')), other: small }),
    ],
  ])('under %s', (_, comparer, key) => {
    const method = fc.constantFrom('set', 'tryAdd', 'get', 'has', 'delete');
    const first = new ConcurrentDictionary(null, comparer);
    const second = ConcurrentDictionary.attach(structuredClone(first.handle));
    const property = fc.property(fc.array(fc.tuple(method, key, anyKey), { size: 'medium' }), (calls) => {
      first.clear();
      const model = new Dictionary([], comparer);
      for (const [i, [name, key, value]] of calls.entries()) {
        const [actual, expected] = [i % 2 ? first : second, model].map((map) => map[name](key, value));
        if (name !== 'set') expect(spell(actual)).toBe(spell(expected));
      }
      const keys = calls.map(([, key]) => key);
      expect(spell(first.getMany(keys))).toBe(spell(model.getMany(keys)));
      expect([first.size, spelled(second)]).toEqual([model.size, spelled(model)]);
    });
    fc.assert(property, { seed: 13, numRuns: 25 });
  });

  it.each(Object.entries(KEY_MAKERS))('in blocks of %s keys', (_, make) => {
    const numbers = Array.from({ length: 3000 }, (_, n) => n);
    const table = new ConcurrentDictionary(numbers.map((n) => [make(n), n % 5 ? n : `${n}`]));
    for (const n of numbers) if (n % 3 === 0) table.delete(make(n));
    expect(table.getMany(numbers.map(make))).toEqual(numbers.map((n) => (n % 3 ? (n % 5 ? n : `${n}`) : undefined)));
    expect(spelled(table.keys())).toEqual(spelled(numbers.filter((n) => n % 3).map(make)));
  });
});

it('reads more bytes of keys and of values than one block holds', () => {
  const keys = Array.from({ length: 40 }, (_, n) => `${n}`.padEnd(28_000, '-'));
  const table = new ConcurrentDictionary(keys.map((key) => [key, key.repeat(15)]));
  expect(table.getMany(keys).every((value, n) => value === keys[n].repeat(15))).toBe(true);
  expect([...table].filter(([key, value]) => value === key.repeat(15))).toHaveLength(40);
  expect(new Set(table.keys()).size).toBe(40);
});

it('takes any iterable of keys', () => {
  const table = new ConcurrentDictionary([[1, 'a']]);
  for (const keys of [new Set([1, 2]), Int32Array.of(1, 2), Float64Array.of(1, 0.5)]) {
    expect(table.getMany(keys)).toEqual(['a', undefined]);
  }
  expect(table.getMany([])).toEqual([]);
});

it('is a table for joinTo, under its own comparer, in blocks and row by row', () => {
  const table = new ConcurrentDictionary(Object.entries({ a: [1], b: undefined }), ordinalIgnoreCase);
  const repeated = (items) => Array(700).fill(items).flat();
  const rows = from(repeated(['A', null, 'c', 'B']));
  for (const [query, expected] of [
    [
      rows.joinTo(table, (row) => row),
      [
        ['A', [1]],
        ['B', undefined],
      ],
    ],
    [
      rows.leftJoinTo(
        table,
        (row) => row,
        (_row, value) => value?.[0] ?? 0,
      ),
      [1, 0, 0, 0],
    ],
  ]) {
    expect(query.toArray()).toEqual(repeated(expected));
    expect([...query]).toEqual(repeated(expected));
  }
});

it('tells an undefined value from an absent key', () => {
  const table = new ConcurrentDictionary([['a', undefined]]);
  expect([table.has('a'), table.getOrThrow('a'), table.getOrAdd('a', 1)]).toEqual([true, undefined, undefined]);
  expect([table.tryUpdate('b', 1, undefined), table.tryUpdate('a', 1, undefined)]).toEqual([false, true]);
  expect(() => table.getOrThrow('b')).toThrow(KeyNotFoundError);
});

it('compares the expected value by default equality', () => {
  const table = new ConcurrentDictionary([[1, { a: 0, b: [Number.NaN] }]]);
  expect(table.tryUpdate(1, 'no', { a: 0 })).toBe(false);
  expect(table.tryUpdate(1, 'yes', { b: [Number.NaN], a: -0 })).toBe(true);
  expect(table.tryRemove(1)).toBe('yes');
  expect(table.tryRemove(1)).toBeUndefined();
});

it('stops at a duplicate, and keeps the entries before it', () => {
  const table = new ConcurrentDictionary(ordinalIgnoreCase);
  expect(() => table.addRange(Object.entries({ a: 1, A: 2, b: 3 }))).toThrow(DuplicateKeyError);
  expect([...table]).toEqual([['a', 1]]);
  expect(inspect(table)).toBe("ConcurrentDictionary(1) { 'a' => 1 }");
  expect(() => new ConcurrentDictionary([...table, ...table])).toThrow(DuplicateKeyError);
});

describe('factories', () => {
  it.each([1, 'text', [0]])('run again when the entry has changed from %o, even in the same block of memory', (old) => {
    const table = new ConcurrentDictionary([['a', old]]);
    const seen = [];
    table.addOrUpdate('a', 0, (_key, current) => {
      if (seen.push(current) === 1) table.set('a', 'over').set('a', 'anew');
      return `${current}!`;
    });
    expect([seen, table.get('a')]).toEqual([[old, 'anew'], 'anew!']);
  });

  it('may change the copy that they get, delete its key, or add it first', () => {
    const table = new ConcurrentDictionary([['a', [1]]]);
    expect(table.addOrUpdate('a', [], (_key, list) => list.push(2) && list)).toEqual([1, 2]);
    expect(
      table.addOrUpdate(
        'a',
        (key) => [key],
        (key) => table.delete(key),
      ),
    ).toEqual(['a']);
    expect(table.getOrAdd('b', () => table.tryAdd('b', 'first') && 'second')).toBe('first');
  });

  it('change nothing when they throw or are asynchronous', () => {
    const table = new ConcurrentDictionary([['a', 1]]);
    expect(() => table.addOrUpdate('a', 0, () => JSON.parse('{'))).toThrow(SyntaxError);
    expect(() => table.addOrUpdate('a', 0, async () => 2)).toThrow(/update must be synchronous/);
    expect(() => table.getOrAdd('b', async () => 2)).toThrow(/must be synchronous/);
    expect([...table]).toEqual([['a', 1]]);
  });
});

it('lets the getters of keys and values use the same dictionary', () => {
  const table = new ConcurrentDictionary([[{ z: 1, y: 2 }, 'inner']]);
  const busy = {
    first: 'x',
    get nested() {
      return table.set('other', [1]).get({ y: 2, z: 1 });
    },
  };
  const plain = { first: 'x', nested: 'inner' };
  table.set(busy, busy);
  expect([table.get(plain), ...table.getMany(['other', busy])]).toEqual([plain, [1], plain]);
});

it('gives each lasting key once to an iteration that makes it grow and shrink', () => {
  const lasting = Array.from({ length: 2000 }, (_, n) => n);
  const table = new ConcurrentDictionary(lasting.map((n) => [n, n]));
  const met = [];
  for (const key of table.keys()) {
    if (key < 0) continue;
    const step = met.push(key) % 400;
    for (let n = 1; n < 30_000 && step === 1; n++) table.set(-n, 0);
    for (let n = 1; n < 30_000 && step === 200; n++) table.delete(-n);
  }
  expect(met.sort((a, b) => a - b)).toEqual(lasting);
});

describe('refuses', () => {
  it.each([
    [undefined, null, /key must be neither null nor undefined/],
    [undefined, Symbol('s'), /cannot share Symbol\(s\)/],
    [undefined, [new Map()], /cannot share an instance of Map/],
    [undefined, { equals: () => true, hashCode: () => 1 }, /cannot share/],
    [ordinal, 1, /string/],
    [ordinalIgnoreCase, 1, /string/],
    [EqualityComparer.tuple(ordinal), ['a', 'b'], /an array of length 1/],
  ])('a key that it cannot compare (%#)', (comparer, key, message) => {
    const table = new ConcurrentDictionary(null, comparer);
    for (const method of ['get', 'has', 'set', 'tryAdd', 'delete', 'tryRemove', 'getOrAdd', 'getMany']) {
      const call = () => table[method](method === 'getMany' ? [key] : key, 1);
      expect(call).toThrow(TypeError);
      expect(call).toThrow(message);
    }
    expect(table.size).toBe(0);
  });

  it.each([
    EqualityComparer.reference,
    EqualityComparer.by(String),
    EqualityComparer.tuple(StringComparer.invariantCulture),
    { equals: Object.is, hashCode: () => 0 },
  ])('a comparer that cannot travel (%#)', (comparer) => {
    expect(() => new ConcurrentDictionary([], comparer)).toThrow(/comparer cannot be shared between threads/);
  });
});
