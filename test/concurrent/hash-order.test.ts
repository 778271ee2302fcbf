import { ConcurrentDictionary } from 'hashlinq/concurrent';
import { describe, expect, it } from 'vitest';
import { SHARDS } from '../../src/engine/shared/protocol.js';

const entries = Array.from({ length: 180_000 }, (_, n) => [n, n]);

/** The most slots that a search has to pass: the longest run of full ones. assembly/concurrent/shard.ts draws them. */
function longestRun(table): number {
  const words = new Int32Array(table.handle.memory.buffer);
  let longest = 0;
  for (let shard = 0; shard < 16; shard++) {
    const [address, shift] = words.subarray((SHARDS + shard * 128 + 8) / 4);
    const end = address === 0 ? 0 : address + (16 << (32 - shift));
    for (let slot = address, run = 0; slot < end; slot += 16) {
      run = words[(slot >> 2) + 1] === 0 ? 0 : run + 1;
      longest = Math.max(longest, run);
    }
  }
  return longest;
}

/** Calls `change` for each key, and checks all along that the keys do not crowd. A shard has about 11,000 of them. */
function expectShortRuns(table, keys, change): void {
  let done = 0;
  let longest = 0;
  for (const key of keys) {
    change(key);
    if (++done % 500 === 0) longest = Math.max(longest, longestRun(table));
  }
  expect(longest).toBeGreaterThan(0);
  expect(longest).toBeLessThan(1000);
}

describe('keys in the order of iteration do not crowd', () => {
  it.each([
    ['forwards', (keys) => keys],
    ['backwards', (keys) => keys.reverse()],
    ['every other one', (keys) => keys.filter((_, i) => i % 2)],
  ])('when they are added again, %s', (_, arrange) => {
    const table = new ConcurrentDictionary(entries);
    const keys = arrange([...table.keys()]);
    table.clear();
    expectShortRuns(table, keys, (key) => table.add(key, 0));
    expect(table.size).toBe(keys.length);
  });

  it('when they are deleted', () => {
    const table = new ConcurrentDictionary(entries);
    expectShortRuns(table, table.keys(), (key) => table.delete(key));
    expect(table.size).toBe(0);
  });
});

it('gives keys and values in the same order while nothing changes', () => {
  const table = new ConcurrentDictionary(entries);
  expect([...ConcurrentDictionary.attach(table.handle).values()]).toEqual([...table.keys()]);
});
