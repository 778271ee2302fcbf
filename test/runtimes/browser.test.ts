import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { expectServedByKernel, expectServedByTypeScript } from './support/report.js';
import { NODE_CURRENT, run, tool } from './support/tools.js';
import { visit } from './support/visit.js';
import { currentWorkspace } from './support/workspace.js';

const { app } = currentWorkspace();

const policy = (text: string) => ({ 'content-security-policy': text });

describe.each(['page', 'worker'])('Chromium without a bundler, in a %s', (task) => {
  const path = `page/index.html?${task}`;

  it('joins in the kernel', async () => {
    expectServedByKernel(await visit(app, path));
  });

  it("joins in the kernel under a CSP with 'wasm-unsafe-eval'", async () => {
    expectServedByKernel(await visit(app, path, policy("default-src 'none'; script-src 'self' 'wasm-unsafe-eval'")));
  });

  it('falls back under a CSP that forbids Wasm', async () => {
    const report = await visit(app, path, policy("default-src 'none'; script-src 'self'"));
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
