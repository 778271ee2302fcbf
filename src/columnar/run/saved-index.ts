import { KernelFull, type Machine } from '../machine/machine.js';
import type { HashedSide } from '../operators/join/inner-side.js';
import type { Planned } from '../plan/writer.js';
import { atOnce, execute } from './execute.js';
import { PlanRun, type Work } from './run.js';

const FEW_ROWS = 2 ** 13;

/**
 * The inner side of a join, hashed once. It has a machine of its own, on which a join to it runs. Instances of the kernel are
 * few, so beyond those it has a plain one.
 */
export class SavedIndex {
  private readonly machine: Machine;
  private readonly side: HashedSide;
  /** A comparer may start another join while this one is under way. */
  private isBusy = false;

  /** Takes a plan whose last node is a join, and hashes the inner side of that. */
  constructor(planned: Planned) {
    [this.machine, this.side] = atOnce(execute(planned, innerSideOf, { owner: this }));
    this.machine.rewind(this.machine.used);
    this.machine.settle();
  }

  /** On a plain machine, with more rows to look up than it has, it costs less to hash its own again in the kernel. */
  serves(outerRows: number): boolean {
    const { machine, side } = this;
    return !this.isBusy && (machine.isKernel || outerRows <= Math.max(FEW_ROWS, side.rows) || !side.keys.isPure);
  }

  /** Runs another plan of that shape. */
  *join<R>(planned: Planned, finish: (run: PlanRun) => Work<R>): Work<R> {
    const { machine, side } = this;
    const { used } = machine;
    const run = new PlanRun(machine, planned);
    run.innerSides[run.root] = side;
    this.isBusy = true;
    try {
      yield* run.prepare();
      return yield* finish(run);
    } catch (error) {
      if (!(error instanceof KernelFull)) throw error;
      return yield* execute(planned, finish);
    } finally {
      this.isBusy = false;
      side.keys.settle();
      machine.rewind(used);
    }
  }
}

function* innerSideOf({ machine, innerSides, root }: PlanRun): Work<[Machine, HashedSide]> {
  innerSides[root].keys.settle();
  yield;
  return [machine, innerSides[root]];
}
