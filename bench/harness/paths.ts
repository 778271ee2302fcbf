import { fileURLToPath } from 'node:url';

export const BUNDLE_FOLDER = 'build/bench';
/** The suites once more, importing another build of the package. */
export const folderOf = (build: string): string => `${BUNDLE_FOLDER}-${build}`;

/** A path in the repository. This file and its bundled copies all lie two folders deep. */
export function inRepository(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}
