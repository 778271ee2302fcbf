import { describe, expect, it } from 'vitest';
import { NODE_20, run, runForJson, SERVER_RUNTIMES } from './support/tools.js';
import { BROWSERS, ISOLATED, visit } from './support/visit.js';
import { currentWorkspace } from './support/workspace.js';

const { app } = currentWorkspace();
const ALL_SHARED = { whole: 2000, counted: 2000, distinct: [2000, 2000, 2000] };

it.each(SERVER_RUNTIMES)('$name shares all five collections between threads', async ({ command, args }) => {
  expect(await runForJson(command, [...args, 'node/concurrent.js'])).toEqual(ALL_SHARED);
});

it('Node without WebAssembly says so', async () => {
  expect(await run(NODE_20, ['--jitless', 'node/no-sharing.js'])).toMatch(/^InvalidOperationError.*needs WebAssembly/);
});

describe.each(BROWSERS)('%s with cross-origin isolation', (browser) => {
  it('shares all five collections between the page and its workers', async () => {
    expect(await visit(browser, app, 'page/index.html?threads', ISOLATED)).toEqual(ALL_SHARED);
  });

  it('has short calls on the main thread, and names the twin of each blocking one', async () => {
    const twins = ['addAsync', 'addAsync', 'takeAsync', 'takeAsync', 'for await'];
    expect(await visit(browser, app, 'page/index.html?blocking', ISOLATED)).toEqual({
      errors: twins.map((twin) => expect.stringMatching(`^InvalidOperationError.*may not block.*Use ${twin}$`)),
      short: [true, 'a'],
    });
  });
});

it('Chromium says when the page has used up its memories', async () => {
  const { error, made, intact } = await visit('Chromium', app, 'page/index.html?many-collections', ISOLATED);
  expect([error, intact]).toEqual([expect.stringMatching(/^CapacityError.*takes a WebAssembly memory/), true]);
  expect(made).toBeGreaterThan(100);
});

it.each(BROWSERS)('%s without isolation names the two headers', async (browser) => {
  const named = expect.stringMatching(/Cross-Origin-Opener-Policy: same-origin.*Embedder-Policy: require-corp/);
  expect(await visit(browser, app, 'page/index.html?constructors')).toEqual(Array(5).fill(named));
});
