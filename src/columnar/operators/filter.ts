import { BOOLEAN, checkKind } from '../expressions/kinds.js';
import type { PlannedTerm } from '../expressions/term.js';
import { trueRows } from '../machine/vector.js';
import type { FilterNode } from '../plan/plan.js';
import type { ColumnBlock } from './block.js';
import type { BlockStage } from './stage.js';

/** For a comparison of stored numbers, all rows cost less than to leave some out, unless this share or less is left. */
const CHEAP_SHARE = 1 / 32;
const COSTLY_SHARE = 1 / 2;

function isCheap({ operation, args }: PlannedTerm): boolean {
  const isStored = (arg: PlannedTerm): boolean =>
    arg.args.length === 0 && arg.inputs.length === 0 && arg.nature.kind !== 'string';
  return operation !== 'isIn' && args.every(isStored);
}

export class FilterStage implements BlockStage {
  /** For each condition, the share of rows up to which the others are left out first. */
  private readonly shares: number[];

  constructor(private readonly node: FilterNode) {
    this.shares = node.conditions.map((condition) =>
      condition.mayFail ? 1 : isCheap(condition) ? CHEAP_SHARE : COSTLY_SHARE,
    );
  }

  pass(block: ColumnBlock): boolean {
    const { conditions, operator } = this.node;
    for (const [i, condition] of conditions.entries()) {
      block.settle(this.shares[i]);
      const verdicts = block.get(condition);
      checkKind(operator, condition, BOOLEAN, verdicts.form.kind);
      if (!block.keepOnly(trueRows(block.context.machine, verdicts))) return false;
    }
    return true;
  }
}
