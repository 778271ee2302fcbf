import { afterEach, expect, it, vi } from 'vitest';
import { SEED_WORDS, SEEDS } from '../../../src/engine/kernel/protocol.js';
import { KEY_MAKERS } from '../../support/keys.js';

afterEach(() => vi.restoreAllMocks());

/** A new copy of the library, as in another process, with the seeds that its kernel was given. */
async function freshCopy() {
  vi.resetModules();
  const library = await import('hashlinq');
  const { acquire, release } = await import('../../../src/engine/kernel/pool.js');
  const lease = acquire();
  const kernelSeeds = [...lease.kernel.words.subarray(SEEDS >> 2, (SEEDS >> 2) + SEED_WORDS)];
  release(lease);
  return { ...library, kernelSeeds };
}

it('seeds both engines anew for each copy', async () => {
  const copies = [await freshCopy(), await freshCopy()];
  const [first, second] = copies.map(({ EqualityComparer }) =>
    [7, 0.5, 'text', [1, 2], { a: 1 }].map(EqualityComparer.default.hashCode),
  );
  expect(first.filter((hash, i) => hash === second[i])).toEqual([]);
  expect(copies[0].kernelSeeds.filter((seed, i) => seed === copies[1].kernelSeeds[i])).toEqual([]);
});

// With seeds of zero the kernel gives all strings of up to four characters one hash, so its buckets overflow.
it.each(['wasm', 'js'])('gives the same results in the same order under the worst seeds (%s)', async (engine) => {
  vi.spyOn(Math, 'random').mockReturnValue(0);
  const { configure, HashSet, kernelSeeds } = await freshCopy();
  expect(new Set(kernelSeeds)).toEqual(new Set([0]));
  configure({ engine });
  const numbers = [...Array(1500).keys()];
  for (const makeKey of [String, KEY_MAKERS.scattered, KEY_MAKERS.tuple, KEY_MAKERS.mixed]) {
    const set = new HashSet([...numbers, ...numbers].map(makeKey));
    expect([...set]).toEqual(numbers.map(makeKey));
    for (const n of numbers) if (n % 3 === 0) set.delete(makeKey(n));
    expect(numbers.filter((n) => set.has(makeKey(n)))).toEqual(numbers.filter((n) => n % 3 !== 0));
    expect(set.engine).toBe(engine);
  }
});
