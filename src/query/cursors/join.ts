import { type Cursor, Query, type Run } from '../pipeline.js';
import { plugIn } from '../plug-in.js';
import { FilterJoinCursor, GroupJoinCursor } from './join-outer.js';
import { JoinCursor, type PairKind } from './join-rows.js';
import type { Sides } from './join-stage.js';

/** A right join is a left one with its sides swapped. */
export type JoinKind = PairKind | 'group' | 'semi' | 'anti';

/** A join on equal keys. */
export class Join extends Query<unknown> {
  constructor(
    readonly kind: JoinKind,
    readonly sides: Sides<unknown, unknown, unknown>,
    /** Takes an outer row and its match, or in a group join a `Query` of them all. Semi and anti joins ignore it. */
    readonly result: (outer: unknown, inner: unknown) => unknown,
  ) {
    super();
  }

  open(run: Run): Cursor<unknown> {
    const { kind, sides, result } = this;
    if (kind === 'group') return new GroupJoinCursor(sides, run, result);
    if (kind === 'semi' || kind === 'anti') return plugIn.fuse(new FilterJoinCursor(sides, run, kind === 'semi'), run);
    return plugIn.fuse(new JoinCursor(sides, run, kind, result), run);
  }
}
