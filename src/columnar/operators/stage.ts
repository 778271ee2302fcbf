import type { ColumnBlock } from './block.js';

/** One operator that rows stream through. */
export interface BlockStage {
  /** Leaves in the block the rows that go on, and says whether there are any. */
  pass(block: ColumnBlock): boolean;
  /** Set while it has more rows for the same block, which the next `pass` gives. */
  readonly hasMore?: boolean;
  /** Set once it will let no more rows through. */
  readonly isSpent?: boolean;
  /** How many rows it would give for a block, if that costs less than to give them. */
  count?(block: ColumnBlock): number;
}

/** Notes which input of a `concat` its rows are from. */
export function branchStage(concat: number, branch: number): BlockStage {
  return {
    pass(block) {
      block.branches[concat] = branch;
      return true;
    },
  };
}
