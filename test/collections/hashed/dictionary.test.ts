import { inspect } from 'node:util';
import fc from 'fast-check';
import {
  Dictionary,
  DuplicateKeyError,
  EqualityComparer,
  from,
  InvalidOperationError,
  KeyNotFoundError,
  StringComparer,
} from 'hashlinq';
import { expect, it } from 'vitest';
import { describeEngines } from '../../support/engines.js';
import { expectServedBy } from '../../support/kernel-spy.js';
import { anyKey, KEY_MAKERS, random, spell } from '../../support/keys.js';

const range = (count) => Array.from({ length: count }, (_, i) => i);

/** Applies one operation to a dictionary and to a Map from each key's text to its entry. */
function apply(dictionary, model, operation, key, value) {
  const text = spell(key);
  const entry = model.get(text);
  const actual = dictionary[operation](key, value);
  const expected = { set: dictionary, get: entry?.[1], tryAdd: !entry, has: !!entry, delete: !!entry }[operation];
  if (actual !== expected) expect.fail(`${operation}(${text}) gave ${actual}`);
  if (operation === 'set' || (operation === 'tryAdd' && !entry)) model.set(text, [entry ? entry[0] : key, value]);
  if (operation === 'delete') model.delete(text);
  if (operation === 'clear') model.clear();
}

function expectSame(dictionary, model) {
  const entries = [...model.values()];
  expect(dictionary.size).toBe(entries.length);
  expect([...dictionary].map(([key, value], i) => Object.is(key, entries[i][0]) && value === entries[i][1])).toEqual(
    entries.map(() => true),
  );
  expect(dictionary.getMany(entries.map((entry) => entry[0]))).toEqual(entries.map((entry) => entry[1]));
}

describeEngines('Dictionary', (engine) => {
  const operation = fc.oneof(
    { arbitrary: fc.constantFrom('set', 'set', 'tryAdd', 'get', 'has', 'delete'), weight: 60 },
    fc.constantFrom('clear', 'trimExcess'),
  );
  const steps = fc.array(fc.tuple(operation, anyKey), { maxLength: 150, size: 'max' });
  const followsModel = (create) =>
    fc.assert(
      fc.property(steps, (script) => {
        const dictionary = create();
        const model = new Map();
        for (const [i, [name, key]] of script.entries()) apply(dictionary, model, name, key, i);
        expectSame(dictionary, model);
      }),
      { seed: 11, numRuns: 120 },
    );

  it('follows a model over keys of mixed kinds', () => {
    expectServedBy(engine, () => followsModel(() => new Dictionary()));
  });

  it('follows it when every hash is the same', () => {
    const comparer = EqualityComparer.create(EqualityComparer.default.equals, () => 0.5);
    expectServedBy('js', () => followsModel(() => new Dictionary(comparer)));
  });

  it.each(Object.entries(KEY_MAKERS))('follows it through growth and churn: %s keys', (_, makeKey) => {
    const next = random(5);
    const dictionary = new Dictionary();
    const model = new Map();
    expectServedBy(engine, () => {
      for (let step = 0; step < 30_000; step++) {
        const deleting = Math.floor(step / 7500) % 2 === 1 ? 0.8 : 0.1;
        const name = next() < deleting ? 'delete' : next() < 0.8 ? 'set' : 'get';
        apply(dictionary, model, name, makeKey(Math.floor(next() * Math.min(step + 1, 4000))), step);
      }
      expectSame(dictionary, model);
    });
    expect(dictionary.engine).toBe(engine);
  });

  it('keeps the first spelling of a key', () => {
    const dictionary = new Dictionary([['Köln', 1]], StringComparer.ordinalIgnoreCase).set('KÖLN', 2);
    expect([...dictionary]).toEqual([['Köln', 2]]);
    expect(dictionary.comparer).toBe(StringComparer.ordinalIgnoreCase);
  });

  it('names the operation and the key in its errors', () => {
    const dictionary = new Dictionary([[[1, 'a'], 1]]);
    expect(() => dictionary.add([1, 'a'], 2)).toThrow(
      new DuplicateKeyError('Dictionary.add: the key [1, "a"] is already present'),
    );
    expect(() => dictionary.getOrThrow('x'.repeat(999))).toThrow(
      /^Dictionary.getOrThrow: the key "x{58}… is not present$/,
    );
    expect(() => dictionary.getOrThrow(1)).toThrow(KeyNotFoundError);
    for (const method of ['get', 'has', 'set', 'add', 'tryAdd', 'delete', 'getOrThrow']) {
      for (const key of [null, undefined]) expect(() => dictionary[method](key, 1)).toThrow(TypeError);
    }
    expect(() => new Dictionary(5)).toThrow(/Dictionary: .* must be iterable, but is 5/);
    expect(() => new Dictionary([], { equals() {} })).toThrow(/comparer must be an object with equals/);
    expect(() => dictionary.ensureCapacity(-1)).toThrow(RangeError);
    expect(dictionary.size).toBe(1);
  });

  it.each([
    ['a duplicate', ['k5', 0], DuplicateKeyError],
    ['a duplicate in the same block', ['k1499', 0], DuplicateKeyError],
    ['a null key', [null, 0], TypeError],
    ['something that is no pair', 7, TypeError],
    [
      'an unhashable key',
      [
        new (class {
          equals() {}
        })(),
        0,
      ],
      TypeError,
    ],
  ])('addRange stops at %s and keeps what came before', (_, faulty, error) => {
    const entries = range(3000).map((n) => [`k${n}`, n]);
    for (const source of [entries.with(1500, faulty), entries.with(1500, faulty).values()]) {
      const dictionary = new Dictionary();
      expect(() => dictionary.addRange(source)).toThrow(error);
      expect([...dictionary]).toEqual(entries.slice(0, 1500));
      dictionary.addRange(entries.slice(1500));
      expect([...dictionary]).toEqual(entries);
    }
  });

  it('tells a stored undefined from an absent key', () => {
    const dictionary = new Dictionary([['a', undefined]]);
    expect(dictionary.getOrThrow('a')).toBeUndefined();
    expect(dictionary.getOrAdd('a', () => 1)).toBeUndefined();
    expect(dictionary.containsValue(undefined)).toBe(true);
  });

  it('lets a factory recurse, and adds nothing if it throws', () => {
    const memo = new Dictionary();
    const paths = (x, y) => memo.getOrAdd([x, y], () => (x === 0 || y === 0 ? 1 : paths(x - 1, y) + paths(x, y - 1)));
    expect(paths(16, 16)).toBe(601080390);
    expect(() => memo.getOrAdd('x', () => expect.fail('no'))).toThrow('no');
    expect(() => memo.addOrUpdate([1, 1], 0, () => expect.fail('no'))).toThrow('no');
    expect([memo.has('x'), memo.get([1, 1])]).toEqual([false, 2]);
  });

  it('allows deleting and overwriting during iteration, but not adding', () => {
    const dictionary = new Dictionary(range(500).map((n) => [n, n]));
    const seen = [];
    for (const key of dictionary.keys()) {
      seen.push(key);
      for (let n = key + 1; n < key + 100; n++) dictionary.delete(n);
      dictionary.set(key, -1);
    }
    expect(seen).toEqual([0, 100, 200, 300, 400]);
    expect(() => dictionary.forEach((_, key) => void dictionary.set(key + 1, 0))).toThrow(InvalidOperationError);
  });

  it('stays whole whichever call of the comparer throws', () => {
    for (let fatal = 1; fatal < 900; fatal += 7) {
      let count = 0;
      const tick = (value) => (++count === fatal ? expect.fail('comparer') : value);
      const custom = EqualityComparer.create(
        (a, b) => tick(a === b),
        (key) => tick(key >> 1),
      );
      for (const comparer of [custom, EqualityComparer.by(tick)]) {
        count = 0;
        const dictionary = new Dictionary(comparer);
        const model = new Map();
        for (let n = 0; n < 200; n++) {
          try {
            apply(dictionary, model, 'set', n, n);
            apply(dictionary, model, 'delete', n - 20);
          } catch (error) {
            expect(error.message).toBe('comparer');
          }
        }
        count = fatal;
        expectSame(dictionary, model);
      }
    }
  });

  it('lets a getter of a key read the dictionary and run queries, but not change it', () => {
    const dictionary = new Dictionary([[{ other: 'x' }, -1]]);
    const keyOf = (n, action) => ({
      name: `n${n}`,
      get id() {
        return action() && n;
      },
    });
    const read = () => dictionary.has({ other: 'x' }) && from(['a', 'b']).distinct().count() === 2;
    dictionary.addRange(range(1500).map((n) => [keyOf(n, read), n]));
    expect(dictionary.getMany(range(1500).map((id) => ({ id, name: `n${id}` })))).toEqual(range(1500));
    expect(() =>
      dictionary.set(
        keyOf(-5, () => dictionary.set(1, 1)),
        0,
      ),
    ).toThrow(InvalidOperationError);
    expect(dictionary.size).toBe(1501);
  });

  it('prints and serialises its entries', () => {
    const dictionary = new Dictionary([[[1, 2], 'a']]);
    expect(inspect(dictionary)).toBe("Dictionary(1) { [ 1, 2 ] => 'a' }");
    expect(new Dictionary(JSON.parse(JSON.stringify(dictionary))).get([1, 2])).toBe('a');
    expect(inspect(dictionary.set('self', dictionary), { depth: null })).toContain('[Dictionary(2)]');
  });
});
