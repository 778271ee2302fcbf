import { from, HashSet, InvalidOperationError } from 'hashlinq';
import { describe, expect, it } from 'vitest';

const ITEMS = [1, 2, 3];
const ADVICE = /only once.*memoize\(\).*chunk\(size\)/;
const self = (item) => item;

function* generate(items = ITEMS) {
  yield* items;
}

class Reader {
  position = 0;

  constructor(readonly items = ITEMS) {}

  next() {
    return { done: this.position >= this.items.length, value: this.items[this.position++] };
  }

  [Symbol.iterator]() {
    return this;
  }
}

class Rewinding extends Reader {
  [Symbol.iterator]() {
    this.position = 0;
    return this;
  }
}

const ONE_SHOTS = {
  'a generator': generate,
  'a frozen generator': (items) => Object.freeze(generate(items)),
  'the values of a Map': (items) => new Map(items.entries()).values(),
  'the values of a HashSet': (items) => new HashSet(items).values(),
  'the iterator of a query': (items) => from(items)[Symbol.iterator](),
  'a reader': (items) => new Reader(items),
  'a wrapper'(items) {
    const iterator = items.values();
    return { [Symbol.iterator]: () => iterator };
  },
};

const PLACES = {
  source: (source) => from(source),
  'source of a longer query': (source) => from(source).where(Boolean).order().select(self),
  'inner side': (source) => from(ITEMS).join(source, self, self, self),
  'second sequence': (source) => from([]).concat(source),
  'second of a zip': (source) => from(ITEMS).zip(source, self),
  'second of an intersection': (source) => from(ITEMS).intersect(source),
};

describe.each(Object.entries(ONE_SHOTS))('%s', (_, make) => {
  it.each(Object.entries(PLACES))('as the %s is refused once its query has finished or left it', (_, build) => {
    for (const [terminal, answer] of Object.entries({ count: 3, first: 1 })) {
      const query = build(make(ITEMS));
      expect(query[terminal]()).toBe(answer);
      expect(() => query.sum()).toThrow(InvalidOperationError);
      expect(() => query.skip(1).toArray()).toThrow(ADVICE);
    }
  });

  it('is refused by any query once one has finished it', () => {
    const source = make(ITEMS);
    expect(from(source).count()).toBe(3);
    for (const build of Object.values(PLACES)) expect(() => build(source).sum()).toThrow(ADVICE);
    const children = make(ITEMS);
    const twice = from([1, 2]).selectMany(() => children);
    expect(() => twice.count()).toThrow(ADVICE);
  });

  it('is refused to a second reader, which does not disturb the first', () => {
    const source = make(ITEMS);
    const seen = [];
    for (const item of from(source)) {
      expect(() => from(source).count()).toThrow(ADVICE);
      seen.push(item);
    }
    expect(seen).toEqual(ITEMS);
    const query = from(make(ITEMS));
    expect(() => query.join(query, self, self).count()).toThrow(ADVICE);
  });

  it('may be read again if it was empty, or never reached', () => {
    const empty = from(make([]));
    expect([empty.count(), empty.sum(), empty.any()]).toEqual([0, 0, false]);
    const later = from([0]).concat(make(ITEMS));
    expect([later.first(), later.count()]).toEqual([0, 4]);
  });

  it('gives everything through memoize and chunk', () => {
    const kept = from(make(ITEMS)).memoize();
    expect([kept.first(), kept.count(), kept.sum()]).toEqual([1, 3, 6]);
    expect([...from(make(ITEMS)).chunk(2)]).toEqual([[1, 2], [3]]);
  });
});

it('refuses a generator that another query has closed, or that has failed', () => {
  const closed = generate();
  expect(from(closed).any()).toBe(true);
  expect(() => from(closed).toArray()).toThrow(ADVICE);
  const failed = from(generate(null));
  expect(() => failed.count()).toThrow(TypeError);
  expect(() => failed.count()).toThrow(ADVICE);
});

it('gives a new query what is left of an iterator that cannot be closed', () => {
  for (const rows of [[], [1, 2]]) {
    const lines = ['header', ...rows].values();
    expect([from(lines).first(), from(lines).toArray()]).toEqual(['header', rows]);
  }
});

it('reads an iterator that rewinds itself any number of times', () => {
  const query = from(new Rewinding());
  expect([query.first(), query.count(), query.sum(), query.concat(query).count()]).toEqual([1, 3, 6, 6]);
});

it('leaves no property on the iterator', () => {
  const source = generate();
  from(source).count();
  expect(Reflect.ownKeys(source)).toEqual([]);
});
