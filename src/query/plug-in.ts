import type { Block, Cursor, Run } from './pipeline.js';

export interface Values {
  finish(position: number): unknown;
}

export type MakeRecord = (position: number, key?: unknown) => object;

/** The places where `src/compile/` takes work from the cursors. Without it, nothing is taken. */
export interface PlugIn {
  /** A cursor to read in the place of this one. It may also hand its elements straight to their `consumer`. */
  fuse<T>(cursor: Cursor<T>, run: Run, consumer?: object): Cursor<T>;
  /** Does what `Prober.idsOf` does, into `ids`, or returns false. */
  idsOf(prober: object, block: Block<unknown>, key: unknown, adding: boolean, ids: Int32Array): boolean;
  /** Does what `FieldList.records` does, with a source for each name, or returns `null`. */
  records(names: readonly string[], sources: readonly Values[], hasKey: boolean, count: number): MakeRecord | null;
  /** A `copyUsual` for about `count` records that have these fields, or `null`. */
  copier<Copy>(names: readonly string[], count: number): Copy | null;
}

export const plugIn: PlugIn = { fuse: (cursor) => cursor, idsOf: () => false, records: () => null, copier: () => null };
