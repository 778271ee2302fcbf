import { fileURLToPath } from 'node:url';

/** A path in the repository. This file and its bundled copy in build/bench/ both lie two folders deep. */
export function inRepository(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}
