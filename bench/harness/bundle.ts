import { cpSync, readFileSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, type Plugin } from 'rolldown';
import type { Contestant } from './cell.js';
import { BUNDLE_FOLDER, folderOf, inRepository } from './paths.js';

const OWN_PACKAGE = /^hashlinq(\/|$)/;
const isPackage = (id: string): boolean => !/^[.\0]/.test(id) && !isAbsolute(id);

/** Workers run as plain JavaScript: tsx would wrap their functions to keep names, and transform the package again. */
export async function bundleWorkers(): Promise<void> {
  await build({
    input: ['worker', 'first-query', 'service-load'].map((name) => inRepository(`bench/${name}.ts`)),
    platform: 'node',
    external: isPackage,
    output: { dir: inRepository(BUNDLE_FOLDER), format: 'esm' },
  });
}

/** Sends the imports of hashlinq to the build in `folder`. What it does not export is `undefined`. */
function redirectTo(folder: string, forPages: boolean): Plugin {
  const { exports } = JSON.parse(readFileSync(resolve(folder, 'package.json'), 'utf8'));
  const urlOf = (specifier: string): string | undefined => {
    const conditions = exports?.[specifier.replace('hashlinq', '.')];
    const path =
      (forPages ? undefined : conditions?.node?.import) ?? conditions?.['module-sync'] ?? conditions?.import?.node;
    return path && pathToFileURL(resolve(folder, path)).href;
  };
  if (!urlOf('hashlinq')) throw new Error(`${folder} is not a copy of hashlinq.`);
  return {
    name: 'other-build',
    resolveId(id, _importer, { kind }) {
      if (!OWN_PACKAGE.test(id)) return null;
      const url = urlOf(id);
      return url && kind === 'dynamic-import' ? { id: url, external: true } : `\0${id}`;
    },
    async load(id) {
      if (!id.startsWith('\0hashlinq')) return null;
      const url = urlOf(id.slice(1));
      return url ? `export { ${Object.keys(await import(url))} } from ${JSON.stringify(url)};` : 'export {};';
    },
  };
}

/** Another build gets a copy of the suites to itself: a callback that served both would be compiled for both. */
export async function bundleBuild(name: Contestant, folder: string): Promise<void> {
  try {
    await build({
      input: { suites: inRepository('bench/suites/index.ts'), 'first-query': inRepository('bench/first-query.ts') },
      platform: 'node',
      external: (id) => isPackage(id) && !OWN_PACKAGE.test(id),
      plugins: [redirectTo(folder, name === 'page')],
      shimMissingExports: true,
      logLevel: 'silent',
      output: { dir: inRepository(folderOf(name)), format: 'esm' },
    });
  } catch (error) {
    throw new Error(`--against needs a folder in which \`npm run build\` has run. ${(error as Error).message}`);
  }
}

/** Threads serve every table of their copy of the package, so they get one of their own. */
export function bundleThreads(): Promise<void> {
  const folder = inRepository(`${folderOf('threads')}/package`);
  for (const path of ['package.json', 'dist/node'])
    cpSync(inRepository(path), resolve(folder, path), { recursive: true });
  return bundleBuild('threads', folder);
}
