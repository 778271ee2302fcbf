import type { Table } from 'hashlinq/columns';
import type { Untyped } from '../contestants/load-peer.js';

/** One query in each contestant's language. All give columns of the same names. */
export interface Question<Tables> {
  readonly title: string;
  readonly table: (tables: Tables) => Pick<Table<object>, 'explain' | 'toColumns' | 'toArray' | 'count'>;
  readonly sql: string;
  /** From lazy frames to a lazy frame. */
  readonly polars?: (frames: Record<keyof Tables, Untyped>, pl: Untyped) => Untyped;
}
