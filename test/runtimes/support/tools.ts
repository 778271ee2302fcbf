import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { currentWorkspace, HERE } from './workspace.js';

export const tool = (path: string): string => join(HERE, 'node_modules', path);

export const NODE_20 = tool('node-20/bin/node');
export const NODE_CURRENT = tool('node-current/bin/node');

const OFFLINE = { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1', NUXT_TELEMETRY_DISABLED: '1', NO_COLOR: '1' };

/** If the command fails, the error has all of its output. */
function execute(
  command: string,
  args: readonly string[],
  cwd = currentWorkspace().app,
): Promise<[stdout: string, stderr: string]> {
  // Vitest sets NODE_ENV to "test", which would put bundlers into another mode than their users get.
  const env = { ...process.env, ...OFFLINE, NODE_ENV: undefined };
  return new Promise((resolve, reject) => {
    execFile(command, args, { cwd, env, maxBuffer: 2 ** 26, timeout: 280_000 }, (error, stdout, stderr) => {
      if (error === null) resolve([stdout, stderr]);
      else reject(new Error(`${error.message}\n${stdout.slice(0, 10_000)}`));
    });
  });
}

/** Returns what a command prints. */
export async function run(command: string, args: readonly string[], cwd?: string): Promise<string> {
  return (await execute(command, args, cwd))[0];
}

/** The same with its warnings. */
export async function runForLog(command: string, args: readonly string[], cwd?: string): Promise<string> {
  return (await execute(command, args, cwd)).join('');
}

export async function runForJson(command: string, args: readonly string[], cwd?: string) {
  return JSON.parse(await run(command, args, cwd));
}

/** Node as it was before 20.19, where `require` gets the CommonJS build. */
export const NO_REQUIRE_OF_MODULES = '--no-experimental-require-module';

export const SERVER_RUNTIMES = [
  { name: 'Node 20', command: NODE_20, args: [] },
  { name: 'the current Node', command: NODE_CURRENT, args: [] },
  { name: 'Node without require(esm)', command: NODE_20, args: [NO_REQUIRE_OF_MODULES] },
  { name: 'Bun', command: tool('.bin/bun'), args: ['--no-install'] },
  { name: 'Deno', command: tool('.bin/deno'), args: ['run', '--allow-read=.'] },
];
