import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { expectServedByKernel, expectServedByTypeScript } from './support/report.js';
import { NODE_CURRENT, run, tool } from './support/tools.js';
import { BROWSERS, policy, visit } from './support/visit.js';
import { currentWorkspace } from './support/workspace.js';

const { app } = currentWorkspace();

const PLACES = BROWSERS.flatMap((browser) => ['page', 'worker'].map((task) => ({ browser, task })));

describe.each(PLACES)('$browser without a bundler, in a $task', ({ browser, task }) => {
  const path = `page/index.html?${task}`;

  it('joins in the kernel', async () => {
    expectServedByKernel(await visit(browser, app, path));
  });

  it("joins in the kernel under a CSP with 'wasm-unsafe-eval'", async () => {
    expectServedByKernel(
      await visit(browser, app, path, policy("default-src 'none'; script-src 'self' 'wasm-unsafe-eval'")),
    );
  });

  it('falls back under a CSP that forbids Wasm', async () => {
    const report = await visit(browser, app, path, policy("default-src 'none'; script-src 'self'"));
    const step = browser === 'WebKit' ? 'instantiate' : 'compile';
    expectServedByTypeScript(report, new RegExp(`refused to ${step}.*Content Security Policy`, 'i'));
  });
});

describe.each(BROWSERS)('%s', (browser) => {
  it('reads a stream of CSV in the kernel', async () => {
    const rows = [{ name: 'thé', price: 1.5 }];
    expect(await visit(browser, app, 'page/index.html?csv')).toEqual({ usedKernel: true, rows });
  });

  it.each([
    ["'unsafe-eval'", true],
    ["'wasm-unsafe-eval'", false],
  ])('with hashlinq/compile and a CSP that allows %s, compiles a hot query: %s', async (source, compiled) => {
    const outcome = await visit(browser, app, 'page/index.html?compile', policy(`script-src 'self' ${source}`));
    expect(outcome).toEqual({ counts: '1,50000 0,50000 2,50000', compiled });
  });
});

describe("Chromium's limit on memories", () => {
  it('falls back on a page that has used them up', async () => {
    expectServedByTypeScript(
      await visit('Chromium', app, 'page/index.html?no-memory'),
      /refused to instantiate.*memory/i,
    );
  });

  it('leaves memories to a page with 500 live large dictionaries', async () => {
    const { inKernel, ownMemories, intact, report } = await visit('Chromium', app, 'page/index.html?crowd');
    expect(inKernel).toBeGreaterThan(10);
    expect({ ownMemories, intact }).toEqual({ ownMemories: 64, intact: 500 });
    expectServedByKernel(report);
  });
});

describe('an app built with no configuration', () => {
  const project = join(app, 'bundled');

  it.each([
    { name: 'Vite', command: [NODE_CURRENT, tool('.bin/vite'), 'build'], root: 'dist', page: 'index.html' },
    { name: 'esbuild', command: [tool('.bin/esbuild'), 'src/index.js', '--bundle', '--outfile=dist/main.js'] },
    { name: 'webpack', command: [NODE_CURRENT, tool('.bin/webpack')] },
  ])('by $name joins in the kernel', async ({ command: [command, ...args], root = '.', page = 'classic.html' }) => {
    rmSync(join(project, 'dist'), { recursive: true, force: true });
    await run(command, args, project);
    for (const browser of BROWSERS) {
      const { report, oneCopy } = await visit(browser, join(project, root), page);
      expectServedByKernel(report);
      expect(oneCopy, 'import and require share one copy').toBe(true);
    }
  });
});
