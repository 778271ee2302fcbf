import { setFlagsFromString } from 'node:v8';
import { runInNewContext, runInThisContext } from 'node:vm';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';

setFlagsFromString('--expose-gc');
const gc = runInNewContext('gc');

const HOT = Array.from({ length: 70_000 }, (_, n) => n);
let library: typeof import('hashlinq');
let attempts = 0;
let refusedFrom = Infinity;

beforeEach(async () => {
  vi.resetModules();
  library = await import('hashlinq');
  await import('hashlinq/compile');
  [attempts, refusedFrom] = [0, Infinity];
  const construct = (Real, args) => {
    if (++attempts >= refusedFrom) throw new EvalError('Code generation from strings disallowed');
    return new Real(...args);
  };
  vi.stubGlobal('Function', new Proxy(Function, { construct }));
});
afterEach(() => vi.unstubAllGlobals());

/** Runs a query whose callbacks have a text of their own for each `n`. */
function run(n, rows = HOT) {
  const [filter, selector] = runInThisContext(`[(x) => x % 2 === 0 /* ${n} */, () => ${n}]`);
  expect(library.from(rows).where(filter).sum(selector)).toBe((rows.length / 2) * n);
}

it('compiles a query once it has proved hot, and only once', () => {
  for (let i = 0; i < 200; i++) run(1, HOT.slice(0, 500));
  run(1, HOT.slice(0, 30_000));
  expect(attempts).toBe(0);
  for (let i = 0; i < 3; i++) run(1);
  expect(attempts).toBe(1);
});

it.each([1, 3])('tries nothing more once attempt %i has been refused', (refused) => {
  refusedFrom = refused;
  for (const n of [1, 2, 3, 4, 1, 5]) run(n);
  expect(attempts).toBe(refused);
});

it('compiles nothing while it is turned off', () => {
  library.configure({ compile: false });
  library.configure({ engine: 'auto' });
  run(1);
  expect(attempts).toBe(0);
  library.configure({ compile: true });
  run(1);
  expect(attempts).toBe(1);
  expect(() => library.configure({ compile: 'no' as never })).toThrow(/compile.*a boolean/);
});

it('stops compiling for a program that makes callbacks without end, but not for one that stays hot', () => {
  for (let n = 0; n < 900; n++) run(n);
  expect(attempts).toBe(256);
  for (let i = 0; i < 70; i++) run(-1);
  expect(attempts).toBe(257);
});

it('holds no row and no closure', async () => {
  const held = (() => {
    const rows = HOT.map((n) => ({ n }));
    const key = (row) => [row.n % 3, rows.length];
    for (let i = 0; i < 2; i++) library.from(rows).countBy(key).toArray();
    return [rows, rows[0], key].map((value) => new WeakRef(value));
  })();
  expect(attempts).toBeGreaterThan(0);
  for (let round = 0; round < 5; round++) {
    await new Promise((resolve) => setTimeout(resolve, 50));
    gc();
  }
  expect(held.map((ref) => ref.deref())).toEqual([undefined, undefined, undefined]);
});

it('makes copies of the shared loops for servers, or shares the loop where it may not', async () => {
  const { copiesOf } = await import('../../src/compile/copies.js');
  const template = await import('../../src/engine/loops/template.js');
  for (const loop of Object.values(template)) expect(new Set(copiesOf(loop)).size).toBe(64);
  const output = [];
  const step = { callback: (n) => n % 2, index: 0 };
  expect([copiesOf(template.keepWhere)[5]([1, 2, 3], 0, 3, step, output, 0), output]).toEqual([2, [1, 3]]);
  refusedFrom = 0;
  expect(copiesOf(template.keepWhere)).toEqual([template.keepWhere]);
});
