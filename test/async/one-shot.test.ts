import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { fromAsync, fromBatches } from 'hashlinq/async';
import { describe, expect, it } from 'vitest';
import { self, slowly } from './support.js';

const ITEMS = ['a', 'b', 'c'];
const ADVICE = /only once.*memoize\(\).*chunk\(size\)/;

async function* generate(items) {
  yield* items;
}

/** As a database driver's: each iterator is new, and all share one place. */
class DatabaseCursor {
  constructor(private rows) {}

  async next() {
    return this.rows.shift() ?? null;
  }

  close() {
    this.rows = [];
  }

  async *[Symbol.asyncIterator]() {
    try {
      for (let row = await this.next(); row !== null; row = await this.next()) yield row;
    } finally {
      this.close();
    }
  }
}

const STREAMS = {
  'a Node stream': (items) => Readable.from(items),
  'a ReadableStream': (items) => ReadableStream.from(items),
};
const CLOSABLE = {
  ...STREAMS,
  'an async generator': generate,
  'a synchronous iterator': (items) => items.values(),
  'a database cursor': (items) => new DatabaseCursor([...items]),
};
const ONE_SHOTS = {
  ...CLOSABLE,
  'a readline interface': (items) => createInterface({ input: Readable.from(items.map((item) => `${item}\n`)) }),
};

const PLACES = {
  source: (source) => fromAsync(source),
  pages: (source) => fromBatches(fromAsync(source).chunk(2)),
  'inner side': (source) => fromAsync(ITEMS).join(source, self, self, self),
  'second sequence': (source) => fromAsync([]).concat(source),
};

describe.each(Object.entries(ONE_SHOTS))('%s', (_, make) => {
  it.each(Object.entries(PLACES))('as the %s is refused once it is finished', async (_, build) => {
    const source = make(ITEMS);
    const query = build(source);
    expect(await query.count()).toBe(3);
    await expect(query.select(self).toArray()).rejects.toThrow(ADVICE);
    await expect(build(source).toArray()).rejects.toThrow(ADVICE);
  });

  it('is refused to a second reader, which does not disturb the first', async () => {
    const query = fromAsync(make(ITEMS));
    const [first, second] = await Promise.allSettled([query.toArray(), query.count()]);
    expect(first.value).toEqual(ITEMS);
    expect(second.reason.message).toMatch(ADVICE);
  });

  it('may be read again if it was empty, or through memoize', async () => {
    const empty = fromAsync(make([]));
    expect([await empty.count(), await empty.toArray()]).toEqual([0, []]);
    const kept = fromAsync(make(ITEMS)).memoize();
    expect(await Promise.all([kept.first(), kept.count(), kept.toArray()])).toEqual(['a', 3, ITEMS]);
  });
});

it.each(Object.entries(CLOSABLE))('refuses %s that its query has left early', async (_, make) => {
  const query = fromAsync(make(ITEMS));
  expect(await query.first()).toBe('a');
  await expect(query.count()).rejects.toThrow(ADVICE);
});

it.each(Object.entries(STREAMS))('refuses %s that its query has closed unread', async (_, make) => {
  const query = fromAsync(['first']).concat(make(ITEMS));
  expect(await query.first()).toBe('first');
  await expect(query.count()).rejects.toThrow(ADVICE);
});

it('finds no rows after the header of a readline interface that has nothing else', async () => {
  const query = fromAsync(ONE_SHOTS['a readline interface'](['header']));
  expect([await query.first(), await query.toArray()]).toEqual(['header', []]);
});

it('reads an iterable with an iterator for each reader any number of times at once', async () => {
  const query = fromAsync(slowly(ITEMS));
  expect(await Promise.all([query.first(), query.count(), query.toArray()])).toEqual(['a', 3, ITEMS]);
});
