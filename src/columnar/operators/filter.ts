import { BOOLEAN, checkKind } from '../expressions/kinds.js';
import { type PlannedTerm, partsOf } from '../expressions/term.js';
import { trueRows, type Vector } from '../machine/vector.js';
import { isMovable } from '../plan/descent.js';
import type { ColumnBlock } from './block.js';
import type { BlockStage } from './stage.js';

// Costs are in about the time that it takes to compare a stored number with a constant.

const COSTS: Partial<Record<PlannedTerm['operation'], number>> = {
  constant: 0,
  column: 0,
  eq: 1,
  ne: 1,
  lt: 1,
  le: 1,
  gt: 1,
  ge: 1,
  and: 1,
  or: 1,
  not: 1,
  isNull: 1,
};
const USUAL_COST = 6;
/** Of making or searching text, which may have to be done for every row. */
const TEXT_COST = 40;
/** Of reading a column through a join, or of a column of text. */
const FETCH_COST = 3;
/** Of listing the rows that are left, for each that there was; and of picking a value, for each that is left. */
const LISTING_COST = 1;
const PICKING_COST = 4;
const MIN_SHARE = 1 / 32;
const MAX_SHARE = 3 / 4;

function costOf({ operation, args, inputs, nature }: PlannedTerm): number {
  if (operation === 'column') return inputs.length > 0 || nature.kind === 'string' ? FETCH_COST : 0;
  return COSTS[operation] ?? (operation !== 'isIn' && args[0].nature.kind === 'string' ? TEXT_COST : USUAL_COST);
}

export interface RowTest {
  /** Gives flags for the rows that pass. */
  test(vectors: readonly Vector[]): number;
}

/** What a row has to pass: one condition, or else a test of some terms. */
export class Check {
  readonly mayFail: boolean;
  /** With more of a block's rows left than this, it costs less to test them all than to leave the others out. */
  private readonly share: number;
  private readonly cost: number = 0;
  /** Of the rows that it has been shown, how many it has dropped. */
  private seen = 2;
  private dropped = 1;

  constructor(
    readonly terms: readonly PlannedTerm[],
    private readonly test: RowTest | null = null,
  ) {
    for (const part of partsOf(terms)) this.cost += costOf(part);
    if (test !== null) this.cost += USUAL_COST;
    this.mayFail = !terms.every(isMovable);
    const share = (this.cost - LISTING_COST) / (this.cost + PICKING_COST);
    this.share = this.mayFail ? 1 : Math.min(Math.max(share, MIN_SHARE), MAX_SHARE);
  }

  /** What it costs to drop one row. */
  get price(): number {
    return ((this.cost + 1) * this.seen) / (this.dropped + 1);
  }

  pass(block: ColumnBlock): boolean {
    const { terms, test } = this;
    block.settle(this.share);
    const { kept } = block;
    if (test !== null) block.keepOnly(test.test(terms.map((term) => block.get(term))));
    else {
      const verdicts = block.get(terms[0]);
      if (this.mayFail) checkKind('where', terms[0], BOOLEAN, verdicts.form.kind);
      block.keepOnly(trueRows(block.context.machine, verdicts));
    }
    this.seen += kept;
    this.dropped += kept - block.kept;
    return block.kept > 0;
  }
}

/** Learns in which order its checks drop rows for the least cost. Those that may fail come last, in their own order. */
export class FilterStage implements BlockStage {
  private readonly free: Check[];
  private readonly last: Check[];
  private blocks = 0;

  constructor(checks: readonly Check[]) {
    this.free = checks.filter(({ mayFail }) => !mayFail);
    this.last = checks.filter(({ mayFail }) => mayFail);
  }

  pass(block: ColumnBlock): boolean {
    const { free, last } = this;
    // After 0, 1, 2, 4 … blocks.
    const blocks = this.blocks++;
    if ((blocks & (blocks - 1)) === 0 && free.length > 1) free.sort((a, b) => a.price - b.price);
    for (const check of free) if (!check.pass(block)) return false;
    for (const check of last) if (!check.pass(block)) return false;
    return true;
  }
}
