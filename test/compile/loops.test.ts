import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { configure, Dictionary, EqualityComparer, from, StringComparer } from 'hashlinq';
import 'hashlinq/compile';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { limits } from '../../src/compile/limits.js';
import { Prober } from '../../src/query/block-indexer.js';
import { describeEngines } from '../support/engines.js';

const USUAL = { ...limits };
const range = (length) => Array.from({ length }, (_, i) => i);
const ROWS = range(5000);

/** The texts that were compiled, by all tests so far. */
const texts: string[] = [];
beforeEach(() => {
  Object.assign(limits, { hotRows: 0, runRows: 64, rowsPerKey: 1 });
  const construct = (Real, args) => texts.push(args.at(-1)) && new Real(...args);
  vi.stubGlobal('Function', new Proxy(Function, { construct, apply: (Real, _, args) => construct(Real, args) }));
});
afterEach(() => {
  vi.unstubAllGlobals();
  Object.assign(limits, USUAL);
  configure({ compile: true });
});

function outcome(work) {
  try {
    return { value: work() };
  } catch (error) {
    return { error: `${error}` };
  }
}

/** Runs some work on the cursors and then compiled, and gives the outcome that they share. */
function both(work) {
  configure({ compile: false });
  const expected = outcome(work);
  configure({ compile: true });
  deepStrictEqual(outcome(work), expected);
  return expected;
}

class Code {
  constructor(readonly n) {}
  equals(other) {
    return other instanceof Code && other.n === this.n;
  }
  hashCode() {
    return this.n;
  }
}

const ODD_VALUES = [
  0,
  -0,
  1,
  -1,
  2 ** 30,
  -(2 ** 30),
  2 ** 31,
  0.5,
  NaN,
  1n,
  '',
  '\0',
  '1',
  'abcd',
  'abcde',
  'é',
  true,
  null,
  undefined,
];
const odd = (n) => ODD_VALUES[n % ODD_VALUES.length];
const NEVER_EQUAL = { equals: () => false, hashCode: () => 0 };
const HUGE = range(3).map((n) => `${'x'.repeat(9000)}${n}${'x'.repeat(9000)}`);

const KEYS = [
  (n) => n % 37,
  (n) => (n % 37) * 2 ** 25,
  (n) => `k${n % 37}`,
  (n) => `a key of more than sixteen units ${n % 37}`,
  (n) => HUGE[n % 3],
  (n) => [n % 7],
  (n) => [n % 7, `k${n % 5}`],
  (n) => [odd(n), odd(n >> 1)],
  (n) => [n % 3, `city number ${n % 5}`, n % 2 === 0],
  (n) => [n % 2, n % 3, n % 5, n % 7],
  (n) => range(n % 4),
  (n) => [[n % 3], new Date(n % 5)],
  (n) => Object.assign([n % 3, 0], n % 2 ? NEVER_EQUAL : {}),
  (n) => ({ a: n % 7, b: `k${n % 5}` }),
  (n) => (n % 2 ? { a: n % 3, b: n % 5 } : { b: n % 3, a: n % 5 }),
  (n) => (n % 3 ? { a: n % 7 } : n % 2 ? { a: n % 7, b: undefined } : {}),
  (n) => new Code(n % 11),
  odd,
];

/** A selector that turns from one kind of key to another in mid-run. */
const keys = fc.tuple(fc.constantFrom(...KEYS), fc.constantFrom(...KEYS), fc.nat(6000)).map(
  ([early, late, turn]) =>
    (n) =>
      n < turn ? early(n) : late(n),
);

const link = fc.oneof(
  fc.nat(5).map((m) => (query, log) => query.where(log((n, i) => (n + i) % (m + 2) > 0))),
  fc.constant((query, log) => query.select(log((n, i) => (n + i) % 6000))),
  fc.nat(1500).map((count) => (query) => query.skip(count)),
  fc
    .tuple(fc.constantFrom('join', 'leftJoin', 'fullJoin', 'semiJoin', 'antiJoin', 'joinTo'), keys, fc.boolean())
    .map(([operator, key, unique]) => (query, log) => {
      const all = from(range(40).flatMap((n) => (n % 5 ? [n] : [5999 - n])));
      const inner = unique ? all.distinctBy(key) : all.groupBy(key).selectMany((g) => g.take(2));
      const result = log((a, b) => ((a ?? 1) + (b ?? 2) * 3) % 6000);
      if (operator === 'joinTo') return query.joinTo(inner.toLookup(key), log(key), result);
      return query[operator](inner.toArray(), log(key), key, /semi|anti/.test(operator) ? undefined : result);
    }),
);

const sink = fc.oneof(
  fc.constantFrom(
    (query) => query.toArray(),
    (query) => [...query],
    (query, log) => query.sum(log((n) => n / 7)),
    (query, log) => query.average(log((n) => (n % 9 ? n : null))),
    (query, log) => query.min(log((n) => n)),
    (query, log) => query.summarize((g) => ({ n: g.count(), top: g.max(log((n) => n)) })),
  ),
  keys.map(
    (key) => (query, log) =>
      query
        .groupBy(log(key))
        .select((g) => [g.key, g.toArray()])
        .toArray(),
  ),
  keys.map((key) => (query, log) => query.distinctBy(log(key)).toArray()),
  keys.map((key) => (query, log) => {
    const fields = (g) => ({
      n: g.count(),
      odd: g.count(log((n) => (n < 3000 ? n % 2 === 1 : n % 2))),
      exact: g.sum(log((n) => (n % 997 ? 2 ** 50 + n : BigInt(n)))),
      mean: g.average(log((n) => (n % 11 ? n / 3 : undefined))),
      low: g.min(log((n) => (n === 4321 ? NaN : n % 100))),
      high: g.max(log((n) => (n % 13 ? n % 1000 : null))),
      name: g.max(log((n) => `${n}`)),
      best: g.maxBy(log((n) => n % 17)),
      last: g.last(),
      median: g.median(),
      spread: g.variance(),
      all: g.toArray(),
    });
    return query.summarizeBy(log(key), fields).toArray();
  }),
);

describeEngines('a compiled query', () => {
  it('gives what the cursors give, and shows each callback the same elements', () => {
    const property = fc.property(fc.array(link, { maxLength: 4 }), sink, fc.boolean(), (links, end, streamed) => {
      const { error } = both(() => {
        const logs: number[] = [];
        // A checksum of the arguments of each callback, in order.
        const log = (callback) => {
          const at = logs.push(0) - 1;
          return (...values) => {
            for (const value of values) logs[at] = (Math.imul(logs[at], 31) + (value ?? -1) + 1) | 0;
            return callback(...values);
          };
        };
        const query = links.reduce((query, link) => link(query, log), from(streamed ? ROWS.values() : ROWS));
        // The check for branching makes callbacks that nobody calls.
        return [end(query, log), logs.filter((checksum) => checksum !== 0)];
      });
      expect(error ?? 'no elements').toContain('no elements');
    });
    fc.assert(property, { seed: 18, numRuns: 250 });
    for (const sign of ['.find(key', '.find([p0', '.index.find(', 'matches[i]', '.matchEnd', '.noteRest']) {
      expect(
        texts.filter((text) => text.includes(sign)),
        sign,
      ).not.toEqual([]);
    }
  });

  it.each([
    [
      'ignoring case',
      StringComparer.ordinalIgnoreCase,
      (n) => ['ab', 'AB', 'é', 'É', 'a longer key', 'A LONGER KEY'][n % 6],
      3,
    ],
    ['by culture', StringComparer.invariantCulture, (n) => ['\u00e9', 'e\u0301', 'e'][n % 3], 2],
    ['by reference', EqualityComparer.reference, (n) => (n < 4990 ? 0 : [0, 1]), 11],
    [
      'by parts',
      EqualityComparer.tuple(StringComparer.ordinalIgnoreCase, undefined),
      (n) => [n % 2 ? 'a' : 'A', n % 3],
      3,
    ],
  ])('compares keys %s', (_, comparer, key, count) => {
    expect(both(() => from(ROWS).countBy(key, comparer).toArray()).value).toHaveLength(count);
  });

  it('goes on when the keys outgrow its cache', () => {
    const key = (n) => (n < 5000 ? [n % 3, 0] : [n, 1]);
    expect(both(() => from(range(60_000)).countBy(key).count()).value).toBe(55_003);
  });

  it('goes back to blocks when hardly a key repeats', () => {
    const single = vi.spyOn(Prober.prototype, 'idOfKey');
    expect(
      from(range(100_000))
        .semiJoin(
          [7],
          (n) => n,
          (n) => n,
        )
        .count(),
    ).toBe(1);
    expect(single.mock.calls.length).toBeLessThanOrEqual(3 * 1024);
    single.mockRestore();
  });

  it('keeps the very array that a key first was, and its -0', () => {
    const rows = ROWS.map((n) => ({ tags: [n % 5, n >> 10], zero: n < 4000 ? 1 : n === 4000 ? -0 : 0 }));
    expect(
      from(rows)
        .countBy((row) => row.tags)
        .last()[0],
    ).toBe(rows[4100].tags);
    expect(
      from(rows)
        .groupBy((row) => row.tags)
        .last().key,
    ).toBe(rows[4100].tags);
    expect(
      from(rows)
        .countBy((row) => [row.zero])
        .last(),
    ).toEqual([[-0], 1000]);
  });

  it('follows a dictionary that its callback changes', () => {
    const table = new Dictionary(range(100).map((n) => [n, n]));
    const result = (n, value) => {
      if (n === 2500) for (const key of range(90)) table.delete(key);
      if (n === 2600) table.set(0, 1000);
      return value;
    };
    const values = [...from(ROWS).joinTo(table, (n) => n % 100, result)];
    expect(values.slice(2499, 2503)).toEqual([99, 0, 90, 91]);
    expect(values).toHaveLength(2501 + 250);
  });
});

describe('errors', () => {
  const late = (usual, value) => (n) => (n === 3333 ? value() : usual(n));
  const fail = () => {
    throw new RangeError('late');
  };
  const same = (n) => n;
  const small = (n) => n % 3;

  it.each([
    ['RangeError: late', () => from(ROWS).where(late(small, fail)).select(same).toArray()],
    ['RangeError: late', () => [...from(ROWS).join([0, 1], late(small, fail), same)]],
    [
      'RangeError: late',
      () =>
        from(ROWS)
          .summarizeBy(small, (g) => ({ n: g.sum(late(same, fail)) }))
          .toArray(),
    ],
    [
      'value 3333',
      () =>
        from(ROWS)
          .summarizeBy(small, (g) => ({ n: g.sum(late(same, () => 'x')) }))
          .toArray(),
    ],
    [
      'value 3333',
      () =>
        from(ROWS)
          .select(same)
          .sum(late(same, () => 'x')),
    ],
    [
      'A predicate must be synchronous',
      () =>
        from(ROWS)
          .where(late(small, async () => 1))
          .select(same)
          .toArray(),
    ],
    [
      'A key selector must be synchronous',
      () =>
        from(ROWS)
          .countBy(late(small, async () => 1))
          .toArray(),
    ],
    [
      'a string',
      () =>
        from(ROWS)
          .countBy(
            late(
              () => 'a',
              () => 1,
            ),
            StringComparer.ordinal,
          )
          .toArray(),
    ],
  ])('are those of the cursors: %s', (message, work) => {
    expect(both(work).error).toContain(message);
  });

  it('close a stream once', () => {
    const closed = vi.fn(() => ({ done: true }));
    const stream = Object.assign(ROWS.values(), { return: closed });
    expect(() => from(stream).select(late(same, fail)).toArray()).toThrow('late');
    expect(closed).toHaveBeenCalledOnce();
  });
});

it('may be entered again by its own callback', () => {
  const totals = (depth) =>
    from(ROWS)
      .where((n) => n % 2 === 0)
      .summarizeBy(
        (n) => [n % 3, depth],
        (g) => ({ total: g.sum((n) => (n === 3000 && depth < 2 ? totals(depth + 1)[0].total : 1)) }),
      )
      .toArray();
  expect(both(() => totals(0)).value.map(({ total }) => total)).toEqual([833 * 3 + 1, 833, 833]);
});

it('runs no callback ahead of for…of', () => {
  let seen = 0;
  const query = from(ROWS)
    .select((n) => (seen = n))
    .join(
      [0, 1, 1],
      (n) => n % 2,
      (n) => n,
      (n) => n,
    );
  for (const n of query) expect(seen).toBe(n);
});

it('follows an array that a callback shortens', () => {
  const work = () => {
    const rows = [...ROWS];
    return from(rows)
      .where((n) => n !== 2000 || rows.splice(2010))
      .select((n) => n + 1)
      .toArray();
  };
  expect(both(work).value).toHaveLength(2010);
});

it('gives every row of a block its own id, even if the key selector shortens the array', () => {
  const { value } = both(() => {
    const rows = [...ROWS];
    const key = (n) => (n === 2100 ? rows.splice(2110).length : n % 3);
    return from(rows)
      .groupBy(key)
      .select((g) => [g.key, g.count()])
      .toArray();
  });
  expect(value.slice(0, 3)).toEqual([
    [0, 703],
    [1, 703],
    [2, 703],
  ]);
});

it('never puts the name of a field, or the text of a callback, into code', () => {
  const name = '"]; throw 1; /* secret `';
  const key = (n) => ({ [name]: n % 2, secret: 0 });
  const { value } = both(() =>
    from(ROWS)
      .summarizeBy(key, (g) => ({ [name]: g.count((secret) => secret) }))
      .toArray(),
  );
  expect(value[1]).toEqual({ key: { [name]: 1, secret: 0 }, [name]: 2500 });
  expect(texts.join()).not.toContain('secret');
});
