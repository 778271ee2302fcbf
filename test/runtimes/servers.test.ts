import { describe, expect, it } from 'vitest';
import { expectRightResults, expectServedByKernel, expectServedByTypeScript } from './support/report.js';
import { NO_REQUIRE_OF_MODULES, NODE_20, runForJson, SERVER_RUNTIMES } from './support/tools.js';

const CONFIGURED = /configured as "js"/;

describe.each(SERVER_RUNTIMES)('$name', ({ command, args }) => {
  const start = (...script: string[]) => runForJson(command, [...args, ...script]);

  it.each(['import.js', 'require.cjs', 'thread.js'])('joins in the kernel: %s', async (script) => {
    expectServedByKernel(await start(`node/${script}`));
  });

  it('has one engine for the three entries', async () => {
    expectServedByTypeScript(await start('node/configured.cjs', 'require'), CONFIGURED);
  });

  if (!args.includes(NO_REQUIRE_OF_MODULES)) {
    it('has one engine for import and require', async () => {
      expectServedByTypeScript(await start('node/configured.cjs', 'import'), CONFIGURED);
    });
  }

  it('keeps the names of classes and functions', async () => {
    const names: [string, string][] = await start('node/names.cjs');
    expect(names).toContainEqual(['KeyNotFoundError', 'KeyNotFoundError']);
    expect(names.filter(([exported, name]) => exported !== name)).toEqual([]);
  });
});

describe('Node with restrictions', () => {
  const start = (...flags: string[]) => runForJson(NODE_20, [...flags, 'node/import.js']);

  it('needs no eval', async () => {
    expectServedByKernel(await start('--disallow-code-generation-from-strings'));
  });

  it('falls back without WebAssembly', async () => {
    expectServedByTypeScript(await start('--jitless'), /WebAssembly is not available/);
  });

  // Only on x64 can V8 be told to do without the instructions.
  it.runIf(process.arch === 'x64')('falls back without SIMD', async () => {
    expectServedByTypeScript(await start('--no-enable-sse4-1'), /refused to compile.*SIMD unsupported/);
  });

  it('falls back under a limit on synchronous compiling', async () => {
    const limit = `data:text/javascript,${encodeURIComponent('%SetWasmCompileControls(4096, true)')}`;
    const report = await start('--allow-natives-syntax', '--import', limit);
    expectServedByTypeScript(report, /refused to compile.*RangeError/);
  });

  it('falls back when there is no memory for an instance', async () => {
    expectServedByTypeScript(await start('--wasm-max-mem-pages=0'), /refused to instantiate.*memory/i);
  });

  it('carries on in TypeScript when the memory cannot grow', async () => {
    const report = await start('--wasm-max-mem-pages=4');
    expectRightResults(report);
    expect(report).toMatchObject({ status: { wasm: true }, dictionaryEngine: 'js' });
  });
});
