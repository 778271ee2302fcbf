import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { expectServedByKernel } from './support/report.js';
import { NODE_CURRENT, run, runForJson, tool } from './support/tools.js';
import { currentWorkspace, HERE } from './support/workspace.js';

const { app, directory, installed, sources, tarball } = currentWorkspace();

it('passes publint', async () => {
  expect(await run(NODE_CURRENT, [tool('.bin/publint'), 'run', tarball, '--strict'])).toContain('All good');
});

it('passes arethetypeswrong', async () => {
  expect(await run(NODE_CURRENT, [tool('.bin/attw'), tarball, '--no-definitely-typed'])).toContain('No problems found');
});

it('installs only its build, and no dependencies', () => {
  expect(readdirSync(join(app, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual(['hashlinq']);
  const files = readdirSync(installed).filter((name) => name !== 'README.md');
  expect(files.sort()).toEqual(['LICENSE', 'dist', 'package.json']);
});

it.each(['node', 'bundle'])('has the main entry of dist/%s in two files, with nothing turned into a var', (folder) => {
  const [entry, core] = ['index', 'core'].map((name) =>
    readFileSync(join(installed, `dist/${folder}/${name}.js`), 'utf8'),
  );
  expect(new Set(entry.match(/(?<=from ")[^"]+/g))).toEqual(new Set(['./core.js']));
  expect(core.match(/^(import|var) .*/gm)).toBeNull();
});

it('installs from a git URL', { timeout: 280_000 }, async () => {
  const git = (...args: string[]) => run('git', ['-c', 'user.name=test', '-c', 'user.email=', ...args], sources);
  await git('init');
  await git('add', '.');
  await git('commit', '--no-gpg-sign', '--message=Snapshot');
  const project = join(directory, 'git-app');
  cpSync(join(HERE, 'app'), project, { recursive: true });
  await run('npm', ['install', '--prefer-offline', '--no-audit', `git+${pathToFileURL(sources)}`], project);

  expectServedByKernel(await runForJson(process.execPath, ['node/import.js'], project));
  expectServedByKernel(await runForJson(process.execPath, ['node/require.cjs'], project));
  const files = (root: string) => readdirSync(root, { recursive: true }).sort();
  expect(files(join(project, 'node_modules/hashlinq'))).toEqual(files(installed));
});
