import { abandon } from '../../checks/promises.js';
import type { Aggregate } from '../../engine/aggregates/aggregate.js';
import { Best } from '../../engine/aggregates/picks.js';
import type { Fold } from '../cursors/fold.js';
import { noElements } from '../operators/element.js';

/** A terminal's view of an aggregate: all values are one group. */
export class Whole implements Fold<unknown, unknown> {
  position = 0;

  /** @param needsElements Whether an empty sequence is an error, as it is in .NET. */
  constructor(
    readonly aggregate: Aggregate,
    private readonly needsElements = false,
  ) {}

  get inspects(): boolean {
    return !this.aggregate.takesNumbers || this.aggregate instanceof Best;
  }

  add(value: unknown, item?: unknown): boolean {
    return this.aggregate.update(0, value, this.position++, item);
  }

  addBlock(values: readonly unknown[], start: number, end: number): boolean {
    const { position } = this;
    this.position += end - start;
    try {
      return this.aggregate.updateWhole(values, start, end, position);
    } catch (error) {
      abandon(values.slice(start, end));
      throw error;
    }
  }

  result(): unknown {
    const { aggregate } = this;
    if (this.needsElements && this.position === 0) throw noElements(aggregate.operation);
    return aggregate.finish(0);
  }
}
