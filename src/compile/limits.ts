import { BLOCK_SIZE } from '../engine/block-size.js';
import { HOT_ROWS } from '../engine/loops/inlining.js';

/** When compiling pays. None of these can change a result, which tests show by lowering them. */
export const limits = {
  /** A new loop starts in the interpreter, so its kind of query has to have seen this many rows. */
  hotRows: HOT_ROWS,
  /** Fewer rows in one run do not repay reading its plan. */
  runRows: BLOCK_SIZE,
  /** A key costs far more when it first enters a `Front` than afterwards, so there must be this many rows for each. */
  rowsPerKey: 32,
};
