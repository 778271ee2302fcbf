import { KernelFull, type Machine, park } from '../machine/machine.js';
import type { HashedSide } from '../operators/join/inner-side.js';
import type { Planned } from '../plan/writer.js';
import { atOnce, execute } from './execute.js';
import type { Work } from './pipelines.js';
import { PlanRun } from './run.js';

type Hashed = [Machine, HashedSide];

const FEW_ROWS = 2 ** 13;

/**
 * The inner side of a join, hashed once. It has a machine of its own, on which a join to it runs. Instances of the kernel are
 * few, so it may lose its own to a newer index. It is then hashed again, on a plain machine if there is still no room.
 */
export class SavedIndex {
  /** It is `null` while a join is under way, whose comparer may start another. */
  private resume: (() => Hashed | null) | null;
  /** On a plain machine, with more rows to look up than it has, it costs less to hash its own again in the kernel. */
  private mostRows = Infinity;

  /** @param planned Its last node is a join, whose inner side this is. */
  constructor(private readonly planned: Planned) {
    const hashed = this.hash();
    this.resume = park(hashed[0], hashed);
  }

  serves(outerRows: number): boolean {
    return this.resume !== null && outerRows <= this.mostRows;
  }

  /** Runs another plan of that shape. */
  *join<R>(planned: Planned, finish: (run: PlanRun) => Work<R>): Work<R> {
    const hashed = this.resume!() ?? this.hash();
    const [machine, side] = hashed;
    const { used } = machine;
    const run = new PlanRun(machine, planned);
    run.innerSides[run.root] = side;
    this.resume = null;
    try {
      yield* run.prepare();
      return yield* finish(run);
    } catch (error) {
      if (!(error instanceof KernelFull)) throw error;
      return yield* execute(planned, finish);
    } finally {
      side.keys.settle();
      machine.rewind(used);
      this.resume = park(machine, hashed);
    }
  }

  private hash(): Hashed {
    const [machine, side] = atOnce(execute(this.planned, innerSideOf, { owner: this }));
    machine.rewind(machine.used);
    this.mostRows = machine.isKernel || !side.keys.isPure ? Infinity : Math.max(FEW_ROWS, side.rows);
    return [machine, side];
  }
}

function* innerSideOf({ machine, innerSides, root }: PlanRun): Work<Hashed> {
  innerSides[root].keys.settle();
  yield;
  return [machine, innerSides[root]];
}
