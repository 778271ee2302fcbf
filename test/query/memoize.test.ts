import { Readable } from 'node:stream';
import { Enumerable, from, InvalidOperationError } from 'hashlinq';
import { fromAsync } from 'hashlinq/async';
import { describe, expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';

function* logged(log, count, error?) {
  try {
    for (let n = 0; n < count; n++) {
      log.push(n);
      yield n;
    }
    if (error) throw error;
  } finally {
    log.push('closed');
  }
}

async function* slowly(source) {
  for (const item of source) yield await item;
}

describe.each([
  ['from', from],
  ['fromAsync', (source) => fromAsync(slowly(source))],
])('memoize after %s', (_, start) => {
  it('reads each element once, and no further than anyone asks', async () => {
    const log = [];
    const memo = start(logged(log, 3)).memoize();
    expect(log).toEqual([]);
    expect(await memo.first()).toBe(0);
    expect(await memo.take(2).toArray()).toEqual([0, 1]);
    expect(log).toEqual([0, 1]);
    expect([await memo.toArray(), await memo.toArray()]).toEqual([
      [0, 1, 2],
      [0, 1, 2],
    ]);
    expect(log).toEqual([0, 1, 2, 'closed']);
  });

  it('serves enumerations that interleave', async () => {
    const log = [];
    const memo = start(logged(log, 3)).memoize();
    const results = await Promise.all([
      memo.zip(memo.skip(1)).toArray(),
      memo.sum(),
      memo.selectMany(() => memo).count(),
    ]);
    expect(results).toEqual([
      [
        [0, 1],
        [1, 2],
      ],
      3,
      9,
    ]);
    expect(log).toEqual([0, 1, 2, 'closed']);
  });

  it('throws the error of its source to each enumeration that gets that far', async () => {
    const error = new Error('lost the connection');
    const memo = start(logged([], 2, error)).memoize();
    for (const terminal of ['toArray', 'count', 'last']) await expect(async () => memo[terminal]()).rejects.toBe(error);
    expect(await memo.take(2).toArray()).toEqual([0, 1]);
  });

  it('closes its source when an earlier callback throws, but not when a later one does', async () => {
    const log = [];
    const fail = () => JSON.parse('');
    const memo = start(logged(log, 3))
      .select((n) => (n < 2 ? n : fail()))
      .memoize();
    await expect(async () => memo.forEach(fail)).rejects.toThrow(SyntaxError);
    expect(log).toEqual([0]);
    await expect(async () => memo.count()).rejects.toThrow(SyntaxError);
    expect(log).toEqual([0, 1, 2, 'closed']);
  });

  describeEngines('in blocks', () => {
    it('joins with itself, from a part that is kept and a part that is not', async () => {
      const memo = start(logged([], 3000)).memoize();
      const self = (n) => n;
      expect(await memo.elementAt(1500)).toBe(1500);
      expect(await memo.join(memo, self, self, self).toArray()).toEqual(Enumerable.range(0, 3000).toArray());
    });
  });
});

it('lets a source read its own earlier elements, and no others', () => {
  const fibonacci = Enumerable.range(0, 80)
    .select((n) => (n < 2 ? n : fibonacci.elementAt(n - 1) + fibonacci.elementAt(n - 2)))
    .memoize();
  expect(fibonacci.elementAt(70)).toBe(190392490709135);
  const circular = from([1])
    .select(() => circular.count())
    .memoize();
  expect(() => circular.toArray()).toThrow(InvalidOperationError);
});

it('keeps a stream open for the next enumeration', async () => {
  const memo = fromAsync(Readable.from([1, 2]))
    .concat(Readable.from([3]))
    .memoize();
  expect(await memo.first()).toBe(1);
  expect(await memo.toArray()).toEqual([1, 2, 3]);
});

it('goes on for the others when one reader aborts in the middle of a read', async () => {
  const controller = new AbortController();
  const memo = fromAsync([1, 2])
    .select(async (n) => controller.abort('enough') ?? n)
    .memoize();
  await expect(memo.withSignal(controller.signal).toArray()).rejects.toBe('enough');
  expect(await memo.toArray()).toEqual([1, 2]);
});

it('closes its source when a signal in front of it aborts', async () => {
  const controller = new AbortController();
  const stream = Readable.from(Enumerable.infiniteSequence(0, 1)).on('error', () => {});
  const memo = fromAsync(stream, { signal: controller.signal }).memoize();
  await memo.first();
  controller.abort('enough');
  await expect(memo.toArray()).rejects.toBe('enough');
  expect(stream.destroyed).toBe(true);
});
