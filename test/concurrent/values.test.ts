import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { CapacityError } from 'hashlinq';
import { ConcurrentDictionary, ConcurrentQueue } from 'hashlinq/concurrent';
import { expect, it } from 'vitest';

const table = new ConcurrentDictionary();
const queue = new ConcurrentQueue();

function copiesOf(value) {
  table.set(1, value);
  queue.enqueue(value);
  return [table.get(1), table.getMany([1])[0], [...table.values()][0], queue.tryPeek(), queue.tryDequeue()];
}

function expectCopied(value) {
  for (const copy of copiesOf(value)) expect(copy).toStrictEqual(value);
}

it('copies any data', () => {
  const data = fc.anything({ withBigInt: true, withDate: true, withTypedArray: true, stringUnit: 'binary' });
  fc.assert(fc.property(data, expectCopied), { seed: 13, numRuns: 400 });
});

it('keeps every number, alone and inside', () => {
  const tagLike = new Float64Array(Int32Array.of(4096, -0x50000).buffer)[0];
  const edges = [
    0,
    -0,
    0.1,
    2 ** 30,
    2 ** 31,
    -(2 ** 31),
    -Infinity,
    Number.NaN,
    tagLike,
    2n ** 63n,
    -(2n ** 200n),
    -1n,
  ];
  for (const value of [...edges, edges, Float32Array.of(-0, 0.1), BigUint64Array.of(2n ** 63n)]) expectCopied(value);
});

it('keeps every string', () => {
  for (const length of [0, 1, 3, 4, 5, 24, 25, 10_001]) {
    for (const end of ['', '\0', 'é', '\ud800', '😀', '\ufeff']) expectCopied(end + 'x'.repeat(length) + end);
  }
});

it('keeps the names and the order of fields, and leaves prototypes alone', () => {
  const text = '{"b":1,"__proto__":{"polluted":true},"":2,"constructor":3,"å":4,"aXb.":5,"aYb.":6}';
  for (const copy of copiesOf(JSON.parse(text)))
    expect([JSON.stringify(copy), copy.polluted]).toEqual([text, undefined]);
  expectCopied(Object.fromEntries(Array.from({ length: 2000 }, (_, n) => [`name${n}`, n])));
});

it('takes views, buffers and the data of other realms', () => {
  const value = [Buffer.from('abcdefg').subarray(1, 4), Object.create(null), runInNewContext('[{ at: new Date(1) }]')];
  expect(copiesOf(value)[0]).toStrictEqual([Uint8Array.of(98, 99, 100), {}, [{ at: new Date(1) }]]);
});

it('shares nothing with what went in or came out', () => {
  const value = { list: [1], bytes: Uint8Array.of(1) };
  const [copy] = copiesOf(value);
  value.list.push(2);
  copy.bytes[0] = 9;
  expect(table.get(1)).toEqual({ list: [1], bytes: Uint8Array.of(1) });
  expect(copy.bytes[0]).toBe(9);
});

const cyclic = { name: 'loop' };
cyclic.self = [cyclic];

it.each([
  [Symbol('s'), 'Symbol(s)'],
  [{ run() {} }, 'a function'],
  [[new Set()], 'an instance of Set'],
  [new (class Point {})(), 'an instance of Point'],
  [new ArrayBuffer(1), 'an instance of ArrayBuffer'],
  [cyclic, 'data that is cyclic'],
])('refuses what it cannot copy, and keeps the old value (%#)', (value, name) => {
  table.set(1, 'old');
  expect(() => table.set(1, value)).toThrow(TypeError);
  expect(() => table.set(1, value)).toThrow(`ConcurrentDictionary.set: cannot share ${name}`);
  expect(() => queue.enqueue(value)).toThrow(`ConcurrentQueue.enqueue: cannot share ${name}`);
  expect([table.get(1), queue.size]).toEqual(['old', 0]);
});

it('gives up on parts that are shared exponentially', () => {
  let value = [];
  for (let depth = 0; depth < 100; depth++) value = [value, value];
  expect(() => new ConcurrentQueue([value], { maxBytes: 100_000 })).toThrow(CapacityError);
});
