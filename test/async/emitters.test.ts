import { EventEmitter, on, once } from 'node:events';
import { createReadStream, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { PassThrough, Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { fromAsync, fromBatches } from '../../src/async/index.js';
import { from, InvalidOperationError } from '../../src/index.js';
import { numbers, self, turn } from './support.js';

const folder = mkdtempSync(join(tmpdir(), 'hashlinq-lines-'));
afterAll(() => rmSync(folder, { recursive: true }));

let files = 0;
function fileOf(lines: string[]) {
  const path = join(folder, `${files++}.txt`);
  writeFileSync(path, lines.join('\n'));
  return createReadStream(path, { highWaterMark: 4096 });
}

/** Emits a hundred rows in each turn unless it is paused, listened to or not. */
class Feed extends EventEmitter {
  paused = false;
  sent = 0;

  constructor(private readonly rows: unknown[]) {
    super();
    setImmediate(this.send);
  }

  private readonly send = () => {
    if (this.paused) return;
    for (const row of this.rows.slice(this.sent, this.sent + 100)) this.emit('row', row);
    this.sent += 100;
    if (this.sent < this.rows.length) setImmediate(this.send);
    else this.emit('end');
  };

  pause() {
    this.paused = true;
  }

  resume() {
    this.paused = false;
    setImmediate(this.send);
  }

  [Symbol.asyncIterator]() {
    const events = on(this, 'row', { close: ['end'] });
    const next = () => events.next().then(({ done, value }) => ({ done, value: value?.[0] }));
    return { next, return: () => events.return() };
  }
}

const linesOf = (input) => createInterface({ input });
const KINDS = {
  'readline over a file': (rows) => linesOf(fileOf(rows)),
  'readline over a stream in memory': (rows) => linesOf(Readable.from(rows.map((row) => `${row}\n`))),
  'an emitter that can pause': (rows) => new Feed(rows),
  'an emitter that cannot': (rows) => Object.assign(new Feed(rows), { pause: undefined }),
};

/** Each takes `open`, which starts a source, and the rows of two sources. Arrays in their place give the answer. */
const POSITIONS = {
  first: (open, a) => fromAsync(open(a)),
  union: (open, a, b) => fromAsync(open(a)).union(open(b)),
  concat: (open, a, b) => fromAsync(open(a)).concat(fromAsync(open(b)).select(self)),
  except: (open, a, b) => fromAsync(open(a)).except(open(b)),
  join: (open, a, b) => fromAsync(open(a)).join(open(b), self, self),
  zip: (open, a, b) => fromAsync(open(a)).zip(open(b), open(a)),
  children: (open, a, b) => fromAsync([a, b]).selectMany(open),
  'promised children': (open, a, b) => fromAsync([a, b]).selectMany(async (rows) => open(rows)),
  'an array of children': (open, a, b) => fromAsync([open(a), open(b)]).selectMany(self),
  'children from a select': (open, a, b) =>
    fromAsync([a, b, a])
      .orderBy(() => 0)
      .select((rows) => ({ lines: open(rows) }))
      .selectMany((file) => file.lines)
      .distinct(),
  'children from a synchronous select': (open, a, b) =>
    fromAsync(from([b, a, b]).select(open))
      .selectMany(self)
      .countBy(self),
};

describe.each(Object.entries(KINDS))('%s loses no row', (_, open) => {
  it.each(Object.entries(POSITIONS))('as %s', async (_, build) => {
    for (const count of [0, 3, 1500]) {
      const a = numbers(count).map((n) => `row ${n}`);
      const b = numbers(count).map((n) => `row ${n * 2}`);
      const expected = await build(self, a, b).toArray();
      expect(await build(open, a, b).toArray()).toEqual(expected);
      const later = build(open, a, b).withSignal(new AbortController().signal);
      await sleep(15);
      expect(await later.toArray()).toEqual(expected);
    }
  });
});

describe('a readline interface', () => {
  it('stops reading while it waits', async () => {
    const input = fileOf(numbers(100_000).map(String));
    const lines = linesOf(input);
    const query = fromAsync(['first']).concat(lines);
    await once(lines, 'pause');
    await sleep(20);
    expect(input.bytesRead).toBeLessThan(20_000);
    expect(await query.first()).toBe('first');
    expect(await query.count()).toBe(100_001);
  });

  it.each([3, 1500, 20_000])('gives a second query all that remain of %i lines', async (count) => {
    const rows = numbers(count).map(String);
    for (const wait of [0, 20]) {
      const query = fromAsync(linesOf(fileOf(rows)));
      expect(await query.first()).toBe('0');
      if (wait > 0) await sleep(wait);
      expect([await query.first(), await query.toArray()]).toEqual(['1', rows.slice(2)]);
      await expect(query.count()).rejects.toThrow(/only once/);
    }
  });

  it('keeps the line that an aborted query was waiting for', async () => {
    const input = new PassThrough();
    const query = fromAsync(linesOf(input));
    await expect(query.withSignal(AbortSignal.timeout(5)).first()).rejects.toThrow();
    input.end('a\nb');
    expect(await query.toArray()).toEqual(['a', 'b']);
  });

  it('holds up no other listener after an early end, and is then refused', async () => {
    const lines = linesOf(fileOf(numbers(20_000).map(String)));
    const query = fromAsync(lines);
    let heard = 0;
    lines.on('line', () => heard++);
    await Promise.all([query.first(), once(lines, 'close')]);
    expect(heard).toBe(20_000);
    await expect(query.count()).rejects.toThrow(/another 'line' listener/);
  });

  it('goes on after a header that was read from it, also once it has closed', async () => {
    const lines = linesOf(fileOf(['header', 'a', 'b']));
    await Promise.all([lines[Symbol.asyncIterator]().next(), once(lines, 'close')]);
    expect(await fromAsync(lines).toArray()).toEqual(['a', 'b']);
  });

  it('is refused if lines have gone before the query got it', async () => {
    const closed = linesOf(Readable.from(['a\n']));
    await once(closed, 'close');
    await expect(fromAsync(closed).toArray()).rejects.toThrow(/emitted before the query/);
    await expect(fromAsync(linesOf(closed.input)).count()).rejects.toThrow(InvalidOperationError);

    const begun = linesOf(fileOf(numbers(10_000).map(String)));
    await once(begun, 'line');
    await expect(fromAsync([]).concat(begun).count()).rejects.toThrow(/emitted before the query/);
  });

  it('is empty if it closed without a line', async () => {
    const lines = linesOf(fileOf([]));
    await once(lines, 'close');
    expect(await fromAsync(lines).toArray()).toEqual([]);
  });

  it('can be joined halfway on a terminal, and on a pipe only through its iterator', async () => {
    const joined = async (isTTY, sourceOf) => {
      const input = Object.assign(new PassThrough(), { isTTY });
      const lines = linesOf(input);
      await Promise.all([once(lines, 'line'), input.write('hello\n')]);
      const query = fromAsync(sourceOf(lines));
      input.end('a\nb');
      return query.toArray();
    };
    expect(await joined(true, self)).toEqual(['a', 'b']);
    await expect(joined(false, self)).rejects.toThrow('pass lines[Symbol.asyncIterator]()');
    expect(await joined(false, (lines) => lines[Symbol.asyncIterator]())).toEqual(['a', 'b']);
  });

  it('rejects if its input fails or is destroyed, also before its turn', async () => {
    const missing = fromAsync(linesOf(createReadStream(join(folder, 'missing.txt'))));
    const input = new PassThrough();
    const destroyed = fromAsync(linesOf(input));
    input.destroy();
    await sleep(20);
    await expect(missing.count()).rejects.toThrow(/ENOENT/);
    await expect(destroyed.count()).rejects.toThrow(/destroyed before its end/);
    await expect(fromAsync(linesOf(input)).count()).rejects.toThrow(/destroyed before its end/);
  });

  it('is not held up as a mere element, if it has a listener', async () => {
    const listener = vi.fn();
    const lines = linesOf(fileOf(numbers(5000).map(String))).on('line', listener);
    await fromAsync([lines])
      .select((each) => once(each, 'close'))
      .count();
    expect(listener).toHaveBeenCalledTimes(5000);
  });
});

describe('an emitter', () => {
  it('is paused until its turn, and may give pages', async () => {
    const feed = new Feed([[1, 2], [3]]);
    const query = fromBatches(feed);
    await sleep(5);
    expect(feed.sent).toBe(0);
    expect(await query.toArray()).toEqual([1, 2, 3]);
  });

  it('is let go by a query that never reads it', async () => {
    const [source, element] = [new Feed([1]), new Feed([1])];
    expect(await fromAsync([0]).concat(source).concat([element]).first()).toBe(0);
    expect([source.paused, source.listenerCount('row'), element.listenerCount('row')]).toEqual([false, 0, 0]);
  });
});

it('asks no other source for its iterator before its turn', async () => {
  const start = vi.fn(async function* () {});
  const query = fromAsync([{ [Symbol.asyncIterator]: start }]).concat({ [Symbol.asyncIterator]: start });
  await turn();
  await query.first();
  expect(start).not.toHaveBeenCalled();
});
