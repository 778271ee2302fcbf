import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const HERE = fileURLToPath(new URL('..', import.meta.url));
export const ROOT = join(HERE, '../..');

/** What main.ts prepares. It lies outside the repository, so that nothing can resolve to the source tree. */
export interface Workspace {
  readonly directory: string;
  /** A copy of the files that git sees. */
  readonly sources: string;
  readonly tarball: string;
  /** A copy of app/ with the tarball installed. */
  readonly app: string;
  readonly installed: string;
}

export function workspaceAt(directory: string): Workspace {
  return {
    directory,
    sources: join(directory, 'sources'),
    tarball: join(directory, 'hashlinq.tgz'),
    app: join(directory, 'app'),
    installed: join(directory, 'app/node_modules/hashlinq'),
  };
}

export function currentWorkspace(): Workspace {
  const directory = process.env.HASHLINQ_WORKSPACE;
  if (directory === undefined) throw new Error('These tests need the packed package: use `npm run test:runtimes`.');
  return workspaceAt(directory);
}
