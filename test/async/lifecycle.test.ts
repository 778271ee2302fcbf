import { getEventListeners } from 'node:events';
import { createReadStream } from 'node:fs';
import { compose, PassThrough, Readable } from 'node:stream';
import { Enumerable } from 'hashlinq';
import { fromAsync, fromBatches } from 'hashlinq/async';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { never, numbers, Probe, self, slowly, turn } from './support.js';

// Vitest fails the run on an unhandled rejection, so each case here checks for those too.

const failure = new Error('failure');
const fail = () => {
  throw failure;
};

function abortSoon() {
  const controller = new AbortController();
  setTimeout(() => controller.abort(failure), 2);
  return controller.signal;
}

function webStream(stallAfter: number, iterable: boolean) {
  const state = { next: 0, cancels: 0, closed: false };
  const source = new ReadableStream({
    pull: (controller) => (state.next < stallAfter ? controller.enqueue(state.next++) : never()),
    async cancel() {
      state.cancels++;
      await turn();
      state.closed = true;
    },
  });
  if (!iterable) Object.defineProperty(source, Symbol.asyncIterator, { value: undefined });
  return { source, isClosed: () => state.cancels === 1 && state.closed && !source.locked };
}

/** Each gives 0, 1, 2 … up to a stall, and tells whether it was closed completely and once. */
const SOURCES = {
  'an async iterator'(stallAfter) {
    const source = new Probe(stallAfter);
    return { source, isClosed: () => source.returns === 1 && source.closed };
  },
  'a Node stream'(stallAfter) {
    let next = 0;
    const source = new Readable({
      objectMode: true,
      read: () => next < stallAfter && source.push(next++),
      destroy: (error, done) => setImmediate(done, error),
    });
    return { source, isClosed: () => source.destroyed && source.closed };
  },
  'a ReadableStream': (stallAfter) => webStream(stallAfter, true),
  'a ReadableStream without an async iterator': (stallAfter) => webStream(stallAfter, false),
};

const PLACES = {
  source: (source) => fromAsync(source),
  pages: (source) => fromBatches(fromAsync(source).select((n) => [n])),
  'outer side': (source) => fromAsync(source).leftJoin([1], self, self, self),
  'second sequence': (source) => fromAsync([]).union(source),
  child: (source) => fromAsync([1]).selectMany(async () => source),
};

const rejects = (promise) => expect(promise).rejects.toBe(failure);

const ENDINGS = {
  first: (query) => query.first(),
  take: (query) => query.take(2).toArray(),
  async break(query) {
    for await (const _ of query) break;
  },
  'a callback that throws': (query) => rejects(query.select(fail).toArray()),
  'a callback that rejects': (query) => rejects(query.forEach(async () => fail())),
  'an abort in a stalled read': (query) => rejects(query.withSignal(abortSoon()).toArray()),
  'an abort in a stalled callback'(query) {
    const controller = new AbortController();
    const stall = () =>
      turn()
        .then(() => controller.abort(failure))
        .then(never);
    return rejects(query.where(stall).withSignal(controller.signal).count());
  },
  'an abort from a callback'(query) {
    const controller = new AbortController();
    return rejects(query.withSignal(controller.signal).all(() => controller.abort(failure) ?? true));
  },
};

describe.each(Object.keys(SOURCES))('%s', (kind) => {
  describe.each(Object.keys(PLACES))('as the %s', (place) => {
    it.each(Object.keys(ENDINGS))('is closed once by the end of %s', async (ending) => {
      const { source, isClosed } = SOURCES[kind](3);
      await ENDINGS[ending](PLACES[place](source));
      // The wait for the close of a stalled source is short, and a busy machine may use it up.
      if (ending === 'an abort in a stalled read') await vi.waitUntil(isClosed, { interval: 1 });
      expect(isClosed()).toBe(true);
    });
  });
});

describe.each(Object.keys(SOURCES).slice(1))('%s that is never read', (kind) => {
  it.each([
    ['after take(0)', (source) => fromAsync(source).take(0).toArray()],
    ['as the inner side of an empty join', (source) => fromAsync([]).join(source, self, self).count()],
    ['behind an error', (source) => rejects(fromAsync([1]).select(fail).concat(fromAsync(source)).count())],
    ['under an aborted signal', (source) => rejects(fromAsync(source, { signal: AbortSignal.abort(failure) }).any())],
    ['by an iterator', (source) => fromAsync(source)[Symbol.asyncIterator]().return()],
  ])('is closed %s', async (_, run) => {
    const { source, isClosed } = SOURCES[kind](3);
    await run(source);
    expect(isClosed()).toBe(true);
  });

  it('is closed if a selector delivers it after the abort', async () => {
    const { source, isClosed } = SOURCES[kind](3);
    const controller = new AbortController();
    const late = () => {
      controller.abort(failure);
      return turn().then(() => source);
    };
    await rejects(fromAsync([1], controller).selectMany(late).count());
    expect(await vi.waitUntil(isClosed, { interval: 1 })).toBe(true);
  });
});

describe('a source', () => {
  it('that ends or throws gets no return()', async () => {
    const leave = vi.fn();
    const source = (next) => ({ [Symbol.asyncIterator]: () => ({ next, return: leave }) });
    expect(await fromAsync(source(async () => ({ done: true }))).count()).toBe(0);
    await rejects(fromAsync(source(fail)).count());
    await expect(fromAsync(source(async () => 1)).count()).rejects.toThrow('the result of next() must be an object');
    expect(leave).not.toHaveBeenCalled();
  });

  it('that fails to close rejects the query, unless that has failed already', async () => {
    const closeFailure = new Error('close');
    const source = () => Object.assign(new Probe(), { return: () => Promise.reject(closeFailure) });
    await expect(fromAsync(source()).first()).rejects.toBe(closeFailure);
    await expect(fromAsync(source()).take(1).concat([1]).count()).rejects.toBe(closeFailure);
    await rejects(fromAsync(source()).forEach(fail));
  });

  it('has closed before the next one is opened', async () => {
    const probe = new Probe();
    async function* second() {
      yield probe.closed;
    }
    expect(await fromAsync(probe).take(1).concat(second()).toArray()).toEqual([0, true]);
  });

  it('that is a ReadableStream is unlocked at its end and on its error', async () => {
    const ending = new ReadableStream({ start: (controller) => controller.close() });
    const failing = new ReadableStream({ pull: fail });
    await rejects(fromAsync(ending).concat(failing).count());
    expect([ending.locked, failing.locked]).toEqual([false, false]);
  });

  it('that is a Node stream and fails before its turn rejects the query', async () => {
    const missing = createReadStream(new URL('missing.txt', import.meta.url));
    const first = fromAsync([1]).select(() => new Promise((resolve) => missing.on('close', resolve)));
    await expect(first.concat(missing).count()).rejects.toThrow('ENOENT');
  });

  it('that is a Node stream feels the backpressure', async () => {
    const probe = new Probe();
    await fromAsync(Readable.from(probe, { highWaterMark: 4 }))
      .take(10)
      .forEach(turn);
    expect(probe.reads).toBeLessThanOrEqual(16);
  });
});

describe('an abort', () => {
  afterEach(() => vi.unstubAllGlobals());

  async function* endless(item) {
    for (;;) yield item;
  }

  it.each([
    ['an async generator', (signal) => fromAsync(endless(1), { signal }).count()],
    [
      'pages',
      (signal) =>
        fromBatches(endless(numbers(5000)), { signal })
          .distinct()
          .count(),
    ],
    ['empty pages', (signal) => fromBatches(Enumerable.repeat([], 2 ** 50), { signal }).count()],
    ['a plain iterable', (signal) => fromAsync(Enumerable.infiniteSequence(0, 1)).withSignal(signal).contains(-1)],
    [
      'an inner side',
      (signal) =>
        fromAsync([1], { signal })
          .except(Enumerable.repeat(0, 2 ** 50))
          .count(),
    ],
    [
      'a nested query',
      (signal) =>
        fromAsync([1])
          .except(fromAsync(endless(0), { signal }))
          .count(),
    ],
  ])('stops %s that never yields to the event loop', (_, run) => rejects(run(abortSoon())));

  const refuse = () => {
    throw new Error('not supported in this runtime');
  };
  /** The library takes the timers when it loads. */
  async function loadedWith(globals) {
    for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value);
    vi.resetModules();
    return (await import('../../src/async/index.js')).fromAsync;
  }

  it.each([
    { setImmediate: undefined },
    { setImmediate: undefined, MessageChannel: undefined },
    { setImmediate: refuse, MessageChannel: refuse },
  ])('gets through with %o', async (globals) => {
    const fromAsync = await loadedWith(globals);
    await rejects(fromAsync(endless(1), { signal: abortSoon() }).count());
  });

  it.each([{}, { MessageChannel: undefined }])('lets a long query end under fake timers, with %o', async (globals) => {
    vi.useFakeTimers();
    try {
      for (const start of [fromAsync, await loadedWith(globals)]) {
        const rows = (function* () {
          for (let row = 0; row < 1_200_000; row++) yield row;
        })();
        expect(await start(rows, { signal: new AbortController().signal }).count()).toBe(1_200_000);
      }
    } finally {
      vi.useRealTimers();
    }
  });

  it('rejects with an AbortError if the signal has no reason', async () => {
    const signal = Object.assign(new EventTarget(), { aborted: false });
    const counting = fromAsync(new ReadableStream(), { signal }).count();
    signal.aborted = true;
    signal.dispatchEvent(new Event('abort'));
    await expect(counting).rejects.toMatchObject({ name: 'AbortError' });
  });

  it('does not wait for a generator that is stalled, which closes when it wakes', async () => {
    let wake: () => void;
    let closed = false;
    async function* stalled() {
      try {
        yield await new Promise<void>((resolve) => {
          wake = resolve;
        });
      } finally {
        closed = true;
      }
    }
    await rejects(fromAsync(stalled(), { signal: abortSoon() }).count());
    wake();
    await turn();
    expect(closed).toBe(true);
  });

  it('ends the wait for a close that is stalled', async () => {
    await rejects(fromAsync(Object.assign(new Probe(), { return: never }), { signal: abortSoon() }).first());
  });

  it('counts after the source has ended', async () => {
    await rejects(fromAsync([2, 1], { signal: abortSoon() }).order().select(never).toArray());
  });

  it('calls back no further within a page', async () => {
    const controller = new AbortController();
    const selector = vi.fn((n) => n === 5 && controller.abort(failure));
    await rejects(
      fromBatches([numbers(100)], controller)
        .select(selector)
        .toArray(),
    );
    expect(selector).toHaveBeenCalledTimes(6);
  });

  it('closes the source of an idle iterator, whose next call rejects', async () => {
    const controller = new AbortController();
    const probe = new Probe();
    const iterator = fromAsync(probe, controller)[Symbol.asyncIterator]();
    await iterator.next();
    controller.abort(failure);
    expect(probe.returns).toBe(1);
    await rejects(iterator.next());
    expect([probe.returns, probe.closed, (await iterator.next()).done]).toEqual([1, true, true]);
    expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
  });

  it('is the reason that a ReadableStream is cancelled with', async () => {
    const cancel = vi.fn();
    await rejects(fromAsync(new ReadableStream({ cancel }), { signal: abortSoon() }).count());
    expect(cancel).toHaveBeenCalledExactlyOnceWith(failure);
  });

  it('of a nested query that has ended changes nothing', async () => {
    const controller = new AbortController();
    const query = fromAsync([1])
      .concat(fromAsync([2], controller))
      .append(3);
    expect(await query.select((n) => (n === 3 ? controller.abort() : n)).toArray()).toEqual([1, 2, undefined]);
  });

  it('leaves one listener during a query and none after it', async () => {
    const { signal } = new AbortController();
    const listeners = () => getEventListeners(signal, 'abort').length;
    const query = fromAsync(slowly(numbers(20)), { signal }).selectMany((n) => fromAsync([n], { signal }));
    expect(listeners()).toBe(0);
    expect(await query.max(listeners)).toBe(1);
    await query.first();
    await rejects(query.forEach(fail));
    expect(listeners()).toBe(0);
  });
});

describe('a Node stream', () => {
  const missing = () => createReadStream(new URL('no such file', import.meta.url));

  it.each([
    ['the source', (file) => fromAsync(file)],
    ['the second side of concat', (file) => fromAsync([1]).concat(file)],
    ['the source of a memo', (file) => fromAsync([1]).concat(fromAsync(file).memoize())],
    ['one of an array', (file) => fromAsync([Readable.from([1]), file]).selectMany(self)],
  ])('that fails to open as %s, before the query runs, rejects the query', async (_, build) => {
    const file = missing();
    const query = build(file);
    await new Promise((resolve) => file.on('close', resolve));
    await expect(query.count()).rejects.toMatchObject({ code: 'ENOENT' });
  });

  it('that fails to close rejects the query, unless that has failed already', async () => {
    const closing = new Error('closing');
    const stream = () =>
      new Readable({
        objectMode: true,
        read() {
          this.push(1);
        },
        destroy: (_, done) => setTimeout(done, 1, closing),
      });
    await expect(fromAsync(stream()).first()).rejects.toBe(closing);
    await expect(fromAsync(stream()).select(fail).first()).rejects.toBe(failure);
  });

  it('that is composed of others closes without an error', async () => {
    expect(
      await fromAsync(compose(Readable.from(numbers(100)), new PassThrough({ objectMode: true })))
        .skip(1)
        .any(),
    ).toBe(true);
  });
});

describe('the iterator of a query', () => {
  function source() {
    const state = { closed: false };
    async function* rows() {
      try {
        yield* [1, 2];
      } finally {
        state.closed = true;
      }
    }
    return [state, fromAsync(rows())];
  }

  it('closes its source and hands on the error that is thrown into a yield*', async () => {
    const [state, query] = source();
    const outer = (async function* () {
      yield* query;
    })();
    await outer.next();
    await expect(outer.throw(failure)).rejects.toBe(failure);
    expect(state.closed).toBe(true);
  });

  it('closes its source when it is disposed of', async () => {
    const [state, query] = source();
    const iterator = query[Symbol.asyncIterator]();
    await iterator.next();
    await iterator[Symbol.asyncDispose]();
    expect(state.closed).toBe(true);
  });
});
