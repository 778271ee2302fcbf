import { cpSync, mkdtempSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { expectServedByKernel, expectServedByTypeScript } from './support/report.js';
import { NODE_CURRENT, run, runForJson, tool } from './support/tools.js';
import { currentWorkspace } from './support/workspace.js';

const { app } = currentWorkspace();
const REFUSED = /refused to compile.*disallowed by embedder/;
const WASM = { experimental: { wasm: true } };
/** From this date on, workerd compiles bytes at start-up. */
const [BEFORE, SINCE] = ['2025-05-31', '2025-06-01'];

/** Hands the server one request, with no socket. Cloudflare's is an object, and Vercel's a function. */
const CLIENT = `import server from './index.mjs';
  export default {
    async test(_controller, env, context) {
      const response = await (server.fetch ?? server)(new Request('http://localhost/'), env, context);
      console.log(await response.text());
    },
  };`;

/** Builds the app, and returns a way to ask it for its report in workerd. */
async function built(preset: string, config: object = {}) {
  const project = mkdtempSync(join(app, 'nitro-'));
  cpSync(join(app, 'nitro'), project, { recursive: true });
  // Nitro is not installed in the app. Minifying is slow, so only the builds with no setting do it.
  const quick = Object.keys(config).length > 0 && { minify: false, sourceMap: false };
  const settings = { ...config, ...quick, compatibilityDate: SINCE, nodeModulesDirs: [tool('')] };
  writeFileSync(join(project, 'nitro.config.js'), `export default ${JSON.stringify(settings)};`);
  await run(NODE_CURRENT, [tool('.bin/nitro'), 'build', '--preset', preset], project);

  const server = join(
    project,
    preset === 'vercel_edge' ? '.vercel/output/functions/__fallback.func' : '.output/server',
  );
  const modules = readdirSync(server, { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.(mjs|wasm)$/.test(name))
    .map((name) => `(name = "${name}", ${name.endsWith('.wasm') ? 'wasm' : 'esModule'} = embed "${name}")`);
  writeFileSync(join(server, 'client.js'), CLIENT);
  return async (compatibilityDate: string) => {
    writeFileSync(
      join(server, 'config.capnp'),
      `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (services = [(name = "main", worker = (
        compatibilityDate = "${compatibilityDate}",
        compatibilityFlags = ["nodejs_compat"],
        modules = [(name = "client.js", esModule = embed "client.js"), ${modules.join()}],
      ))]);`,
    );
    const { threads, ...report } = await runForJson(tool('.bin/workerd'), ['test', 'config.capnp'], server);
    expect(threads).toEqual([1, 1]);
    return report;
  };
}

it('builds for Cloudflare with no setting, where a route loads too late to compile', async () => {
  const ask = await built('cloudflare_module');
  expectServedByTypeScript(await ask(SINCE), REFUSED);
});

it('has the kernel on Cloudflare with experimental.wasm, under any date', async () => {
  const ask = await built('cloudflare_module', WASM);
  expectServedByKernel(await ask(BEFORE));
});

it.each([
  ['cloudflare_module', { plugins: ['./start-up.js'] }],
  ['vercel_edge', {}],
  ['vercel_edge', WASM],
])('has the kernel under %s with %j, if start-up may compile', async (preset, config) => {
  const ask = await built(preset, config);
  expectServedByKernel(await ask(SINCE));
  expectServedByTypeScript(await ask(BEFORE), REFUSED);
});
