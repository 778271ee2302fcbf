import fc from 'fast-check';

/** Default equality, spelled as naively as possible: equal keys have the same text. */
export function spell(key): string {
  if (typeof key === 'string') return JSON.stringify(key);
  if (typeof key === 'bigint') return `${key}n`;
  if (typeof key !== 'object' || key === null) return String(key);
  if (key instanceof Date) return `Date(${key.getTime()})`;
  if (Array.isArray(key)) return `[${Array.from(key, spell)}]`;
  if (ArrayBuffer.isView(key)) return `${key[Symbol.toStringTag]}(${Array.from(key, spell)})`;
  const names = Object.keys(key).sort();
  return `{${names.map((name) => `${spell(name)}:${spell(key[name])}`)}}`;
}

/** A seeded source of numbers in [0, 1). */
export function random(seed: number) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) >>> 0) / 2 ** 32;
  };
}

const text = fc.oneof(
  fc.string({ unit: fc.constantFrom('a', 'A', '\0', 'é', 'Я', '\ud800', '\udc00', '\ufffd', '\u0161'), maxLength: 2 }),
  fc
    .tuple(fc.constantFrom(3, 14, 15, 16, 31, 255, 1023, 1024), fc.constantFrom('a', 'b', 'é', ''))
    .map(([n, end]) => 'x'.repeat(n) + end),
);

const number = fc.oneof(
  fc.integer({ min: -3, max: 12 }),
  fc.constantFrom(
    -0,
    Number.NaN,
    0.5,
    Infinity,
    2 ** 30,
    -(2 ** 30) - 1,
    2 ** 31 - 1,
    2 ** 31,
    -(2 ** 31),
    2 ** 32,
    2 ** 53,
  ),
);

const leaf = fc.oneof(
  number,
  text,
  fc.constantFrom(true, false, '1', 0n, 1n, -1n, 2n ** 32n, 2n ** 63n, -(2n ** 63n), 2n ** 64n, -(2n ** 64n)),
  fc.constantFrom(0, 1, Number.NaN).map((time) => new Date(time)),
  fc
    .tuple(
      fc.constantFrom(Uint8Array, Int8Array, Uint16Array, Float32Array, Float64Array),
      fc.array(fc.constantFrom(0, -0, 1, Number.NaN), { maxLength: 2 }),
    )
    .map(([Type, items]) => new Type(items)),
);

const nullish = fc.constantFrom(null, undefined);

const { nested } = fc.letrec((tie) => ({
  part: fc.oneof({ maxDepth: 2 }, fc.integer({ min: 0, max: 1 }), leaf, nullish, tie('nested')),
  nested: fc.oneof(
    fc.array(tie('part'), { maxLength: 2 }),
    fc.array(fc.tuple(fc.constantFrom('a', 'b'), tie('part')), { maxLength: 3 }).map(Object.fromEntries),
  ),
}));

/** Keys of every kind that the kernel serves, from pools small enough to repeat. */
export const anyKey = fc.oneof(number, leaf, nested);
export const anyKeyOrNull = fc.oneof({ arbitrary: anyKey, weight: 9 }, nullish);

/** For each kind of key, a function from a whole number to a fresh key; different numbers give different keys. */
export const KEY_MAKERS = {
  sequential: (n) => n,
  descending: (n) => 2 ** 31 - 1 - n * 3,
  scattered: (n) => Math.imul(n, 0x9e3779b1),
  'dense, then far': (n) => (n % 2500 === 2499 ? -(2 ** 31) + n : n),
  float: (n) => n + 0.5,
  bigint: (n) => BigInt(n) << 50n,
  ascii: (n) => `k${n}`.padEnd(n % 40, '.'),
  'rarely non-ASCII': (n) => (n % 1500 === 7 ? `ключ\ud800${n}` : `key${n}`),
  date: (n) => new Date(n),
  bytes: (n) => Buffer.from(String(n)),
  tuple: (n) => [n % 50, `t${Math.floor(n / 50)}`],
  record: (n) => ({ a: n % 7, b: Math.floor(n / 7) }),
  mixed: (n) => [n, `${n}`, [n], { n }, n + 0.25, BigInt(n)][n % 6],
};
