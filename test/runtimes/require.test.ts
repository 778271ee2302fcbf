import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { nodeFileTrace } from '@vercel/nft';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { NO_REQUIRE_OF_MODULES, NODE_20, NODE_CURRENT, run, runForJson, tool } from './support/tools.js';
import { currentWorkspace } from './support/workspace.js';

const { app, directory } = currentWorkspace();

// Any condition of the user's takes the place of `module`.
it.each(['browser', 'node', 'neutral'] as const)('esbuild for %s with a condition has one copy', async (platform) => {
  const contents = `import { countAcross, doubled } from './mixed/index.js';
    console.log(JSON.stringify([doubled, countAcross()]));`;
  const outfile = join(directory, `mixed-${platform}.mjs`);
  const { warnings } = await build({
    stdin: { contents, resolveDir: app },
    ...{ bundle: true, minify: true, format: 'esm', platform, outfile },
    conditions: ['development'],
  });
  expect([warnings, await runForJson(NODE_20, [outfile])]).toEqual([[], [[], 2]]);
});

// The conditions of Jest's environments for Node, jsdom and React Native.
it.each(['node', 'browser', 'react-native'])('Jest requires every entry under "%s"', async (condition) => {
  const config = JSON.stringify({
    testMatch: ['**/entries.spec.cjs'],
    testEnvironmentOptions: { customExportConditions: [condition] },
    cacheDirectory: join(directory, 'jest'),
    watchman: false,
  });
  const args = [tool('jest/bin/jest.js'), '--json', '--config', config];
  expect(await runForJson(NODE_CURRENT, args, join(app, 'jest'))).toMatchObject({ success: true, numPassedTests: 1 });
});

it('runs from the traced files alone, with the names of its exports, in a Node without require(esm)', async () => {
  const deployed = join(directory, 'traced');
  const { fileList } = await nodeFileTrace([join(app, 'node/reexport.cjs')], { base: app });
  for (const file of fileList) cpSync(join(app, file), join(deployed, file));
  const program = "import { from } from './node/reexport.cjs'; console.log(from([1, 2]).sum());";
  expect(await run(NODE_20, [NO_REQUIRE_OF_MODULES, '--input-type=module', '--eval', program], deployed)).toBe('3\n');
});
