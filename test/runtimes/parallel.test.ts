// No program here ends its workers, and `run` waits for the end of the process.
import { mkdtempSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { beforeAll, describe, expect, it } from 'vitest';
import { ASYNC_ON_THREADS, ON_THREADS, onOneThread } from './support/threads.js';
import { NODE_20, NODE_CURRENT, runForJson, runForLog, SERVER_RUNTIMES, tool } from './support/tools.js';
import { BROWSERS, ISOLATED, policy, visit } from './support/visit.js';
import { currentWorkspace } from './support/workspace.js';

const { app, directory } = currentWorkspace();
const ON_ALL_CORES = { ...ON_THREADS, byDefault: Math.min(availableParallelism(), 16) };

describe.each(SERVER_RUNTIMES)('$name', ({ command, args }) => {
  it.each(['parallel.js', 'parallel.cjs'])('shares queries out, and ends: %s', async (script) => {
    expect(await runForJson(command, [...args, `node/${script}`])).toEqual(ON_ALL_CORES);
  });
});

it('Node stays on one thread without the permission for workers', async () => {
  const report = await runForJson(NODE_CURRENT, ['--permission', `--allow-fs-read=${app}`, 'node/parallel.js']);
  expect(report).toEqual(onOneThread(/a worker could not start.*--allow-worker/));
});

it('Jest shares queries out, and ends', async () => {
  await build({ entryPoints: [join(app, 'parallel.js')], format: 'cjs', outfile: join(app, 'jest/parallel.cjs') });
  const config = { testMatch: ['**/threads.spec.cjs'], cacheDirectory: join(directory, 'jest'), watchman: false };
  const args = [tool('jest/bin/jest.js'), '--config', JSON.stringify(config)];
  expect(await runForJson(NODE_CURRENT, args, join(app, 'jest'))).toEqual(ON_ALL_CORES);
});

it.each([
  { format: 'esm', file: 'server.mjs', minify: true },
  { format: 'cjs', file: 'server.cjs', keepNames: true },
] as const)('a server that esbuild has bundled shares queries out from one file: %j', async ({ file, ...options }) => {
  const outfile = join(mkdtempSync(join(directory, 'server-')), file);
  const entryPoints = [join(app, 'node/parallel.js')];
  const { warnings } = await build({ entryPoints, outfile, bundle: true, platform: 'node', ...options });
  expect(warnings).toEqual([]);
  expect(await runForJson(NODE_20, [outfile])).toEqual(ON_ALL_CORES);
});

describe.each(BROWSERS)('%s without a bundler, under a CSP', (browser) => {
  const open = (more: string) =>
    visit(browser, app, 'page/index.html?parallel', {
      ...ISOLATED,
      ...policy(`default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; ${more}`),
    });

  it("shares async results out with 'worker-src blob:'", async () => {
    expect(await open('worker-src blob:')).toEqual(ASYNC_ON_THREADS);
  });

  it('stays on one thread without it, and names it', async () => {
    expect(await open('')).toEqual(onOneThread(/worker-src blob:/));
  });
});

/** What webpack says of any page of that size. */
const OVER_244_KIB = ['asset size limit', 'entrypoint size limit', 'webpack performance recommendations'].map(
  (name) => `WARNING in ${name}`,
);

describe.each([
  { name: 'Vite', args: [tool('.bin/vite'), 'build'], root: 'dist', page: 'index.html', warnings: [] },
  {
    name: 'webpack',
    args: [tool('.bin/webpack'), '--mode=production'],
    root: '.',
    page: 'classic.html',
    warnings: OVER_244_KIB,
  },
])('a page and its worker, built by $name with no configuration', ({ args, root, page, warnings }) => {
  const project = join(app, 'threaded');
  let log: string;
  beforeAll(async () => {
    log = await runForLog(NODE_CURRENT, args, project);
  });

  it("get no warning but webpack's advice on size", () => {
    expect(log.match(/WARNING in [^:\n]*|\(!\).*|\[plugin.*/g) ?? []).toEqual(warnings);
  });

  it.each(BROWSERS)('share queries out in %s with isolation', async (browser) => {
    const outcome = await visit(browser, join(project, root), page, ISOLATED);
    expect(outcome).toEqual({ page: ASYNC_ON_THREADS, worker: ON_THREADS });
  });

  it.each(BROWSERS)('stay on one thread in %s without it, and name the headers', async (browser) => {
    const alone = onOneThread(/Opener-Policy: same-origin.*Embedder-Policy: require-corp/);
    expect(await visit(browser, join(project, root), page)).toEqual({ page: alone, worker: alone });
  });
});
