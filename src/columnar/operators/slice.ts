import { numbered } from '../machine/vector.js';
import type { SliceNode } from '../plan/plan.js';
import type { ColumnBlock } from './block.js';
import type { BlockStage } from './stage.js';

export class SliceStage implements BlockStage {
  private seen = 0;

  constructor(private readonly node: SliceNode) {}

  get isSpent(): boolean {
    return Math.max(this.seen, this.node.start) >= this.node.end;
  }

  pass(block: ColumnBlock): boolean {
    const first = Math.max(this.node.start - this.seen, 0);
    const count = Math.min(this.node.end - this.seen, block.kept) - first;
    this.seen += block.kept;
    if (count <= 0 || count === block.kept) return count > 0;
    block.settle();
    block.select(numbered(block.context.machine, first, count), count);
    return true;
  }
}
