import type { Machine } from '../columnar/machine/machine.js';
import { meter, type Prepared } from '../columnar/run/pipelines.js';
import { driver, type PlanRun } from '../columnar/run/run.js';
import { engineChoice } from '../engine/configuration.js';
import { crew, sharing } from './crew.js';
import { FeedTask } from './feed/feed.js';
import { CallersMachine, openSharedMachine } from './machines.js';
import { shareOut } from './share-out.js';
import { isDivisible, SortTask } from './sort/sort.js';

// Takes the place of the engine's own driver, and leaves it what is too small to share, or has to be done in order.

const alone = { ...driver };

function isShared(workspace: Prepared, rows: number): boolean {
  const isNumberedByCaller = (workspace as PlanRun).numberings.length > 0;
  return (
    workspace.machine instanceof CallersMachine &&
    crew.threads.size > 0 &&
    rows >= sharing.minRows &&
    !isNumberedByCaller
  );
}

const together: typeof driver = {
  openMachine(rows, owner): Machine {
    const mayShare = (crew.mayWait || meter.isSliced) && engineChoice() !== 'js';
    try {
      if (mayShare && owner === undefined && rows >= Math.max(sharing.minRows, 1)) return openSharedMachine();
    } catch {
      // The runtime has no further shared memory.
    }
    return alone.openMachine(rows, owner);
  },

  feed(job, sink) {
    if (!job.isSeparable || !isShared(job.workspace, job.length)) return alone.feed(job, sink);
    return shareOut(job.workspace, new FeedTask(job, sink));
  },

  *sort(run, node, keys, length) {
    if (!isShared(run, length) || !isDivisible(run, node, length)) return yield* alone.sort(run, node, keys, length);
    const task = new SortTask(run, node, keys, length);
    yield* shareOut(run, task);
    return task.positions;
  },
};

export function installDriver(): void {
  Object.assign(driver, crew.threads.size > 0 ? together : alone);
}
