import { configure, engineStatus } from 'hashlinq';
import { table } from 'hashlinq/columns';
import { useThreads } from 'hashlinq/parallel';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { Board } from '../../src/parallel/board.js';
import { crew } from '../../src/parallel/crew.js';
import type { Request } from '../../src/parallel/messages.js';
import { alone, helped, sharingWith, withThreads } from './support.js';

const numbers = (length) => table({ n: Array.from({ length }, (_, row) => row / 7) });
const total = (rows) => rows.summarize((g) => ({ sum: g.sum((r) => r.n.sqrt()) }));

describe('useThreads', () => {
  afterEach(async () => {
    vi.unstubAllGlobals();
    configure({ engine: 'auto' });
    await useThreads(1);
  });

  it('starts and ends workers, in the order of its calls', async () => {
    expect(await Promise.all([useThreads(3), useThreads(1), useThreads(2)])).toEqual([3, 1, 2]);
    expect(engineStatus()).toEqual({ wasm: true, threads: 2 });
  });

  it.each([
    [0, RangeError],
    [65, RangeError],
    [1.5, RangeError],
    ['2', TypeError],
  ])('refuses the count %j', (count, Kind) => expect(useThreads(count)).rejects.toThrow(Kind));

  it('gives 1 without shared memory, and the status says why', async () => {
    vi.stubGlobal('SharedArrayBuffer', undefined);
    expect(await useThreads(2)).toBe(1);
    expect(engineStatus()).toEqual({
      wasm: true,
      threads: 1,
      reason: expect.stringContaining('Cross-Origin-Opener-Policy'),
    });
  });

  it('gives 1 on the TypeScript engine', async () => {
    configure({ engine: 'js' });
    expect(await useThreads(2)).toBe(1);
    expect(total(numbers(3))).toEqual({ sum: Math.sqrt(1 / 7) + Math.sqrt(2 / 7) });
  });

  it('keeps a small query on the calling thread', async () => {
    await useThreads(2);
    const post = vi.spyOn([...crew.threads][0], 'postMessage');
    total(numbers(10_000));
    expect(post).not.toHaveBeenCalled();
  });
});

describe('a worker that is terminated', () => {
  withThreads(2);

  it('within a span leaves the query to finish without it', async () => {
    const rows = numbers(2_000_000);
    const expected = alone(() => total(rows));
    const [worker] = crew.threads;
    const post = worker.postMessage.bind(worker);
    let ended: unknown;
    vi.spyOn(worker, 'postMessage').mockImplementationOnce((request) => {
      post(request);
      const board = new Board((request as Request).cells);
      // The first span starts in the middle of the 16 ranges.
      while (board.isFree(8)) board.sleep(8, 0);
      ended = worker.terminate();
    });
    const [result] = sharingWith({ patienceMs: 100 }, () => helped(() => total(rows)));
    expect(result).toEqual(expected);
    await ended;
    expect(engineStatus()).toEqual({ wasm: true, threads: 1, reason: 'a worker has died' });
    expect(total(rows)).toEqual(expected);
    expect(await useThreads(2)).toBe(2);
    expect(helped(() => total(rows))).toEqual([expected, expect.toSatisfy((units) => units > 0)]);
  });
});
