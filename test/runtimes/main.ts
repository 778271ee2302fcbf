// Packs the package from a clean copy of the work tree, installs the tarball into an app, and runs the tests of
// this folder against that. Arguments go to vitest: `npm run test:runtimes -- browser`.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { HERE, ROOT, type Workspace, workspaceAt } from './support/workspace.js';

function npm(cwd: string, ...args: string[]): void {
  execFileSync('npm', [...args, '--no-audit', '--no-fund', '--loglevel=error'], { cwd, stdio: 'inherit' });
}

function installTools(): void {
  const installed = statSync(join(HERE, 'node_modules/.package-lock.json'), { throwIfNoEntry: false });
  if (installed === undefined || installed.mtimeMs < statSync(join(HERE, 'package-lock.json')).mtimeMs) npm(HERE, 'ci');
}

function copySources({ sources }: Workspace): void {
  const files = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: ROOT });
  for (const file of files.toString().split('\0')) {
    if (file !== '' && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(sources, file));
  }
}

function pack({ sources, tarball }: Workspace): void {
  const tools = join(sources, 'node_modules');
  symlinkSync(join(ROOT, 'node_modules'), tools);
  npm(sources, 'pack');
  rmSync(tools);
  renameSync(join(sources, readdirSync(sources).find((name) => name.endsWith('.tgz'))!), tarball);
}

function installApp({ app, tarball }: Workspace): void {
  cpSync(join(HERE, 'app'), app, { recursive: true });
  npm(app, 'install', tarball);
}

const directory = mkdtempSync(join(tmpdir(), 'hashlinq-runtimes-'));
try {
  const workspace = workspaceAt(directory);
  installTools();
  copySources(workspace);
  pack(workspace);
  installApp(workspace);
  const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--config', join(HERE, 'vitest.config.ts')];
  const { status } = spawnSync(process.execPath, [...vitest, ...process.argv.slice(2)], {
    cwd: ROOT,
    env: { ...process.env, HASHLINQ_WORKSPACE: directory },
    stdio: 'inherit',
  });
  process.exitCode = status ?? 1;
} finally {
  rmSync(directory, { recursive: true, force: true });
}
