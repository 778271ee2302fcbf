import type { Block, Cursor, Run } from './pipeline.js';

/** The two places where `src/compile/` takes work from the cursors. Without it, nothing is taken. */
export interface PlugIn {
  /** A cursor to read in the place of this one. It may also hand its elements straight to their `consumer`. */
  fuse<T>(cursor: Cursor<T>, run: Run, consumer?: object): Cursor<T>;
  /** Does what `Prober.idsOf` does, into `ids`, or returns false. */
  idsOf(prober: object, block: Block<unknown>, key: unknown, adding: boolean, ids: Int32Array): boolean;
}

export const plugIn: PlugIn = { fuse: (cursor) => cursor, idsOf: () => false };
