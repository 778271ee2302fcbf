import { abandon } from '../../checks/promises.js';
import type { Aggregate } from '../../engine/aggregates/aggregate.js';
import type { Fold } from '../cursors/fold.js';
import { noElements } from '../operators/element.js';

/** A terminal's view of an aggregate: all values are one group. */
export class Whole implements Fold<unknown, unknown> {
  /** @param needsElements Whether an empty sequence is an error, as it is in .NET. */
  constructor(
    private readonly aggregate: Aggregate,
    private readonly needsElements = false,
  ) {}

  add(value: unknown): boolean {
    return this.aggregate.add(0, value);
  }

  addBlock(values: readonly unknown[], start: number, end: number): boolean {
    try {
      return this.aggregate.addAll(values, start, end);
    } catch (error) {
      abandon(values.slice(start, end));
      throw error;
    }
  }

  result(): unknown {
    const { aggregate } = this;
    if (this.needsElements && aggregate.seen === 0) throw noElements(aggregate.operation);
    return aggregate.result(0);
  }
}
