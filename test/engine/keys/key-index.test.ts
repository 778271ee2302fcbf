import { configure, Dictionary, EqualityComparer, engineStatus, from, HashSet, StringComparer } from 'hashlinq';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { TapeTable } from '../../../src/engine/keys/tape-table.js';
import { expectServedBy, memories } from '../../support/kernel-spy.js';
import { KEY_MAKERS } from '../../support/keys.js';

const range = (count) => Array.from({ length: count }, (_, i) => i);

afterEach(() => {
  vi.unstubAllGlobals();
  configure({ engine: 'auto' });
});

describe('moving between the engines', () => {
  it.each(['scattered', 'ascii', 'tuple'])("'auto' takes the kernel for a large dictionary of %s keys", (kind) => {
    const makeKey = KEY_MAKERS[kind];
    const dictionary = new Dictionary([[makeKey(0), 0]]);
    expect(dictionary.engine).toBe('js');
    for (let n = 1; n < 100_000; n++) {
      dictionary.set(makeKey(n), n);
      if (n % 10 === 0) dictionary.delete(makeKey(n - 5));
    }
    // Plain keys are found faster one at a time in TypeScript, and in blocks in the kernel.
    expect(dictionary.engine).toBe(kind === 'tuple' ? 'wasm' : 'js');
    const expected = range(99_990).map((n) => (n % 10 === 5 ? undefined : n));
    for (let i = 0; i < 2; i++) expect(dictionary.getMany(range(99_990).map(makeKey))).toEqual(expected);
    expect(dictionary.engine).toBe('wasm');
    expectServedBy('wasm', () => {
      expect(range(99_990).filter((n) => dictionary.get(makeKey(n)) !== (n % 10 === 5 ? undefined : n))).toEqual([]);
    });
  });

  it('leaves the kernel for a key that it cannot encode, but not for a lookup of one', () => {
    configure({ engine: 'wasm' });
    const token = new (class Token {})();
    const set = new HashSet([...range(2000), 'text', [1, 2]]);
    expect([set.has(token), set.delete([token]), set.engine]).toEqual([false, false, 'wasm']);
    set.unionWith([...range(100), [token], token, 2001]);
    expect([set.engine, set.size, set.has([token]), set.has([1, 2]), set.has(1999)]).toEqual([
      'js',
      2005,
      true,
      true,
      true,
    ]);
  });

  it.each([
    ['arrays', (n) => [n - 2000, `я${n}`, '']],
    ['records', (n) => ({ ['__proto__']: `k${n}`, n })],
  ])('rebuilds the table of a query over %s from their tapes', (_, makeKey) => {
    configure({ engine: 'wasm' });
    const last = new (class Token {})();
    const keyOf = (n) => (n === 4999 ? last : makeKey(n));
    const numbers = range(5000);
    const repeating = from(numbers)
      .selectMany((n) => (n % 3 === 0 ? [n, n >> 1] : [n]))
      .concat(numbers);
    expect(repeating.distinctBy(keyOf).toArray()).toEqual(numbers);
    expect(
      from(numbers)
        .join(numbers, keyOf, keyOf, (_, inner) => inner)
        .toArray(),
    ).toEqual(numbers);
  });

  it('stays in the kernel when an invalid key is refused', () => {
    configure({ engine: 'wasm' });
    const set = new HashSet(['a'], StringComparer.ordinalIgnoreCase);
    for (const method of ['add', 'has', 'delete']) expect(() => set[method](1)).toThrow(/must be a string, but is 1/);
    expect([set.engine, set.has('A')]).toEqual(['wasm', true]);
  });

  it('serves keys that are far larger than a block', () => {
    configure({ engine: 'wasm' });
    const keys = (end) => [
      'x'.repeat(3e6) + end,
      'я'.repeat(2e6) + end,
      [...range(50_000), end],
      Buffer.from('y'.repeat(5e6) + end),
    ];
    expectServedBy('wasm', () => {
      const set = new HashSet([...range(70), ...keys('a'), ...keys('a')]);
      expect(set.size).toBe(74);
      expect([...keys('b'), ...keys('a'), ...keys('a')].map((key) => Number(set.delete(key))).join('')).toBe(
        '000011110000',
      );
    });
  });

  it('forgets its expected size once most keys are gone', () => {
    configure({ engine: 'wasm' });
    const set = new HashSet();
    set.ensureCapacity(100_000);
    expect(set.add('first') && set.delete('first')).toBe(true);
    const reset = vi.spyOn(TapeTable.prototype, 'reset');
    for (const n of range(200)) expect(set.add(`${n}`) && set.delete(`${n}`)).toBe(true);
    expect(new Set(reset.mock.calls.map(([keys]) => keys))).toEqual(new Set([0]));
    reset.mockRestore();
  });

  it('does not lengthen the chains of a Map by deleting and adding one string', () => {
    configure({ engine: 'js' });
    const long = 'x'.repeat(20_000);
    const set = new HashSet(['hot', long]);
    const deletions = vi.spyOn(Map.prototype, 'delete');
    const steps = range(100).flatMap(() =>
      ['hot', long].flatMap((key) => [set.delete(key), !set.has(key), set.add(key)]),
    );
    const calls = deletions.mock.calls.length;
    deletions.mockRestore();
    expect([steps.every(Boolean), calls, set.size]).toEqual([true, 0, 2]);
  });

  it('keeps the engine that was configured when the table was made', () => {
    configure({ engine: 'js' });
    const set = new HashSet();
    configure({ engine: 'wasm' });
    set.unionWith(range(100_000));
    expect([set.engine, new HashSet().engine, new HashSet(EqualityComparer.reference).engine]).toEqual([
      'js',
      'wasm',
      'js',
    ]);
  });

  it('loses no entry when a key was changed before the move', () => {
    const key = [0];
    const dictionary = new Dictionary([
      // A change of the first key would be refused.
      [[2], 2],
      [key, 'changed'],
      [[1], 'one'],
    ]);
    key[0] = 1;
    for (let n = 3; n < 5000; n++) dictionary.set([n], n);
    expect([dictionary.size, dictionary.get([1]), dictionary.get([4999])]).toEqual([5000, 'one', 4999]);
  });
});

describe('the pool', () => {
  it('bounds the instances, and tables that lose theirs carry on', () => {
    configure({ engine: 'wasm' });
    const busy = new HashSet(['busy']);
    const sets = range(300).map((n) => busy.has('busy') && new HashSet([n, `s${n}`]));
    expect(memories.length).toBeLessThanOrEqual(32);
    expect([sets[0].engine, sets.at(-1).engine, busy.engine]).toEqual(['js', 'wasm', 'wasm']);
    expect(sets.filter((set, n) => !(set.has(n) && set.delete(`s${n}`) && set.add([n]) && set.size === 2))).toEqual([]);
  });

  it('resumes a suspended query whose instance was taken', () => {
    configure({ engine: 'wasm' });
    const iterators = range(100).map(() => from([1, 2, 1, 3]).distinct()[Symbol.iterator]());
    for (const iterator of iterators) iterator.next();
    expect(iterators.map((iterator) => [...iterator])).toEqual(iterators.map(() => [2, 3]));
  });
});

describe('loading', () => {
  async function loadWith(webAssembly) {
    vi.resetModules();
    vi.stubGlobal('WebAssembly', webAssembly);
    return import('hashlinq');
  }
  const refuse = class {
    constructor() {
      throw new Error('refused here');
    }
  };

  it.each([
    [undefined, /not available/],
    [{ Module: refuse }, /refused to compile.*refused here/],
    [{ Module: WebAssembly.Module, Instance: refuse }, /refused to instantiate.*refused here/],
  ])('falls back and says why (%#)', async (webAssembly, reason) => {
    const library = await loadWith(webAssembly);
    expect(
      library
        .from(range(5000))
        .distinctBy((n) => [n % 3000])
        .count(),
    ).toBe(3000);
    expect(library.engineStatus()).toEqual({ wasm: false, reason: expect.stringMatching(reason) });
    expect(() => library.configure({ engine: 'wasm' })).toThrow(reason);
  });

  it("touches WebAssembly neither on import nor under 'js'", async () => {
    const touched = [];
    const library = await loadWith(new Proxy({}, { get: (_, name) => touched.push(name) }));
    library.configure({ engine: 'js' });
    expect(library.from(range(5000)).distinct().order().count()).toBe(5000);
    expect([library.engineStatus().wasm, touched]).toEqual([false, []]);
  });

  it('copies text without Buffer, as in a browser', async () => {
    const library = await loadWith(WebAssembly);
    const keys = range(3000).map((n) => `ключ\udc00${n % 1000}`);
    vi.stubGlobal('Buffer', undefined);
    const count = library.from(keys).distinct().count();
    vi.unstubAllGlobals();
    expect(count).toBe(1000);
  });

  it('checks the options', () => {
    expect(() => configure({ engine: 'fast' })).toThrow(/engine must be "auto", "wasm" or "js", but is "fast"/);
    expect(() => configure({ engin: 'js' })).toThrow(/"engin"/);
    expect(() => configure('js')).toThrow(TypeError);
    expect(engineStatus()).toEqual({ wasm: true });
  });
});
