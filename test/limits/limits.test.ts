import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';

async function run(scenario, engine, ...flags) {
  const args = ['--expose-gc', '--max-old-space-size=6000', ...flags, 'test/limits/scenarios.js', scenario, engine];
  return JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);
}

describe.each(['auto', 'wasm', 'js'])('%s', (choice) => {
  const engine = choice === 'js' ? 'js' : 'wasm';
  // Left to itself, a table of plain keys that come one at a time stays in TypeScript.
  const plainEngine = choice === 'wasm' ? 'wasm' : 'js';

  // One leaked table a round would be more than a gigabyte.
  it.each(['joins', 'abandonedIterators', 'churnCulture', 'refills'])('memory stays flat: %s', async (scenario) => {
    expect((await run(scenario, choice)).growth).toBeLessThan(8);
  });

  // A table under churn swings between compactions, by the size of its arrays.
  it.each([
    ['droppedDictionaries', 8, engine],
    ['churnInts', 8, plainEngine],
    ['churnSequence', 8, plainEngine],
    ['churnStrings', 32, plainEngine],
  ])('memory stays flat, and the engine stays: %s', async (scenario, swing, expected) => {
    const result = await run(scenario, choice);
    expect(result.growth).toBeLessThan(swing);
    expect(result.engine).toBe(expected);
  });

  it('does not size a result by its first rows alone', async () => {
    const { length, peak } = await run('skewedJoin', choice);
    expect(length).toBe(2_048_000);
    expect(peak).toBeLessThan(120);
  });

  it('keeps no rows for a summary', async () => {
    const { sizes, peak } = await run('longSummary', choice);
    expect(sizes).toEqual(Array(10).fill(2e6));
    expect(peak).toBeLessThan(4);
  });

  it('holds 200,000 small dictionaries', async () => {
    expect(await run('manySmall', choice)).toEqual({ wrong: 0 });
  });

  it('holds 500 large dictionaries, a bounded number of them in the kernel', async () => {
    expect(await run('manyLarge', choice)).toEqual({ wrong: 0, inKernel: choice === 'js' ? 0 : 24 });
  });

  it('holds 20 million integers', async () => {
    expect(await run('hugeSet', choice)).toEqual({ size: 20e6, found: 20_000, engine: plainEngine });
  });

  it('holds 20 million strings', async () => {
    expect(await run('hugeStringSet', choice)).toEqual({ size: 20e6, ends: [true, true, false, false], engine });
  });
});

describe.each(['wasm', 'js'])('tables in a service (%s)', (engine) => {
  it.each(['shortWindow', 'longWindow', 'windowOfLargeBatches'])('memory stays flat: %s', async (scenario) => {
    expect((await run(scenario, engine)).growth).toBeLessThan(4);
  });

  it('holds a hundred indexes of 50,000 rows', async () => {
    const { wrong, each } = await run('manyIndexes', engine);
    expect(wrong).toBe(0);
    expect(each).toBeLessThan(2);
  });

  it('takes the memory of a few async queries for a hundred', async () => {
    const { one, hundred } = await run('manyAsync', engine);
    expect(hundred).toBeLessThan(one * 16);
  });
});

it.each([2, 9, 24])('carries on in TypeScript when Wasm memory ends at %i pages', async (pages) => {
  const whole = { engines: ['wasm', 'js'], wrong: 0, joined: 400_000, distinct: 400_000, sorted: 399_999 };
  expect(await run('outOfMemory', 'wasm', `--wasm-max-mem-pages=${pages}`)).toEqual(Array(4).fill(whole));
});

it('throws CapacityError before an array outgrows V8, and not sooner', async () => {
  expect(await run('tooLong', 'auto')).toEqual({ last: 112e6 - 1 });
});
