import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { launchChromium } from './support/browser.js';
import { expectServedByKernel, expectServedByTypeScript } from './support/report.js';
import { serving } from './support/server.js';
import { NODE_CURRENT, run, tool } from './support/tools.js';
import { currentWorkspace } from './support/workspace.js';

const { app } = currentWorkspace();

/** What a page leaves in `outcome`. Each gets a new browser, since the limit on memories is one for the process. */
function visit(directory: string, path: string, policy?: string) {
  return serving(directory, policy ? { 'content-security-policy': policy } : {}, async (origin) => {
    const browser = await launchChromium();
    try {
      const page = await browser.newPage();
      const errors: Error[] = [];
      page.on('pageerror', (error) => errors.push(error));
      await page.goto(`${origin}/${path}`, { timeout: 100_000 });
      const outcome = await page.evaluate('globalThis.outcome?.then(JSON.stringify)');
      expect(errors).toEqual([]);
      return JSON.parse(outcome as string);
    } finally {
      await browser.close();
    }
  });
}

describe.each(['page', 'worker'])('Chromium without a bundler, in a %s', (task) => {
  const path = `page/index.html?${task}`;

  it('joins in the kernel', async () => {
    expectServedByKernel(await visit(app, path));
  });

  it("joins in the kernel under a CSP with 'wasm-unsafe-eval'", async () => {
    expectServedByKernel(await visit(app, path, "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'"));
  });

  it('falls back under a CSP that forbids Wasm', async () => {
    const report = await visit(app, path, "default-src 'none'; script-src 'self'");
    expectServedByTypeScript(report, /refused to compile.*Content Security Policy/i);
  });
});

describe("Chromium's limit on memories", () => {
  it('falls back on a page that has used them up', async () => {
    expectServedByTypeScript(await visit(app, 'page/index.html?no-memory'), /refused to instantiate.*memory/i);
  });

  it('leaves memories to a page with 500 live large dictionaries', async () => {
    const { inKernel, ownMemories, intact, report } = await visit(app, 'page/index.html?crowd');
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
    const { report, oneCopy } = await visit(join(project, root), page);
    expectServedByKernel(report);
    expect(oneCopy, 'import and require share one copy').toBe(true);
  });
});
